using System.Text.RegularExpressions;

namespace JabCluster.Input;

/// <summary>Finds the columns' names in the comments above a table.</summary>
internal static partial class CommentedNames
{
    private const string Marks = "#/% ";
    private const string FieldList = "#! FIELDS ";

    /// <param name="comments">The comments that stand right above the first row.</param>
    /// <param name="width">The table's columns.</param>
    /// <param name="wanted">The names asked for, which may pick out a comment further up.</param>
    public static string[]? Find(List<SampleRow> comments, int width, IReadOnlyList<string> wanted)
    {
        if (comments.Count == 0)
        {
            return null;
        }

        bool HasWanted(string[] names) =>
            wanted.Count > 0 && wanted.All(name => Array.Exists(names, known => ColumnChoice.SameName(known, name)));

        // NumPy and gnuplot put the names in the last comment.
        string[]? last = Cells(comments[^1], width);
        return Fields(comments, width)
            ?? Legends(comments, width)
            ?? (last is not null && HasWanted(last) ? last : null)
            ?? comments.SelectMany(comment => Readings(comment, width)).LastOrDefault(HasWanted)
            ?? last;
    }

    /// <summary>Whether the comment declares the columns, as PLUMED's do.</summary>
    public static bool IsFieldList(SampleRow comment) => comment.Text.StartsWith(FieldList, StringComparison.Ordinal);

    public static string[] FieldsOf(SampleRow comment) => Words(comment.Text[FieldList.Length..]);

    private static string[] Words(string text) => text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);

    private static string[]? Cells(SampleRow comment, int width)
    {
        string first = CellText.Unquote(comment[0].AsSpan().TrimStart(Marks)).ToString();
        bool isNames =
            comment.Cells.Length == width && comment[0] is not (['@', ..] or "%") && (width > 1 || !first.Contains(' '));
        return isNames ? [first, .. comment.Cells[1..]] : null;
    }

    // The names need not be parted as the rows are, and may follow a word such as "Columns:".
    private static IEnumerable<string[]> Readings(SampleRow comment, int width)
    {
        string[] words = Words(comment.Text.AsSpan().TrimStart(Marks).ToString());
        string[]?[] readings = [words, words is [[.., ':'], .. var rest] ? rest : null, Cells(comment, width)];
        return readings.OfType<string[]>().Where(names => names.Length == width);
    }

    private static string[]? Fields(List<SampleRow> comments, int width) =>
        comments.FindLast(IsFieldList) is SampleRow list && FieldsOf(list) is string[] names && names.Length == width
            ? names
            : null;

    // In Grace's files the first column is the x axis, and the sets s0, s1 and so on follow it.
    private static string[]? Legends(List<SampleRow> comments, int width)
    {
        string[] names = [.. Enumerable.Repeat("", width)];
        string vertical = "";
        foreach (Match label in comments.Select(comment => PlotLabel().Match(comment.Text)).Where(match => match.Success))
        {
            string text = label.Groups["text"].Value.Trim('"', ' ');
            if (int.TryParse(label.Groups["set"].ValueSpan, out int set))
            {
                if (set + 1 < width)
                {
                    names[set + 1] = text;
                }
            }
            else if (label.Groups["axis"].Value == "x")
            {
                names[0] = text;
            }
            else
            {
                vertical = text;
            }
        }

        if (names is [_, ""])
        {
            names[1] = vertical;
        }

        return width > 1 && Array.Exists(names, name => name.Length > 0) ? names : null;
    }

    [GeneratedRegex(
        @"^@\s*((s(?<set>[0-9]{1,5})\s+legend)|(legend\s+string\s+(?<set>[0-9]{1,5}))|((?<axis>[xy])axis\s+label))\s+"
            + "(?!char |font |color |layout |place )(?<text>.+)"
    )]
    private static partial Regex PlotLabel();
}
