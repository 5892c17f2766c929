using System.Buffers;

namespace JabCluster.Input;

internal enum CellKind
{
    Empty,

    /// <summary>NA, NaN, Inf, #DIV/0! and the like.</summary>
    Missing,
    Number,
    Date,

    /// <summary>Mostly digits but no number, such as 12.5x: more likely a slip than a name.</summary>
    Garbled,
    Word,
}

/// <summary>What the text of a cell stands for.</summary>
internal static class CellText
{
    private static readonly SearchValues<char> GapSymbols = SearchValues.Create("*-–—−.…?_/:~=+!•×");

    private static readonly string[] MissingMarks =
    [
        "NA",
        "N/A",
        "N.A.",
        "<NA>",
        "NaN",
        "-NaN",
        "NaT",
        "null",
        "None",
        "nil",
        "missing",
        @"\N",
        "Inf",
        "+Inf",
        "-Inf",
        "Infinity",
        "+Infinity",
        "-Infinity",
        "∞",
        "-∞",
        "#N/A",
        "#NV",
        "#DIV/0!",
        "#VALUE!",
        "#REF!",
        "#NUM!",
        "#NAME?",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#GETTING_DATA",
        "+NaN",
        "-nan(ind)",
    ];

    private static readonly string[] SummaryLabels =
    [
        "total",
        "totals",
        "grand total",
        "subtotal",
        "sum",
        "mean",
        "average",
        "avg",
        "median",
        "summe",
        "gesamt",
        "totaal",
        "totale",
        "moyenne",
        "合计",
        "合計",
        "итого",
    ];

    public static CellKind KindOf(string cell) =>
        cell.Length == 0 ? CellKind.Empty
        : NumberText.IsNumber(cell) ? CellKind.Number
        : IsMissing(cell) ? CellKind.Missing
        : DateText.IsDate(cell) ? CellKind.Date
        : !char.IsLetter(cell[0]) && 2 * Digits(cell) >= cell.Length ? CellKind.Garbled
        : CellKind.Word;

    public static bool IsMissing(ReadOnlySpan<char> cell) => IsSymbols(cell) || IsOneOf(cell, MissingMarks);

    /// <summary>Whether the cell is empty or a run of symbols such as ***, which tables print in place of a number.</summary>
    public static bool IsSymbols(ReadOnlySpan<char> cell) => !cell.ContainsAnyExcept(GapSymbols);

    /// <summary>Whether the cell labels a row as the total or average of others.</summary>
    public static bool IsSummaryLabel(ReadOnlySpan<char> cell) =>
        cell is [> '9', ..] && IsOneOf(cell.TrimEnd(':'), SummaryLabels);

    /// <summary>A spreadsheet shows #N/A for an error and ##### for a number that does not fit: those are cells.</summary>
    public static bool StartsComment(ReadOnlySpan<char> firstCell) =>
        firstCell is ['/', '/', ..]
        || IsPlotCommand(firstCell)
        || (
            firstCell is ['#', ..]
            && !IsMissing(firstCell)
            && (firstCell.Length is < 3 or > 20 || firstCell.ContainsAnyExcept('#'))
        );

    /// <summary>Whether the cell is part of a ruled line or a Markdown fence.</summary>
    public static bool IsRule(ReadOnlySpan<char> cell) =>
        cell.StartsWith("```") || (cell.Length >= 3 && cell.Trim("-=+:|_─ ").IsEmpty);

    /// <summary>The cell without surrounding spaces and quotation marks.</summary>
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        if (cell is [> '"' and < '\x7f', .., > '"' and < '\x7f'])
        {
            return cell;
        }

        // Files joined together carry byte-order marks inside, and DOS ended a file with Ctrl+Z.
        cell = cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\x1A").Trim();
        return cell is ['"', .. var inside, '"'] ? inside.Trim() : cell;
    }

    /// <summary>Text for a one-line message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown =
            text.Length <= 60 ? text.ToString() : string.Concat(text[..(char.IsLowSurrogate(text[57]) ? 56 : 57)], "...");
        return $"'{shown.ReplaceLineEndings(" ")}'";
    }

    /// <summary>Text as it must be typed after an option.</summary>
    public static string Argument(string text) =>
        text.Length > 0 && text.All(character => char.IsLetterOrDigit(character) || "._-=:/@+".Contains(character))
            ? text
            : $"'{text.ReplaceLineEndings(" ").Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string List(List<string> names) =>
        string.Join(", ", names.Take(20).Select(name => Quote(name)))
        + (names.Count > 20 ? $" and {names.Count - 20:N0} more" : "");

    // Grace's commands, as in GROMACS's .xvg files. A name such as @timestamp is none.
    private static bool IsPlotCommand(ReadOnlySpan<char> firstCell) =>
        firstCell is ['@', .. var rest]
        && (rest.IndexOfAny(' ', '\t') is int end and >= 0 ? rest[..end] : rest) is "" or "TYPE" or "target" or "with";

    private static int Digits(string cell)
    {
        int digits = 0;
        foreach (char character in cell)
        {
            digits += char.IsDigit(character) ? 1 : 0;
        }

        return digits;
    }

    public static bool IsOneOf(ReadOnlySpan<char> cell, string[] words)
    {
        foreach (string word in words)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
