using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Where the table starts and what its columns are. A line that might be data is never passed over in silence.</summary>
internal sealed class TableLayout
{
    private readonly TableSource _source;
    private readonly List<SampleRow> _rows;
    private readonly int _width;

    private readonly RowKinds _kinds;

    public TableLayout(TableSource source, ReadOptions options, IReadOnlyList<string> wanted)
    {
        _source = source;
        _rows = source.Sample.FindAll(row => row.HasContent);
        if (options.MissingCodes.Count > 0)
        {
            var codes = new MissingCodes(options.MissingCodes);
            _rows = _rows.ConvertAll(row => new SampleRow(row.Line, row.Cells, codes) { StartsQuoted = row.StartsQuoted });
        }

        _width = SampleRow.UsualWidth(_rows);
        if (_width == 0)
        {
            throw NoNumbers();
        }

        List<SampleRow> numeric = _rows.FindAll(row => row.HasNumber && row.Cells.Length == _width);
        List<FileColumn> typed = Describe([], numeric[(numeric.Count / 4)..])
            .FindAll(column => column.Kind is CellKind.Number or CellKind.Date);
        _kinds = new RowKinds(source, _rows, _width, typed, wanted);
        int first = options.Skip is not null && options.Header is bool named ? (named ? 1 : 0) : FindFirstDataRow(options.Header);
        if (first >= _rows.Count)
        {
            throw NoNumbers();
        }

        Body = _rows[first..];
        var header = new HeaderChoice(source, _kinds, Warnings);
        string[]? names = options.Header == false ? null : header.Names(first);
        if (names is not null && options.Skip is null && typed is [FileColumn only])
        {
            header.CheckLoneColumn(first, only.Index);
        }

        WarnOfTableAbove(first);
        DataStart = first > 0 ? _rows[first - 1].Line + 1 : Body[0].Line;
        Columns = Describe(names ?? [], Body);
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
                0 when _source.Sample.Exists(row => row.IsComment) =>
                    $"{_source.Name} has only comments up to {_source.Place(_source.Sample[^1].Line)}.",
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

    // Titles may hold numbers, but not several lines of nothing else.
    private void WarnOfTableAbove(int first)
    {
        bool IsValues(SampleRow row) => row.HasNumber && !row.HasText && row.Filled > 1;
        for (int row = 2; row < first; row++)
        {
            if (_rows[(row - 2)..(row + 1)].TrueForAll(IsValues))
            {
                Warnings.Add(
                    WarningKind.LinesIgnored.Saying(
                        $"The table was read from {_source.Place(_rows[first].Line)}, and the rows of numbers from "
                            + $"{_source.Place(_rows[row - 2].Line)} were left out. Choose among tables with {Mention.Table}."
                    )
                );
                return;
            }
        }
    }

    private int FindFirstDataRow(bool? hasHeader)
    {
        int clean = _rows.FindIndex(_kinds.IsCleanData);
        clean = clean >= 0 ? clean : _rows.FindIndex(row => row.HasNumber && row.Cells.Length == _width && !_kinds.HasWord(row));
        clean = clean >= 0 ? clean : _rows.FindLastIndex(row => row.HasNumber);

        // Rows with gaps or slips between the last line of words and the first clean row are data too, unless the first is a
        // header of numbers.
        int first = _rows[..clean].FindLastIndex(_kinds.IsWordsOnly) + 1;
        if (first > 0 && _kinds.Names(_rows[first - 1]) && hasHeader != false && !_kinds.NamesSomeByNumber(_rows[first]))
        {
            return first;
        }

        // So any words above were a title, which runs on until the lines are as wide as the table.
        while (
            first < clean
            && _rows[first].Cells.Length != _width
            && (_kinds.HasWord(_rows[first]) || CellText.IsSymbols(_rows[first].Text))
        )
        {
            first++;
        }

        SampleRow top = _rows[first];
        if ((hasHeader ?? (_kinds.NamesSomeByNumber(top) ? true : null)) is bool known)
        {
            return known ? first + 1 : first;
        }

        bool doubtful =
            _kinds.HasOwnWord(top)
            || _kinds.HasSlip(top)
            || (_width > 1 ? RowKinds.IsCountFrom(top, 0) : first == 0 && LeadingZero.StandsApart(_rows));
        if (first == 0 && LeadingZero.IsWrittenUnlikeTheRest(_rows) && !_source.IsSheet)
        {
            Warnings.Add(
                WarningKind.HeaderAssumed.Saying(
                    $"The 0 on {_source.Place(top.Line)} was read as a value. If it is the heading that pandas writes, "
                        + $"pass {Mention.Header.Set("yes")}; if not, {Mention.Header.Set("no")}."
                )
            );
        }

        return doubtful
            ? throw _source.Problem(
                top.Line,
                $"{CellText.Quote(top.Text)} could be column names or data. "
                    + $"Pass {Mention.Header.Set("yes")} or {Mention.Header.Set("no")}.",
                InputFault.Ambiguous
            )
            : first;
    }
}
