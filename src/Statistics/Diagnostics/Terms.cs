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

    /// <summary><c>block_length=5</c></summary>
    Python,

    /// <summary><c>block_length = 5</c></summary>
    R,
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
            Terms.Python or Terms.R when !IsArgument(option) => $"{name} {AnyOf(values)}",
            Terms.Python => $"{name}={AnyOf(Array.ConvertAll(values, value => Literal(option, value, "True", "False")))}",
            Terms.R => $"{name} = {AnyOf(Array.ConvertAll(values, value => Literal(option, value, "TRUE", "FALSE")))}",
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
            Terms.Python or Terms.R => IsArgument(option) ? option.Replace('-', '_') : $"the jab command's --{option}",
            Terms.Campaign => CamelCase(option),
        };

    public static string CamelCase(string option) => JsonNamingPolicy.CamelCase.ConvertName(PascalCase(option));

    // The packages take data and not files, so they have few of the options for reading one.
    private static bool IsArgument(string option) => option is "chain" or "by" || !FileOptions.Contains(option);

    private static string Literal(string option, string value, string yes, string no) =>
        (option, value) switch
        {
            ("calibrate" or "confidence-set", _) => value == "on" ? yes : no,
            _ => JsonValue(value),
        };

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
