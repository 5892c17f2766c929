using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Finds the columns' names among the lines above the first row of data.</summary>
internal sealed class HeaderChoice(TableSource source, RowKinds kinds, List<Warning> warnings)
{
    private const int MostHeadingLines = 3;

    /// <param name="first">The first row of data among <see cref="RowKinds.Rows"/>.</param>
    /// <returns>Null where the columns have no names.</returns>
    public string[]? Names(int first)
    {
        // The nearest line comes first.
        var block = new List<SampleRow>();
        for (int above = first - 1; above >= 0 && block.Count < MostHeadingLines; above--)
        {
            if (block.Count > 0 && !kinds.IsWordsOnly(kinds.Rows[above]))
            {
                break;
            }

            block.Add(kinds.Rows[above]);
        }

        if (Levels(block) is string[] joined)
        {
            return joined;
        }

        SampleRow? header = block.Find(row => Fits(row) && kinds.HasWanted(row))
            ?? block.Find(row => Fits(row) && !IsUnits(row, block))
            ?? block.Find(Fits);
        if (header is null)
        {
            return CommentedNames.Find(CommentsAbove(kinds.Rows[first]), kinds.Width, kinds.Wanted)?.Select(Tidy).ToArray();
        }

        if (header != block[0] && !RowKinds.IsFormats(block[0]))
        {
            warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"{CellText.Quote(block[0].Text)} on {source.Place(block[0].Line)} was taken for units or a second "
                        + $"heading, not for data."
                )
            );
        }

        string[] names = Array.ConvertAll(header.Cells, Tidy);
        return kinds.HasRowNames(header) ? ["", .. names] : names;
    }

    /// <summary>With one column, a bad first cell looks like a heading under a title, and a missing one like spacing.</summary>
    public void CheckLoneColumn(int first, int column)
    {
        if (
            first > 0
            && kinds.Width == 1
            && source.Sample.Find(row => row.Line == kinds.Rows[first].Line - 1) is { Filled: 0 } blank
            && kinds.Rows[first..] is [var top, var next, ..]
            && next.Line == top.Line + 1
        )
        {
            warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"The blank {source.Place(blank.Line)} under the heading was taken for spacing, not for a missing value."
                )
            );
        }

        if (
            first < 2
            || (kinds.Rows[first - 2], kinds.Rows[first - 1]) is not (SampleRow upper, SampleRow lower)
            || upper.Line != lower.Line - 1
            || upper.Filled < lower.Filled
            || !kinds.IsWordsOnly(upper)
            || IsUnits(lower, [upper])
            || kinds.Wanted.Any(name => ColumnChoice.SameName(lower[column], name))
        )
        {
            return;
        }

        if (!upper[column].Contains(' ') || kinds.Wanted.Any(name => ColumnChoice.SameName(upper[column], name)))
        {
            throw source.Problem(
                lower.Line,
                upper[column],
                $"{CellText.Quote(lower[column])} is not a number. "
                    + $"Correct it, or pass {Mention.Skip} {upper.Line} if it is the column's name."
            );
        }

        warnings.Add(
            WarningKind.LinesIgnored.Saying(
                $"{CellText.Quote(upper[column])} was taken for a title, and {CellText.Quote(lower[column])} on "
                    + $"{source.Place(lower.Line)} for the column's name."
            )
        );
    }

    private static string Tidy(string cell) => cell.Replace("\"\"", "\"", StringComparison.Ordinal).ReplaceLineEndings(" ");

    private bool Fits(SampleRow row) =>
        kinds.Names(row)
        && (
            source.Delimiter != Delimiter.Space || (row[0] != "%" && (row.Cells.Length == kinds.Width || kinds.HasRowNames(row)))
        );

    // Units come in brackets, or leave blank a column that the line above names.
    private bool IsUnits(SampleRow row, List<SampleRow> block) =>
        RowKinds.IsFormats(row)
        || Array.TrueForAll(row.Cells, cell => cell is [] or ['(' or '[', .., ')' or ']'] or "%" or "-")
        || block.Exists(other => other.Line == row.Line - 1 && other.Cells.Length <= kinds.Width && other.Filled > row.Filled);

    // pandas writes columns of two levels on two lines, and the name of the index alone on a third.
    private string[]? Levels(List<SampleRow> block)
    {
        if (
            block is not [{ Extent: 1 } index, SampleRow lower, SampleRow upper]
            || kinds.Width == 1
            || !block.TrueForAll(row => row.Cells.Length == kinds.Width)
            || lower.Extent < kinds.Width
            || upper.Extent < kinds.Width
        )
        {
            return null;
        }

        string[] both = [.. upper.Cells.Zip(lower.Cells, (outer, inner) => $"{outer} {inner}")];
        string[] names =
            kinds.HasWanted(lower) && lower.Cells.Distinct().Count() == kinds.Width ? lower.Cells
            : upper.Cells.Distinct().Count() == kinds.Width ? upper.Cells
            : both;
        return [index[0], .. names[1..].Select(Tidy)];
    }

    // A line that starts with % is a comment only where it does not fit as a heading, which "% change" would.
    private List<SampleRow> CommentsAbove(SampleRow first)
    {
        List<SampleRow> above = source.Sample.FindAll(row => row.Line < first.Line && row.Filled > 0);
        return above[(above.FindLastIndex(row => !row.IsComment && row[0] is not ['%', ..]) + 1)..];
    }
}
