using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The rows to drop from the start of each chain. In JSON, a number or <c>"auto"</c>.</summary>
[JsonConverter(typeof(BurnInConverter))]
public sealed record BurnIn
{
    internal const string AutoName = "auto";

    private BurnIn() { }

    /// <summary>The data choose how many.</summary>
    public static BurnIn Auto { get; } = new();

    /// <summary>How many, or null for <see cref="Auto"/>.</summary>
    public int? Rows { get; private init; }

    /// <summary>A fixed number.</summary>
    public static implicit operator BurnIn(int rows) => new() { Rows = rows };

    /// <inheritdoc/>
    public override string ToString() => Rows?.ToString(CultureInfo.InvariantCulture) ?? AutoName;
}

internal sealed class BurnInConverter : JsonConverter<BurnIn>
{
    public override BurnIn Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.Number when reader.TryGetInt32(out int rows) => rows,
            JsonTokenType.String when reader.ValueTextEquals(BurnIn.AutoName) => BurnIn.Auto,
            _ => throw new JsonException($"burnIn must be a whole number or {BurnIn.AutoName}."),
        };

    public override void Write(Utf8JsonWriter writer, BurnIn value, JsonSerializerOptions options)
    {
        if (value.Rows is int rows)
        {
            writer.WriteNumberValue(rows);
        }
        else
        {
            writer.WriteStringValue(BurnIn.AutoName);
        }
    }
}
