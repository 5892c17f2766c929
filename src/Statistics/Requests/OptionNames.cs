using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>
/// The spelling of enumerated options on the command line and in JSON: <c>PolitisWhite</c> is <c>politis-white</c>.
/// </summary>
public static class OptionNames
{
    /// <summary>The name of one value.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The names of all values.</summary>
    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(Of)];

    /// <summary>Finds the value with this name, whatever its case.</summary>
    public static bool TryParse<T>(string name, out T value)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        int position = Array.FindIndex(values, candidate =>
            Of(candidate).Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        value = position < 0 ? default : values[position];
        return position >= 0;
    }
}

internal sealed class OptionNameConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        string? name = reader.TokenType == JsonTokenType.String ? reader.GetString() : null;
        return name is not null && OptionNames.TryParse(name, out T value)
            ? value
            : throw new JsonException(
                $"Expected one of {string.Join(", ", OptionNames.All<T>())}{(name is null ? "" : $", not '{name}'")}."
            );
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(OptionNames.Of(value));
}
