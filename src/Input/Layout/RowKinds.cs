using System.Globalization;
using System.Text.RegularExpressions;

namespace JabCluster.Input;

/// <summary>Tells data from headings, by what a row has in the columns that hold numbers or dates further down.</summary>
internal sealed partial class RowKinds(
    TableSource source,
    List<SampleRow> rows,
    int width,
    List<FileColumn> typed,
    IReadOnlyList<string> wanted
)
{
    /// <summary>The sample's rows that are not blank, ruled or comments.</summary>
    public List<SampleRow> Rows => rows;

    /// <summary>The usual number of cells.</summary>
    public int Width => width;

    /// <summary>The columns of numbers or dates.</summary>
    public List<FileColumn> Typed => typed;

    public IReadOnlyList<string> Wanted => wanted;

    /// <summary>Whether the row gives each column's width and type, as 5s or 14n, in the manner of RDB files.</summary>
    public static bool IsFormats(SampleRow row) => row.Filled > 1 && Array.TrueForAll(row.Cells, Format().IsMatch);

    /// <summary>Whether the cells from this one on are 0, 1, 2 and so on, as pandas names columns that have no names.</summary>
    public static bool IsCountFrom(SampleRow row, int start)
    {
        for (int column = start; column < row.Cells.Length; column++)
        {
            if (row[column] != (column - start).ToString(CultureInfo.InvariantCulture))
            {
                return false;
            }
        }

        return true;
    }

    public bool HasWord(SampleRow row) => typed.Exists(column => row.Kind(column.Index) == CellKind.Word);

    /// <summary>Whether it has a word that could be a name. One that comes again among numbers is a code for a gap.</summary>
    public bool HasOwnWord(SampleRow row) =>
        typed.Exists(column =>
            row.Kind(column.Index) == CellKind.Word
            && !(
                row.HasNumber
                && rows.Exists(other => other.Line > row.Line && other.HasNumber && other.Cells.Contains(row[column.Index]))
            )
        );

    public bool HasSlip(SampleRow row) => typed.Exists(column => row.Kind(column.Index) == CellKind.Garbled);

    public bool HasWanted(SampleRow row) =>
        wanted.Count > 0 && wanted.All(name => Array.Exists(row.Cells, cell => ColumnChoice.SameName(cell, name)));

    public bool IsCleanData(SampleRow row) =>
        row.HasNumber && row.Cells.Length >= width && typed.TrueForAll(column => row.Kind(column.Index) == column.Kind);

    /// <summary>Whether it holds no observation. A unit such as 1/s looks like a slip, but not beside a word.</summary>
    public bool IsWordsOnly(SampleRow row) =>
        IsFormats(row) || (HasWord(row) && !typed.Exists(column => row.Kind(column.Index) is CellKind.Number or CellKind.Date));

    /// <summary>"date,7203", or the ",0,1" that pandas writes for unnamed columns.</summary>
    public bool NamesSomeByNumber(SampleRow row) =>
        (row.HasNumber && row[0].Length == 0 && IsCountFrom(row, 1) && typed.Exists(column => column.Index == 0))
        || typed.Exists(column =>
            row.Kind(column.Index) == CellKind.Word
            && (column.Kind == CellKind.Date || column.IsTime)
            && FileColumn.IsTimeName(row[column.Index])
        );

    /// <summary>Whether a line of words is wide enough to name the columns, as a title is not.</summary>
    public bool Names(SampleRow row) =>
        row.Filled > 1
        || typed.TrueForAll(column => row[column.Index].Length > 0 || (column.Index == 0 && row.Cells.Length > 1))
        || HasRowNames(row);

    /// <summary>
    /// R's write.table leaves the row names' heading out altogether. With commas, a surplus cell is more likely a decimal
    /// comma, unless the first is a quoted count.
    /// </summary>
    public bool HasRowNames(SampleRow header)
    {
        List<SampleRow> below = rows.FindAll(row => row.Line > header.Line && row.HasNumber);
        if (header.Cells.Length != width - 1 || below.Count == 0 || below[0].Extent != width)
        {
            return false;
        }

        bool counts = FileColumn.CountsUp(below, 0) && (below[0][0] is "0" or "1" || HasWanted(header));
        bool quoted = header.StartsQuoted && below[0].StartsQuoted;
        return source.Delimiter == Delimiter.Comma ? quoted && counts : quoted || counts || below[0].Kind(0) != CellKind.Number;
    }

    [GeneratedRegex("^[0-9]+[sdnSDN]$")]
    private static partial Regex Format();
}
