using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Where the table starts and what its columns are. A line that might be data is never passed over in silence.</summary>
internal sealed class TableLayout
{
    private readonly TableSource _source;
    private readonly List<SampleRow> _rows;
    private readonly int _width;

    // The columns of numbers or dates, whose cells tell a name from a value.
    private readonly List<FileColumn> _typed;

    public TableLayout(TableSource source, ReadOptions options, IReadOnlyList<string> wanted)
    {
        _source = source;
        _rows = source.Sample.FindAll(row => row.HasContent);
        _width = SampleRow.UsualWidth(_rows);
        if (_width == 0)
        {
            throw NoNumbers();
        }

        List<SampleRow> numeric = _rows.FindAll(row => row.HasNumber && row.Cells.Length == _width);
        _typed = Describe([], numeric[(numeric.Count / 4)..]).FindAll(column => column.Kind is CellKind.Number or CellKind.Date);
        int first = options.Skip is not null && options.Header is bool named ? (named ? 1 : 0) : FindFirstDataRow(options.Header);
        if (first >= _rows.Count)
        {
            throw NoNumbers();
        }

        Body = _rows[first..];
        SampleRow? header = options.Header == false ? null : ChooseHeader(first, wanted);
        if (header is not null && options.Skip is null && _typed is [FileColumn only])
        {
            CheckLoneColumnsHeader(first, only.Index, wanted);
        }

        DataStart = first > 0 ? _rows[first - 1].Line + 1 : Body[0].Line;
        Columns = Describe(header is null ? [] : Headings(header), Body);
        if (Body.Find(row => row.Kind(Columns.Count) == CellKind.Number) is SampleRow wide && !source.IsSheet)
        {
            throw source.SurplusCells(wide.Line, wide.Extent, Columns.Count);
        }
    }

    /// <summary>The sample's rows of data.</summary>
    public List<SampleRow> Body { get; }

    /// <summary>The line after the header, where a row may already be commented out.</summary>
    public long DataStart { get; }

    public List<FileColumn> Columns { get; }

    public List<Warning> Warnings { get; } = [];

    private JabInputException NoNumbers() =>
        new(
            InputFault.Malformed,
            _rows.Count switch
            {
                0 => (Wording)$"{_source.Name} is empty.",
                1 => $"{_source.Name} has no rows of numbers, only {CellText.Quote(string.Join(' ', _rows[0].Cells))}.",
                _ when _rows[0][0] is ['{' or '[' or '<', ..] =>
                    $"{_source.Name} looks like JSON, XML or HTML. Save the series as CSV or .xlsx.",
                _ => $"{_source.Name} has no numbers in its first {_rows.Count:N0} rows; "
                    + $"{_source.Place(_rows[1].Line)} has {CellText.Quote(_rows[1][Math.Max(0, _rows[1].Extent - 1)])}. "
                    + $"Cells must hold bare numbers; {Mention.Delimiter} and {Mention.Skip} say how and where the table "
                    + $"is laid out.",
            }
        );

    private List<FileColumn> Describe(string[] headings, List<SampleRow> body)
    {
        int width = headings.Length > 0 ? headings.Length : _width;
        var columns = new List<FileColumn>();
        for (int index = 0; index < width; index++)
        {
            columns.Add(new FileColumn(index, index < headings.Length ? headings[index] : "", body));
        }

        // Separators at the end of every line make no column.
        while (
            columns.Count > 1
            && columns[^1].Kind == CellKind.Empty
            && (headings.Length == 0 || headings[columns.Count - 1].Length == 0)
        )
        {
            columns.RemoveAt(columns.Count - 1);
        }

        return columns;
    }

    private bool HasWord(SampleRow row) => _typed.Exists(column => row.Kind(column.Index) == CellKind.Word);

    private bool HasValue(SampleRow row) =>
        _typed.Exists(column => row.Kind(column.Index) is CellKind.Number or CellKind.Date or CellKind.Garbled);

    private bool IsCleanData(SampleRow row) =>
        row.HasNumber && row.Cells.Length >= _width && _typed.TrueForAll(column => row.Kind(column.Index) == column.Kind);

    private bool IsWordsOnly(SampleRow row) => HasWord(row) && !HasValue(row);

    private int FindFirstDataRow(bool? hasHeader)
    {
        int clean = _rows.FindIndex(IsCleanData);
        clean = clean >= 0 ? clean : _rows.FindIndex(row => row.HasNumber && row.Cells.Length == _width && !HasWord(row));
        clean = clean >= 0 ? clean : _rows.FindLastIndex(row => row.HasNumber);

        // Rows with gaps or slips between the last line of words and the first clean row are data too, unless the first is a
        // header of numbers.
        int first = _rows[..clean].FindLastIndex(IsWordsOnly) + 1;
        if (first > 0 && Names(_rows[first - 1]) && hasHeader != false && !NamesSomeByNumber(_rows[first]))
        {
            return first;
        }

        // So any words above were a title, which runs on until the lines are as wide as the table.
        while (first < clean && _rows[first].Cells.Length != _width && HasWord(_rows[first]))
        {
            first++;
        }

        SampleRow top = _rows[first];
        if ((hasHeader ?? (NamesSomeByNumber(top) ? true : null)) is bool known)
        {
            return known ? first + 1 : first;
        }

        bool doubtful =
            HasWord(top)
            || _typed.Exists(column => top.Kind(column.Index) == CellKind.Garbled)
            || (_width > 1 && IsCountFrom(top, 0));
        return doubtful
            ? throw _source.Problem(
                top.Line,
                $"{CellText.Quote(string.Join(' ', top.Cells))} could be column names or data. "
                    + $"Pass {Mention.Header.Set("yes")} or {Mention.Header.Set("no")}.",
                InputFault.Ambiguous
            )
            : first;
    }

