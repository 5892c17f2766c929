using System.Globalization;

namespace JabCluster.Reports;

/// <summary>Writes CSV that a spreadsheet opens as it was meant.</summary>
public static class CsvText
{
    /// <summary>One line: null is an empty cell, numbers keep every digit, and text stays text.</summary>
    public static string Row(params object?[] cells) =>
        string.Join(
            ',',
            cells.Select(cell =>
                cell switch
                {
                    null => "",
                    string text => Cell(text),
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                }
            )
        ) + "\n";

    /// <summary>
    /// Text as a cell. A spreadsheet would run a name such as =1+1 as a formula, so that gets an apostrophe first.
    /// </summary>
    public static string Cell(string text)
    {
        string safe =
            text is ['\t' or '\r', ..]
            || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
                ? "'" + text
                : text;
        return safe.Any(character => character is ',' or ';' or '"' or < ' ')
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }
}
