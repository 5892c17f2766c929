using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Finds the tables in a file that has several, or other text around one, as a program's log does.</summary>
/// <remarks>
/// A table is a heading with rows of its width below it, or a few rows of numbers alone. A doubtful line next to its rows stays
/// in it, so that reading it names the fault.
/// </remarks>
internal sealed class TableFinder
{
    private const int LinesToChooseDelimiter = 20_000;
    private const int LeastRowsWithoutHeading = 3;
    private const int MostComments = 500;

    private readonly TableFile _file;
    private readonly List<FoundTable> _tables = [];
    private FoundTable? _open;

    // What has come since the last row.
    private readonly List<SampleRow> _comments = [];
    private long _textLines;
    private bool _sawBlank;
    private string[] _heading = [];
    private long _headingLine;
    private int _headingCells;

    // The last text, if it starts with the % of a comment that may name the columns.
    private long? _percentLine;

    private TableFinder(TableFile file, Delimiter? delimiter, bool rowsStartWithValues) =>
        (_file, Delimiter, RowsStartWithValues) = (file, delimiter, rowsStartWithValues);

    public Delimiter? Delimiter { get; }

    /// <summary>Whether rows start with a step, a date or another value. Settings such as "thermo 50" are then no rows.</summary>
    public bool RowsStartWithValues { get; }

    public List<FoundTable> Tables => _tables;

    /// <summary>Whether a number stands on a line outside the tables, where it could be taken for data.</summary>
    public bool TextHasValues { get; private set; }

    private bool IsAligned => Delimiter == Input.Delimiter.Space;

    /// <summary>Searches all of the file, under the delimiter that finds the most rows near its start.</summary>
    public static TableFinder Search(TableFile file, CancellationToken cancellation)
    {
        TableFinder? best = Best(file, rowsStartWithValues: true, cancellation)
            ?? Best(file, rowsStartWithValues: false, cancellation);
        var finder = new TableFinder(
            file,
            best is null ? file.Delimiters[^1] : best.Delimiter,
            best?.RowsStartWithValues ?? true
        );
        finder.Scan(long.MaxValue, cancellation);
        return finder;
    }

    private static TableFinder? Best(TableFile file, bool rowsStartWithValues, CancellationToken cancellation)
    {
        (TableFinder? best, long mostRows) = (null, 0);
        foreach (Delimiter? delimiter in file.Delimiters)
        {
            var trial = new TableFinder(file, delimiter, rowsStartWithValues);
            try
            {
                trial.Scan(LinesToChooseDelimiter, cancellation);
            }
            catch (JabInputException)
            {
                // What is malformed under one delimiter may be sound under the next.
                continue;
            }

            // A heading of the right width speaks for the delimiter, so its rows count double.
            long rows = trial
                ._tables.Where(table => table.Width > 1 || delimiter is null)
                .Sum(table => table.Rows * (table.Names.Length > 0 ? 2 : 1));
            (best, mostRows) = rows > mostRows ? (trial, rows) : (best, mostRows);
        }

        return best;
    }