    // "date,7203", or the ",0,1" that pandas writes for unnamed columns.
    private bool NamesSomeByNumber(SampleRow row) =>
        (row.HasNumber && row[0].Length == 0 && IsCountFrom(row, 1) && _typed.Exists(column => column.Index == 0))
        || _typed.Exists(column =>
            row.Kind(column.Index) == CellKind.Word
            && (column.Kind == CellKind.Date || column.IsTime)
            && FileColumn.IsTimeName(row[column.Index])
        );

    private static bool IsCountFrom(SampleRow row, int start)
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

    // Whether a line of words is wide enough to name the columns, as a title is not.
    private bool Names(SampleRow row) =>
        row.Filled > 1
        || _typed.TrueForAll(column => row[column.Index].Length > 0 || (column.Index == 0 && row.Cells.Length > 1))
        || HasRowNames(row);

    // R's write.table leaves the row names' heading out altogether. With commas, a surplus cell is more likely a decimal comma.
    private bool HasRowNames(SampleRow header)
    {
        List<SampleRow> below = _rows.FindAll(row => row.Line > header.Line && row.HasNumber);
        return header.Cells.Length == _width - 1
            && _source.Delimiter != Delimiter.Comma
            && below.Count > 0
            && below[0].Extent == _width
            && (below[0].Kind(0) != CellKind.Number || (below[0][0] is "0" or "1" && FileColumn.CountsUp(below, 0)));
    }

    private SampleRow? ChooseHeader(int first, IReadOnlyList<string> wanted)
    {
        var block = new List<SampleRow>();
        for (int above = first - 1; above >= 0 && block.Count < 3 && (block.Count == 0 || IsWordsOnly(_rows[above])); above--)
        {
            block.Add(_rows[above]);
        }

        bool Fits(SampleRow row) =>
            Names(row) && (_source.Delimiter != Delimiter.Space || row.Cells.Length == _width || HasRowNames(row));
        SampleRow? header = block.Find(row =>
            Fits(row)
            && wanted.Count > 0
            && wanted.All(name => Array.Exists(row.Cells, cell => ColumnChoice.SameName(cell, name)))
        )
            ?? block.Find(row => Fits(row) && !IsUnits(row, block))
            ?? block.Find(Fits);
        if (header is not null && header != block[0])
        {
            Warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"{CellText.Quote(string.Join(' ', block[0].Cells).Trim())} on {_source.Place(block[0].Line)} was "
                        + $"taken for units or a second heading, not for data."
                )
            );
        }

        return header ?? CommentedHeader();
    }

    // With one column of numbers, a bad first cell looks just like a heading under a title, and a missing one like spacing.
    private void CheckLoneColumnsHeader(int first, int column, IReadOnlyList<string> wanted)
    {
        if (
            first > 0
            && _width == 1
            && _source.Sample.Find(row => row.Line == _rows[first].Line - 1) is { Filled: 0 } blank
            && Body is [var top, var next, ..]
            && next.Line == top.Line + 1
        )
        {
            Warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"The blank {_source.Place(blank.Line)} under the heading was taken for spacing, not for a missing value."
                )
            );
        }

        if (
            first < 2
            || (_rows[first - 2], _rows[first - 1]) is not (SampleRow upper, SampleRow lower)
            || upper.Line != lower.Line - 1
            || upper.Filled < lower.Filled
            || !IsWordsOnly(upper)
            || IsUnits(lower, [upper])
            || wanted.Any(name => ColumnChoice.SameName(lower[column], name))
        )
        {
            return;
        }

        if (!upper[column].Contains(' ') || wanted.Any(name => ColumnChoice.SameName(upper[column], name)))
        {
            throw _source.Problem(
                lower.Line,
                upper[column],
                $"{CellText.Quote(lower[column])} is not a number. "
                    + $"Correct it, or pass {Mention.Skip} {upper.Line} if it is the column's name."
            );
        }

        Warnings.Add(
            WarningKind.LinesIgnored.Saying(
                $"{CellText.Quote(upper[column])} was taken for a title, and {CellText.Quote(lower[column])} on "
                    + $"{_source.Place(lower.Line)} for the column's name."
            )
        );
    }

    // Units come in brackets, or leave blank a column that the line above names.
    private bool IsUnits(SampleRow row, List<SampleRow> block) =>
        Array.TrueForAll(row.Cells, cell => cell is [] or ['(' or '[', .., ')' or ']'] or "%" or "-")
        || block.Exists(other => other.Line == row.Line - 1 && other.Cells.Length <= _width && other.Filled > row.Filled);

    // NumPy and gnuplot put the names in a comment.
    private SampleRow? CommentedHeader() =>
        _source.Sample.FindLast(row => row.Line < Body[0].Line && row.Filled > 0) is { IsComment: true } comment
        && comment.Cells.Length == _width
        && (_width > 1 || !comment[0].TrimStart('#', '/', ' ').Contains(' '))
            ? new SampleRow(comment.Line, [comment[0].TrimStart('#', '/', ' '), .. comment.Cells[1..]])
            : null;

    private string[] Headings(SampleRow header)
    {
        string[] names = Array.ConvertAll(header.Cells, cell =>
            cell.Replace("\"\"", "\"", StringComparison.Ordinal).ReplaceLineEndings(" ")
        );
        return HasRowNames(header) ? ["", .. names] : names;
    }
}
