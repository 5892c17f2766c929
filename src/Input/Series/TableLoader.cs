using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Reads the chosen columns of a table's wanted rows in one pass, keeping nothing else.</summary>
internal sealed class TableLoader
{
    private readonly TableSource _source;
    private readonly TableLayout _layout;
    private readonly RowFilter _filter;
    private readonly ReadOptions _options;
    private readonly NumberColumn[] _readers;
    private readonly GrowingArray[] _series;
    private readonly TableWalker _walker;
    private readonly LineTally _dropped = new();
    private readonly List<ushort> _chainOfRow = [];
    private readonly int _mostRows;
    private long _unmatched;

    // Where series are read each for itself: every row's line, and the first bad cell of each column and label.
    private readonly GrowingArray? _lines;
    private readonly Dictionary<(int Column, int Label), JabInputException> _faults = [];

    // Where no column dates the rows, their places in each chain show the gaps that dropped rows leave.
    private readonly GrowingArray? _places;
    private readonly long[] _passed;

    // The rows of each chain so far, in the range or not. Rows that will be sorted are all read, and cut afterwards.
    private readonly long[] _counted;
    private readonly long _firstWanted;
    private readonly long _lastWanted;

    public TableLoader(TableSource source, TablePlan plan, List<ChosenColumn> chosen, ReadOptions options)
    {
        (_source, _layout, _filter, _options) = (source, plan.Layout, plan.Filter, options);
        Chosen = [.. chosen.Distinct()];
        long mostValues = Math.Min(DataSet.MaxWideValues, (long)DataSet.MaxColumns * options.MaxRows);
        _mostRows = Chosen.Count <= DataSet.MaxColumns ? options.MaxRows : (int)(mostValues / Chosen.Count);
        long expected = Math.Min(source.ExpectedRows, _mostRows);
        _lines = options.PartsSeries ? new GrowingArray(expected) : null;
        _readers = [.. Chosen.Select(series => new NumberColumn(source, _layout, series.Column, options))];
        _series = [.. Chosen.Select(_ => new GrowingArray(expected))];
        _walker = new TableWalker(source, _layout, options);
        _counted = new long[_filter.ChainColumn is null ? 1 : _filter.MostLabels];
        _passed = new long[_counted.Length];
        RowRange? range = options.Sort || options.PartsSeries ? null : options.Rows;
        (_firstWanted, _lastWanted) = (range?.First ?? 1, range?.Last ?? long.MaxValue);

        TimeChoice? time = plan.Time(options.Time, chosen);
        Time = time is null ? null : new TimeColumn(source, plan.OneChain, time, expected);
        _places = time is null && options.Missing == MissingValues.Drop ? new GrowingArray(expected) : null;
        bool wantsCheck = options.Time is null || time is not null;
        Suspicion = wantsCheck && _filter.ChainColumn is null ? new ChainSuspicion(plan, chosen, time) : null;
    }

    /// <summary>The columns to analyse, each once.</summary>
    public List<ChosenColumn> Chosen { get; }

    public TimeColumn? Time { get; }

    public ChainSuspicion? Suspicion { get; }

    /// <summary>What was noticed as the columns were chosen.</summary>
    public IEnumerable<Warning> Notes { get; init; } = [];

    public RowCounts Counts =>
        new()
        {
            Kept = _series[0].Count,
            Unmatched = _unmatched,
            WithGaps = _dropped.Count,
            OutOfRange = _counted.Sum() - _series[0].Count,
            Mismatch = _filter.Rejects,
        };

    public static JabInputException Gap(TableSource source, long line, string column, string what) =>
        source.Problem(
            line,
            column,
            $"{what}. Closing a gap changes a series' dependence: fill it in, or pass {Mention.Missing.Set("drop")}."
        );

    public static Warning Dropped(LineTally lines, TableSource source) =>
        WarningKind.MissingDropped.Saying(
            $"Dropped for a missing value: {lines.Describe(source)}. "
                + $"Rows on either side of a gap now count as neighbours, which changes the series' dependence."
        );

    /// <summary>The first bad cell of a series that is read for itself; null if it has none.</summary>
    public JabInputException? FaultOf(int column, int chain) =>
        _faults.GetValueOrDefault((column, _options.By is null ? 0 : chain));