    private void Scan(long mostLines, CancellationToken cancellation)
    {
        using RowReader row = _file.OpenRows(Delimiter);
        for (long lines = 0; lines < mostLines && row.MoveNext(); lines++)
        {
            cancellation.ThrowIfCancellationRequested();
            Take(row);
            if (_tables.Count > Limits.Tables || _open?.Interruptions.Count > Limits.Tables)
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"{_file.Name} has more than the limit of {Limits.Tables:N0} tables or parts of one. Split the file."
                );
            }
        }

        Close();
    }

    private void Take(RowReader row)
    {
        // Most lines follow a row and start with a digit, and need no closer look.
        if (
            _open is { Rows: >= LeastRowsWithoutHeading } table
            && _textLines + _comments.Count == 0
            && !_sawBlank
            && row[table.KeyColumn] is [>= '0' and <= '9', ..] key
        )
        {
            AddRow(row.Line, table.LastKey is null ? null : NumberText.ValueOf(key));
            return;
        }

        if (CellText.StartsComment(row[0]))
        {
            if (_comments.Count < MostComments)
            {
                _comments.Add(row.Keep());
            }

            return;
        }

        var shape = new RowShape(row);
        if (!shape.HasContent)
        {
            _sawBlank |= shape.Filled == 0;
        }
        else if (TryPlace(row.Line, shape))
        {
            AddRow(row.Line, shape.Key);
        }
        else
        {
            AddText(row, shape);
        }
    }

    // Makes the row's table the open one; false if the line is no row.
    private bool TryPlace(long line, RowShape shape)
    {
        bool isRow = RowsStartWithValues ? shape.StartsWithValue && (shape.IsMostlyValues || !IsAligned) : shape.Values > 0;
        if (isRow && FitsHeading(shape))
        {
            // A line of words in the midst of rows that go on is a bad row, not a heading.
            bool isBadRow =
                _open is not null
                && _headingLine == _open.LastLine + 1
                && _open.Width == _heading.Length
                && !_open.Names.SequenceEqual(_heading)
                && (_open.Width == 1 || !(shape.Key <= _open.LastKey));
            return isBadRow || Begin(line, _headingLine, _heading, shape);
        }

        bool mayBeNamed =
            isRow
            && _comments.Count > 0
            && (_open is null || _textLines > 0 || _sawBlank || _comments.Exists(CommentedNames.IsFieldList));
        if (mayBeNamed && CommentedNames.Find(_comments, shape.Extent, wanted: []) is string[] names)
        {
            return Begin(line, _comments[0].Line, names, shape);
        }

        if (_open is not null && _textLines == 0 && Adjoins(_open, shape))
        {
            return true;
        }

        // Text with a blank line beside it ends a table. Without one it may be a warning printed between two rows.
        if (_open is not null && _textLines > 0 && !_sawBlank && IsTable(_open))
        {
            if (!isRow || !shape.Fits(_open.Width))
            {
                return false;
            }

            if (!(shape.Key < _open.LastKey))
            {
                _open.Interruptions.Add((_open.LastLine + 1, line - 1));
                return true;
            }
        }

        return shape.IsAllValues && Begin(line, _percentLine ?? line, [], shape);
    }

    // The last columns may have no names, where separators show that they are there.
    private bool FitsHeading(RowShape shape) =>
        _heading.Length > 0
        && (shape.Fits(_heading.Length) || (Delimiter is not null && _heading.Length > 1 && shape.Cells == _headingCells));

    private bool Adjoins(FoundTable table, RowShape shape) =>
        !IsTable(table)
            ? shape.IsAllValues && shape.Fits(table.Width)
            : shape.StartsWithValue
                || (
                    shape.Fits(table.Width)
                    && (IsAligned ? 2 * (shape.Values + shape.Gaps) >= shape.Filled : shape.Values + shape.Gaps > 0)
                );

    private bool Begin(long line, long firstLine, string[] names, RowShape shape)
    {
        if (_open is not null && names.Length > 0 && _open.Names.SequenceEqual(names) && _open.GoesOnWith(shape.Key))
        {
            _open.Interruptions.Add((_open.LastLine + 1, line - 1));
            return true;
        }

        Close();
        _open = new FoundTable(firstLine, names, shape);
        return true;
    }

    // A line or two of numbers in a log are no table. In a delimited file they are, if as wide as the table above them.
    private bool IsTable(FoundTable table) =>
        table.Names.Length > 0
        || table.Rows >= LeastRowsWithoutHeading
        || (!IsAligned && _tables is [.., FoundTable above] && above.Width == table.Width);

    private void Close()
    {
        if (_open is not null && IsTable(_open))
        {
            _tables.Add(_open);
        }
        else if (_open is not null)
        {
            TextHasValues = true;
        }

        _open = null;
    }

    private void AddRow(long line, double? key)
    {
        _open!.AddRow(line, key);
        _comments.Clear();
        (_textLines, _sawBlank, _heading, _percentLine) = (0, false, [], null);
    }

    private void AddText(RowReader row, RowShape shape)
    {
        _comments.Clear();
        _textLines++;
        _percentLine = row[0] is ['%', ..] ? row.Line : null;

        // A second line of the heading's width holds units.
        bool isWords = shape.Values == 0;
        if (!(isWords && _heading.Length > 1 && shape.Fits(_heading.Length) && row.Line <= _headingLine + 2))
        {
            _heading = isWords ? row.Keep().Cells[..shape.Extent] : [];
            (_headingLine, _headingCells) = (row.Line, shape.Cells);
        }

        TextHasValues |= !isWords;
    }
}
