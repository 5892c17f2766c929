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
    private readonly MissingCodes _codes;
    private readonly HashSet<string> _repeatedLabels;
    private readonly long _mostOtherLines;
    private long _observations;
    private long _lastProseLine;
    private string _firstNote = "";
    private bool _afterBlank;

    public TableWalker(TableSource source, TableLayout layout, ReadOptions options)
    {
        _codes = new MissingCodes(options.MissingCodes);
        _mostOtherLines = layout.Body[0].Line + (2L * options.MaxRows) + Limits.SampleRows;
        (_source, _row, _layout) = (source, source.Rows, layout);
        List<FileColumn> filled = layout.Columns.FindAll(column => column.Kind != CellKind.Empty);
        _firstColumn = filled.Count > 0 ? filled[0].Index : 0;
        _isOneColumn = filled.Count <= 1;
        _neededCells =
            source.Delimiter == Delimiter.Space
                ? layout.Columns.Count
                : layout.Columns.FindLastIndex(column => column.Kind == CellKind.Number) + 1;
        _summariesAreData = CellText.IsSummaryLabel(layout.Body[0][_firstColumn]);

        _repeatedLabels =
        [
            .. layout.Body.Zip(layout.Body.Skip(1), (row, next) =>
                row[_firstColumn] == next[_firstColumn] ? row[_firstColumn] : ""
            ),
        ];

        // An empty row among dated rows is no observation, and neither is the spacing of a double-spaced file.
        List<SampleRow> body = layout.Body;
        bool doubleSpaced = body.Count > 3 && body.TrueForAll(row => (row.Line - body[0].Line) % 2 == 0);
        _blanksMayBeGaps = !layout.Columns.Exists(column => column.IsTime) && !doubleSpaced;
    }

    /// <summary>Blank rows just above the current one that stand for missing values; the caller clears it.</summary>
    public LineTally Gaps { get; } = new();

    /// <summary>Whether the current row lacks cells, so that those it has may be in the wrong columns.</summary>
    public bool IsShort => _row.Count < _neededCells;

    /// <summary>The rows above the comment with which Stan ends a warm-up.</summary>
    public long WarmUpRows { get; private set; }

    public bool MoveNext(CancellationToken cancellation)
    {
        while (_row.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (_row.Line - _observations > _mostOtherLines)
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
                    $"{_firstNote} is not a row of the table, but more rows follow it. Remove it or start it with #; "
                        + $"{Mention.Table} reads one table from among other text."
                );
            }

            _afterBlank = false;
            _observations++;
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
                bool isOrnament = _row.Count == 1 && !_isOneColumn && CellText.IsSymbols(cell);
                hasValue =
                    hasValue || NumberText.IsNumber(cell) || (CellText.IsMissing(cell) && !isOrnament) || _codes.Match(cell);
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
            tally = SortComment(hasValue);
        }
        else if ((!_summariesAreData && CellText.IsSummaryLabel(first)) || SummarisesFirstRows(first))
        {
            tally = _summaries;
        }
        else if (
            !hasValue
            && (
                _afterBlank
                || _notes.Count > 0
                || RepeatsHeading()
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

    // Benchmark programs follow the repetitions of "sort" with "sort_mean" and "sort_stddev".
    private bool SummarisesFirstRows(ReadOnlySpan<char> label) =>
        label.LastIndexOf('_') is int joint and > 0
        && label[(joint + 1)..] is "mean" or "median" or "stddev" or "cv"
        && _repeatedLabels.Contains(label[..joint].ToString());

    private bool RepeatsHeading() =>
        _layout.Columns.TrueForAll(column => !column.HasHeading || _row[column.Index].SequenceEqual(column.Name))
        && _layout.Columns.Exists(column => column.HasHeading);

    // Numbers that go on from a comment in words belong to it, unless they are as wide as the table.
    private LineTally? SortComment(bool hasValue)
    {
        ReadOnlySpan<char> text = _row[0].TrimStart("#/ ");
        if (
            text is ['!', ..]
            && _row.Keep() is SampleRow comment
            && CommentedNames.IsFieldList(comment)
            && !CommentedNames.FieldsOf(comment).SequenceEqual(_layout.Columns.Select(column => column.Name))
        )
        {
            _firstNote = _notes.Count == 0 ? CellText.Quote(comment.Text) : _firstNote;
            return _notes;
        }

        if (text is "Adaptation terminated")
        {
            WarmUpRows = _observations;
        }

        bool isNumber = NumberText.IsNumber(text);
        bool isAsWide = _row.Count == _layout.Columns.Count;
        if (((hasValue || isNumber) && isAsWide) || (isNumber && _lastProseLine != _row.Line - 1))
        {
            return _commentedOut;
        }

        _lastProseLine = _row.Line;
        return null;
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
