using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>A block length in rows, or the selector that chooses one. In JSON, a number or the selector's name.</summary>
[JsonConverter(typeof(BlockLengthConverter))]
public sealed record BlockLength
{
    private BlockLength() { }

    /// <summary>The length, when it is fixed.</summary>
    public int? Rows { get; private init; }

    /// <summary>The selector, when the data choose the length.</summary>
    public BlockLengthSelector? Selector { get; private init; }

    /// <summary>A fixed length.</summary>
    public static implicit operator BlockLength(int rows) => new() { Rows = rows };

    /// <summary>A length chosen from the data.</summary>
    public static implicit operator BlockLength(BlockLengthSelector selector) => new() { Selector = selector };

    /// <summary>Reads a whole number or a selector's name.</summary>
    /// <exception cref="JabInputException">It is neither.</exception>
    public static BlockLength Parse(string text)
    {
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int rows))
        {
            return rows;
        }

        return OptionNames.TryParse(text, out BlockLengthSelector selector)
            ? selector
            : throw new JabInputException(
                InputFault.OutOfRange,
                Mention.BlockLength,
                $"The block length must be a whole number or one of "
                    + $"{string.Join(", ", OptionNames.All<BlockLengthSelector>())}, not '{text}'."
            );
    }

    /// <inheritdoc/>
    public override string ToString() => Rows?.ToString(CultureInfo.InvariantCulture) ?? OptionNames.Of(Selector!.Value);
}

internal sealed class BlockLengthConverter : JsonConverter<BlockLength>
{
    public override BlockLength Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.Number when reader.TryGetInt32(out int rows) => rows,
            JsonTokenType.String when OptionNames.TryParse(reader.GetString()!, out BlockLengthSelector selector) => selector,
            _ => throw new JsonException(
                $"blockLength must be a whole number or one of {string.Join(", ", OptionNames.All<BlockLengthSelector>())}."
            ),
        };

    public override void Write(Utf8JsonWriter writer, BlockLength value, JsonSerializerOptions options)
    {
        if (value.Rows is int rows)
        {
            writer.WriteNumberValue(rows);
        }
        else
        {
            writer.WriteStringValue(value.ToString());
        }
    }
}