    /// <summary>The labels of the rows as they now stand; null where there are none, or they only count the rows.</summary>
    public TimeAxis? Axis(ChainedRows rows)
    {
        TimeAxis? axis = _places is null ? Time?.Axis(rows.Columns[^1]) : new TimeAxis("row", rows.Columns[^1], IsDate: false);
        bool isCount = _places is not null || Time is { IsRowNumber: true };
        return isCount && !rows.SkipsNumbers(rows.Columns[^1].Span) ? null : axis;
    }

    /// <summary>The chosen columns and then the times or places, if there are any.</summary>
    public ChainedRows Load(CancellationToken cancellation)
    {
        ReadRows(cancellation);
        _filter.CheckEachValueWasMet();
        if (_filter.HasConditions && _counted[0] + _dropped.Count == 0)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"{_source.Name} has no row that meets every {Mention.Where} at once. Leave one of them out."
            );
        }

        List<string> labels = _filter.Labels.Count == 0 ? [""] : _filter.Labels;
        var chains = new List<DataChain>();
        for (int chain = 0; chain < labels.Count; chain++)
        {
            if (_counted[chain] == 0 && _counted.AsSpan().ContainsAnyExcept(0))
            {
                // Each of its rows was dropped, which is warned of. It stays for now, to keep the chains' numbers.
                chains.Add(new DataChain(labels[chain], 0));
                continue;
            }

            if (_options.By is null || _counted[chain] == 0)
            {
                SeriesAssembly.CheckLength(_source.Name, labels[chain], _counted[chain], _options);
            }

            chains.Add(new DataChain(labels[chain], (int)(Math.Min(_counted[chain], _lastWanted) - _firstWanted + 1)));
        }

        IEnumerable<Memory<double>> columns = _series.Select(series => series.Values);
        columns = _lines is null ? columns : columns.Append(_lines.Values);
        if (Time is not null || _places is not null)
        {
            columns = columns.Append(Time?.Values ?? _places!.Values);
        }

        var rows = new ChainedRows([.. columns], chains);
        if (chains.Count > 1)
        {
            rows.Regroup(_chainOfRow);
        }

        chains.RemoveAll(chain => chain.Rows == 0);
        return rows;
    }

    public List<Warning> Warnings()
    {
        List<Warning> warnings = [.. _layout.Warnings, .. Notes];
        if (_source.EncodingIsGuessed && Chosen.Exists(series => !Ascii.IsValid(series.Name)))
        {
            warnings.Add(
                WarningKind.EncodingAssumed.Saying(
                    $"The file is not Unicode, so its names were read as windows-1252. "
                        + $"If they look wrong, name the code page with {Mention.Encoding}."
                )
            );
        }

        if (_dropped.Count > 0)
        {
            warnings.Add(Dropped(_dropped, _source));
        }

        if (_walker.WarmUpRows >= (_options.Rows?.First ?? 1))
        {
            warnings.Add(
                WarningKind.WarmUpIncluded.Saying(
                    $"A comment says that the sampler was still adapting in the first {_walker.WarmUpRows:N0} rows. "
                        + $"Unless a burn-in drops them, pass {Mention.Rows} {_walker.WarmUpRows + 1}: to leave them out."
                )
            );
        }

        _walker.AddWarnings(warnings);
        _filter.AddWarnings(warnings);
        Array.ForEach(_readers, reader => reader.AddWarnings(warnings));
        return warnings;
    }

    private void ReadRows(CancellationToken cancellation)
    {
        RowReader row = _source.Rows;
        double[] values = new double[_readers.Length];
        while (_walker.MoveNext(cancellation))
        {
            if (_walker.Gaps.Count > 0)
            {
                TakeBlankRows();
            }

            if (_filter.HasConditions && !_filter.Keeps(row))
            {
                _unmatched++;
                continue;
            }

            int chain = _filter.ChainOf(row);
            _passed[chain]++;
            long number = _counted[chain] + 1;
            if (number < _firstWanted || number > _lastWanted)
            {
                PassOver(row, chain, isBeforeRange: number < _firstWanted);
            }
            else if (TryReadValues(row, values, chain))
            {
                _counted[chain]++;
                Add(row, values, chain);
            }
        }
    }

    // A blank row has no labels, so it belongs to no chain and meets no condition.
    private void TakeBlankRows()
    {
        (long line, long count) = (_walker.Gaps.FirstLine, _walker.Gaps.Count);
        _walker.Gaps.Clear();
        if (_filter.HasConditions || _filter.ChainColumn is not null)
        {
            return;
        }

        _passed[0] += count;
        long before = Math.Max(0, _firstWanted - 1 - _counted[0]);
        bool isOutside = _counted[0] >= _lastWanted || (count <= before && _options.Missing != MissingValues.Drop);
        if (isOutside)
        {
            _counted[0] += count;
        }
        else
        {
            Drop(_options.Missing == MissingValues.Drop ? line : line + before, count, column: 0, cell: "");
        }
    }

    // A row outside the range may hold anything, but one that would be dropped has no number.
    private void PassOver(RowReader row, int chain, bool isBeforeRange)
    {
        if (isBeforeRange && _options.Missing == MissingValues.Drop && HasGap(row))
        {
            _dropped.Add(row.Line);
        }
        else
        {
            _counted[chain]++;
        }
    }

    private bool HasGap(RowReader row) => Array.Exists(_readers, reader => reader.IsGap(row));

    private void Add(RowReader row, double[] values, int chain)
    {
        int index = _series[0].Count;
        if (index == _mostRows)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{_source.Name} has more than the limit of {_mostRows:N0} "
                    + $"rows{(_mostRows < _options.MaxRows ? " for so many columns" : "")}. "
                    + $"Analyse a part of it with {Mention.Rows}, or aggregate it."
            );
        }

        for (int column = 0; column < values.Length; column++)
        {
            _series[column].Add(values[column]);
        }

        if (_filter.ChainColumn is not null)
        {
            _chainOfRow.Add((ushort)chain);
        }

        _lines?.Add(row.Line);
        _places?.Add(_passed[chain]);
        double step = Time?.Read(row) ?? 0;
        Suspicion?.Watch(row, index, step);
    }

    private bool TryReadValues(RowReader row, double[] values, int chain)
    {
        for (int column = 0; column < values.Length; column++)
        {
            if (_options.PartsSeries)
            {
                values[column] = ReadAlone(row, column, _options.By is null ? 0 : chain);
            }
            else if (!TryReadValue(row, column, out values[column]))
            {
                Drop(row.Line, 1, column, row[Chosen[column].Column.Index]);
                return false;
            }
        }

        return _walker.IsShort ? throw ShortRow(row) : true;
    }

    /// <returns>NaN for a gap or a bad cell.</returns>
    private double ReadAlone(RowReader row, int column, int label)
    {
        if (_faults.Count > 0 && _faults.ContainsKey((column, label)))
        {
            return double.NaN;
        }

        try
        {
            return TryReadValue(row, column, out double value) ? value : double.NaN;
        }
        catch (JabInputException fault) when (fault.Code != InputFault.Ambiguous)
        {
            _faults[(column, label)] = fault;
            return double.NaN;
        }
    }

    private bool TryReadValue(RowReader row, int column, out double value)
    {
        bool isPresent = _readers[column].TryRead(row, out value);
        if (isPresent && value <= 0 && _options.Transform is Transform.Log or Transform.LogReturn)
        {
            FileColumn place = Chosen[column].Column;
            throw _source.Problem(
                row.Line,
                place.Name,
                $"{CellText.Quote(row[place.Index])} has no logarithm. "
                    + $"{Mention.Transform} {OptionNames.Of(_options.Transform)} needs positive values; diff does not."
            );
        }

        return isPresent;
    }

    // The last line of a program that is still running is often cut short.
    private JabInputException ShortRow(RowReader row)
    {
        Wording orStop = "";
        if (_counted is [> 1 and long before] && !_options.Sort)
        {
            orStop = $", or stop before it with {Mention.Rows} {_firstWanted}:{before}";
        }

        return _source.Problem(
            row.Line,
            $"{row.Count} of the table's {_layout.Columns.Count} cells, so it is unclear which is missing. "
                + $"Write NA in its place{orStop}."
        );
    }

    private void Drop(long line, long rows, int column, ReadOnlySpan<char> cell)
    {
        if (_options.Missing != MissingValues.Drop)
        {
            string what = cell.IsEmpty
                ? (_source.IsSheet ? "the cell is empty" : "the value is missing")
                : $"{CellText.Quote(cell)} is a missing or infinite value";
            throw Gap(_source, line, Chosen[column].Column.Name, what);
        }

        _dropped.Add(line, rows);
    }
}
