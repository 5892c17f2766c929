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
        "rows",
        "where",
        "table",
        "chain",
        "missing-code",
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
            Terms.CSharp => $"{name} = {AnyOf(Array.ConvertAll(values, PascalCase))}",
            Terms.Http when FileOptions.Contains(option) => $"{option}={AnyOf(values)}",
            Terms.Http => $"{name}: {AnyOf(Array.ConvertAll(values, value => $"\"{value}\""))}",
        };
    }

    public static string NameOf(this Terms terms, string option) =>
        terms switch
        {
            Terms.Command => $"--{option}",
            Terms.CSharp when option is "column" or "interval" or "target" => $"{PascalCase(option)}s",
            Terms.CSharp => PascalCase(option),
            Terms.Http => $"\"{CamelCase(option)}\"",
            Terms.Campaign => CamelCase(option),
        };

    public static string CamelCase(string option) => JsonNamingPolicy.CamelCase.ConvertName(PascalCase(option));

    private static string PascalCase(string words) =>
        string.Concat(
            words.Split('-', StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );

    private static string AnyOf(string[] values) =>
        values.Length == 1 ? values[0] : $"{string.Join(", ", values[..^1])} or {values[^1]}";
}
