using System.Globalization;
using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>Whose words a message uses for options.</summary>
internal enum Terms
{
    /// <summary><c>--jab coupled</c></summary>
    Command,

    /// <summary><c>Jab = Coupled</c></summary>
    CSharp,

    /// <summary><c>"jab": "coupled"</c></summary>
    Http,

    /// <summary><c>jab coupled</c>, with names in camel case. These words are part of stored results.</summary>
    Campaign,
}

internal static class TermSpelling
{
    // Over HTTP these are query parameters, not members of the request.
    private static readonly string[] FileOptions =
    [
        "transform",
        "missing",
        "time",
        "sort",
        "sheet",
        "delimiter",
        "decimal",
        "header",
        "skip",
        "encoding",
        "rows",
        "where",
        "table",
        "chain",
        "by",
        "missing-code",
    ];

    public static string Spell(this Terms terms, string option, string[] values)
    {
        string name = terms.NameOf(option);
        if (values.Length == 0)
        {
            return name;
        }

        return terms switch
        {
            Terms.Command or Terms.Campaign => $"{name} {AnyOf(values)}",
            Terms.CSharp => $"{name} = {AnyOf(Array.ConvertAll(values, value => IsNumber(value) ? value : PascalCase(value)))}",
            Terms.Http when FileOptions.Contains(option) => $"{option}={AnyOf(values)}",
            Terms.Http => $"{name}: {AnyOf(Array.ConvertAll(values, JsonValue))}",
        };
    }

    public static string NameOf(this Terms terms, string option) =>
        terms switch
        {
            Terms.Command => $"--{option}",
            Terms.CSharp when option is "column" or "interval" or "target" => $"{PascalCase(option)}s",
            Terms.CSharp => PascalCase(option),
            Terms.Http => $"\"{(FileOptions.Contains(option) ? option : CamelCase(option))}\"",
            Terms.Campaign => CamelCase(option),
        };

    public static string CamelCase(string option) => JsonNamingPolicy.CamelCase.ConvertName(PascalCase(option));

    // A request refuses a number in quotes.
    private static string JsonValue(string value) => IsNumber(value) ? value : $"\"{value}\"";

    private static bool IsNumber(string value) => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string PascalCase(string words) =>
        string.Concat(
            words.Split('-', StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );

    private static string AnyOf(string[] values) =>
        values.Length == 1 ? values[0] : $"{string.Join(", ", values[..^1])} or {values[^1]}";
}
