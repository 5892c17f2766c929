using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Walks the rows below the header, stopping at observations and passing over comments, totals and footnotes.</summary>
internal sealed class TableWalker
{
    private readonly TableSource _source;
    private readonly RowReader _row;
    private readonly TableLayout _layout;
    private readonly int _firstColumn;
    private readonly int _neededCells;
    private readonly bool _isOneColumn;
    private readonly bool _blanksMayBeGaps;
    private readonly bool _summariesAreData;
    private readonly LineTally _summaries = new(),
        _commentedOut = new(),
        _notes = new();
    private string _firstNote = "";
    private bool _afterBlank;

    public TableWalker(TableSource source, TableLayout layout, bool hasTime)
    {
        (_source, _row, _layout) = (source, source.Rows, layout);
        List<FileColumn> filled = layout.Columns.FindAll(column => column.Kind != CellKind.Empty);
        _firstColumn = filled.Count > 0 ? filled[0].Index : 0;
        _isOneColumn = filled.Count <= 1;
        _neededCells =
            source.Delimiter == Delimiter.Space
                ? layout.Columns.Count
                : layout.Columns.FindLastIndex(column => column.Kind == CellKind.Number) + 1;
        _summariesAreData = CellText.IsSummaryLabel(layout.Body[0][_firstColumn]);

        // An empty row among dated rows is no observation, and neither is the spacing of a double-spaced file.
        List<SampleRow> body = layout.Body;
        bool doubleSpaced = body.Count > 3 && body.TrueForAll(row => (row.Line - body[0].Line) % 2 == 0);
        _blanksMayBeGaps = !hasTime && !doubleSpaced;
    }

    /// <summary>Blank rows just above the current one that stand for missing values; the caller clears it.</summary>
    public LineTally Gaps { get; } = new();

    /// <summary>Whether the current row lacks cells, so that those it has may be in the wrong columns.</summary>
    public bool IsShort => _row.Count < _neededCells;

    public bool MoveNext(long mostLines, CancellationToken cancellation)
    {
        while (_row.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (_row.Line > mostLines)
            {
                throw _source.Problem(_row.Line, "too many lines that are not data.");
            }

            bool isAbove =
                _row.Line < _layout.Body[0].Line && !(_row.Line >= _layout.DataStart && CellText.StartsComment(_row[0]));
            if (isAbove || !IsObservation())
            {
                continue;
            }

            if (_notes.Count > 0)
            {
                throw _source.Problem(
                    _notes.FirstLine,
                    $"{_firstNote} is not a row of the table, but more rows follow it. Remove it, or start it with #."
                );
            }

            _afterBlank = false;
            RefuseSurplusCells();
            return true;
        }

        return false;
    }

    public void AddWarnings(List<Warning> warnings)
    {
        void Add(LineTally lines, string what)
        {
            if (lines.Count > 0)
            {
                warnings.Add(WarningKind.LinesIgnored.Saying($"Left out {lines.Describe(_source)}: {what}."));
            }
        }

        Add(_summaries, "labelled as a total or an average");
        Add(_commentedOut, "commented out");
        Add(_notes, $"text below the table ({_firstNote})");
    }

    private bool IsObservation()
    {
        ReadOnlySpan<char> first = _row[_firstColumn];
        if (_row.StoredNumber(_firstColumn) is not null || first is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..])
        {
            return true;
        }

        int filled = 0;
        bool hasValue = false;
        for (int column = 0; column < _row.Count && !(hasValue && filled > 1); column++)
        {
            ReadOnlySpan<char> cell = _row[column];
            if (!cell.IsEmpty && !(CellText.IsRule(cell) && (!_isOneColumn || cell[0] == '`')))
            {
                filled++;
                hasValue = hasValue || NumberText.IsNumber(cell) || CellText.IsMissing(cell);
            }
        }

        LineTally? tally = null;
        if (filled == 0)
        {
            // Between rows of several cells, a line without even a separator is only spacing.
            _afterBlank = true;
            tally = _blanksMayBeGaps && first.IsEmpty && (_isOneColumn || _row.Count > 1) ? Gaps : null;
        }
        else if (CellText.StartsComment(_row[0]))
        {
            tally =
                (hasValue && _row.Count == _layout.Columns.Count) || NumberText.IsNumber(_row[0].TrimStart("#/ "))
                    ? _commentedOut
                    : null;
        }
        else if (!_summariesAreData && CellText.IsSummaryLabel(first))
        {
            tally = _summaries;
        }
        else if (
            !hasValue
            && (
                _afterBlank
                || _notes.Count > 0
                || (!_isOneColumn && filled == 1 && _layout.Columns[_firstColumn].Kind != CellKind.Word)
                || (!_isOneColumn && _row.Count == 1)
            )
        )
        {
            _firstNote = _notes.Count == 0 ? CellText.Quote(first) : _firstNote;
            tally = _notes;
        }
        else
        {
            return true;
        }

        tally?.Add(_row.Line);
        return false;
    }

    private void RefuseSurplusCells()
    {
        for (int column = _layout.Columns.Count; column < _row.Count && !_source.IsSheet; column++)
        {
            if (CellText.StartsComment(_row[column]))
            {
                return;
            }

            if (!_row[column].IsEmpty)
            {
                throw _source.SurplusCells(_row.Line, _row.Count, _layout.Columns.Count);
            }
        }
    }
}

/// <summary>How many lines were of some sort, and where the first was.</summary>
internal sealed class LineTally
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line, long count = 1) => (FirstLine, Count) = (Count == 0 ? line : FirstLine, Count + count);

    public void Clear() => Count = 0;

    public string Describe(TableSource source) =>
        Count == 1 ? source.Place(FirstLine) : $"{Count:N0} rows, the first on {source.Place(FirstLine)}";
}
