using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using JabCluster.Reports;

namespace JabCluster.Cli;

/// <summary>
/// Writes to the terminal. Text from users' files passes through <see cref="Printable"/>, so it cannot carry escape sequences.
/// </summary>
internal static class Output
{
    private static readonly bool Styled =
        !Console.IsOutputRedirected
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");

    /// <summary>The terminal's width, or <paramref name="most"/> if that is less or there is no terminal.</summary>
    public static int Width(int most) =>
        Console.IsOutputRedirected || Console.WindowWidth < 40 ? most : Math.Min(most, Console.WindowWidth - 1);

    public static void Error(string message) => Console.Error.Write($"jab: {Printable(message)}\n");

    public static void Verbatim(string text) => Console.Out.Write(text);

    public static void BlankLine() => Verbatim("\n");

    /// <summary>Prose, wrapped to the terminal; later lines are indented by <paramref name="hang"/> spaces.</summary>
    public static void Paragraph(string text, int hang = 0) => Verbatim(Wrapped(text, Width(most: 100), hang));

    public static string Wrapped(string text, int width, int hang = 0)
    {
        var wrapped = new StringBuilder();
        int lineStart = 0;
        foreach (string word in Printable(text).Split(' '))
        {
            if (wrapped.Length > 0 && wrapped.Length - lineStart + 1 + word.Length > width)
            {
                lineStart = wrapped.Append('\n').Length;
                wrapped.Append(' ', hang);
            }
            else if (wrapped.Length > 0)
            {
                wrapped.Append(' ');
            }

            wrapped.Append(word);
        }

        return wrapped.Append('\n').ToString();
    }

    public static void Table(Table table) => Verbatim(Aligned(table, mayBeStyled: true));

    /// <summary>Aligned columns under a rule. Cells are never wrapped or cut, since half a number is a wrong number.</summary>
    public static string Aligned(Table table, bool mayBeStyled)
    {
        string[][] rows =
        [
            [.. table.Columns.Select(column => Printable(column.Heading))],
            .. table.Rows.Select(row => Array.ConvertAll(row, Printable)),
        ];
        int[] widths = new int[table.Columns.Count];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Max(widths[column], CellWidth(row[column]));
            }
        }

        string Line(string[] row) =>
            "  "
            + string.Join(
                    "  ",
                    row.Select(
                        (cell, column) =>
                        {
                            string padding = new(' ', widths[column] - CellWidth(cell));
                            return table.Columns[column].IsNumeric ? padding + cell : cell + padding;
                        }
                    )
                )
                .TrimEnd();

        string heading = mayBeStyled && Styled ? $"\e[1m{Line(rows[0])}\e[0m" : Line(rows[0]);
        string rule = Line([.. rows[0].Select((_, column) => new string('─', widths[column]))]);
        return string.Join('\n', rows.Skip(1).Select(Line).Prepend(rule).Prepend(heading)) + "\n";
    }

    /// <summary>The text on one line, with control and direction-changing characters spelt out.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            _ = character switch
            {
                '\n' or '\r' or '\t' => printable.Append(' '),
                < ' ' or (>= '\x7f' and <= '\x9f') or (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') => printable
                    .Append("\\u")
                    .Append(((int)character).ToString("x4", CultureInfo.InvariantCulture)),
                _ => printable.Append(character),
            };
        }

        return printable.ToString();
    }

    private static int CellWidth(string text) =>
        text.AsSpan().ContainsAnyInRange('\u0300', '\u1fff') || text.AsSpan().ContainsAnyInRange('\u2600', '\uffff')
            ? UnicodeWidth(text)
            : text.Length;

    // Apart from CellWidth, so that Spectre.Console is loaded only for wide or combining characters.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int UnicodeWidth(string text) => new Spectre.Console.Rendering.Segment(text).CellCount();
}
