using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace JabCluster.Statistics;

/// <summary>The words for JSON that does not fit its type: the member, what it takes, and the likely fix.</summary>
internal static class JsonMistakes
{
    private const int ExcerptLength = 60;

    public static string UnknownKey(string owner, string key, IReadOnlyList<string> known)
    {
        string suggestion = Spelling.Suggestion(key, known);
        string advice = suggestion.Length > 0 ? suggestion : $" Its keys are {string.Join(", ", known)}.";
        return $"{owner} has the unknown key '{Shorten(key)}'.{advice}";
    }

    public static string MissingKey(string owner, string key) => $"{owner} needs \"{key}\".";

    public static string WrongValue(JsonNode? node, Type type, string path) =>
        $"{path} must be {Wanted(type)}, not {Excerpt(node)}.{Hint(node, type, path)}";

    public static string Excerpt(JsonNode? node) =>
        Shorten(
            node is null ? "null"
            : node.GetValueKind() == JsonValueKind.String ? $"\"{node}\""
            : node.ToJsonString()
        );

    public static string Shorten(string text)
    {
        string line = text.ReplaceLineEndings(" ");
        return line.Length <= ExcerptLength ? line : line[..(ExcerptLength - 1)] + "…";
    }

    private static string Wanted(Type type) =>
        type.IsEnum ? $"one of {string.Join(", ", Choices(type))}"
        : type == typeof(BlockLength) ? $"a whole number or one of {string.Join(", ", Choices(type))}"
        : type == typeof(BurnIn) ? $"a whole number or \"{BurnIn.AutoName}\""
        : type == typeof(int) ? "a whole number below 2.1e9"
        : type == typeof(long) ? "a whole number below 9.2e18"
        : type == typeof(double) ? "a number"
        : type == typeof(bool) ? "true or false"
        : type == typeof(string) ? "text in quotes"
        : type == typeof(JsonElement) ? "a value"
        : JsonStyle.Options.GetTypeInfo(type).Kind == JsonTypeInfoKind.Enumerable ? "a list in square brackets"
        : "an object in braces";

    private static string Hint(JsonNode? node, Type type, string path)
    {
        bool takesWhole = type == typeof(int) || type == typeof(long) || type == typeof(BlockLength) || type == typeof(BurnIn);
        string text = node is JsonValue ? node.ToString() : "";
        if (node is JsonArray && path.StartsWith("analyses", StringComparison.Ordinal))
        {
            return " To try several values, put the option under \"grid\".";
        }

        if (node?.GetValueKind() == JsonValueKind.String && (takesWhole || type == typeof(double)) && IsNumber(text))
        {
            return " Write a number without quotes.";
        }

        // A request takes neither 1e6 nor 1000.0 for a whole number.
        return takesWhole && WholeNumber(text, type) is long whole
            ? $" Write it as {whole}."
            : Spelling.Suggestion(text, Choices(type));
    }

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number);

    private static long? WholeNumber(string text, Type type) =>
        long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long whole)
        && (type == typeof(long) || whole is >= int.MinValue and <= int.MaxValue)
            ? whole
            : null;

    private static string[] Choices(Type type) =>
        type == typeof(BlockLength) ? Choices(typeof(BlockLengthSelector))
        : type == typeof(BurnIn) ? [BurnIn.AutoName]
        : type.IsEnum ? Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName)
        : [];
}
