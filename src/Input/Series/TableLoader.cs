using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Reads the chosen columns of a table in one pass, keeping nothing else.</summary>
internal sealed class TableLoader
{
    private readonly TableSource _source;
    private readonly TableLayout _layout;
    private readonly ReadOptions _options;
    private readonly List<ChosenColumn> _chosen;
    private readonly NumberColumn[] _readers;
    private readonly GrowingArray[] _series;
    private readonly TimeColumn? _time;
    private readonly bool _timeHasFinerColumn;
    private readonly TableWalker _walker;
    private readonly LineTally _dropped = new();

    public TableLoader(TableSource source, TableLayout layout, List<ChosenColumn> chosen, FileColumn? time, ReadOptions options)
    {
        (_source, _layout, _options) = (source, layout, options);
        _chosen = [.. chosen.Distinct()];
        long expected = Math.Min(source.ExpectedRows, options.MaxRows);
        _readers = [.. _chosen.Select(series => new NumberColumn(source, layout, series.Column, options))];
        _series = [.. _chosen.Select(_ => new GrowingArray(expected))];
        _time = time is null ? null : new TimeColumn(source, layout, time, expected);
        _timeHasFinerColumn =
            time is not null
            && layout.Columns.Exists(column =>
                column != time && (column.IsCalendarPart || ColumnChoice.SameName(column.Name, "time"))
            );
        _walker = new TableWalker(source, layout, hasTime: layout.Columns.Exists(column => column.IsTime));
    }

    public DataSet Load(CancellationToken cancellation)
    {
        ReadRows(cancellation);
        int least = _options.Transform is Transform.Diff or Transform.LogReturn ? 2 : 1;
        if (_series[0].Count < least)
        {
            string what =
                _series[0].Count == 0
                    ? "no row with a number in every chosen column"
                    : "one row, so there are no changes to analyse";
            throw new JabInputException(InputFault.UnsuitableData, $"{_source.Name} has {what}.");
        }

        List<Warning> warnings = Warnings();
        var series = new Memory<double>[_series.Length];
        for (int column = 0; column < series.Length; column++)
        {
            series[column] = _series[column].Values;
            ValueChecks.Check(_chosen[column].Name, series[column].Span, warnings);
        }

        TimeAxis? time = RowOrder.Settle(_source.Name, _time, _timeHasFinerColumn, series, _options, warnings);
        var columns = new List<DataColumn>();
        for (int column = 0; column < series.Length; column++)
        {
            if (_options.Transform != Transform.None)
            {
                warnings.Add(Transforms.Note(_options.Transform, _chosen[column].Name, series[column].Span));
            }

            columns.Add(new DataColumn(_chosen[column].Name, Transforms.Apply(_options.Transform, series[column])));
        }

        return new DataSet(
            columns,
            warnings,
            time is null ? null : time with { Values = time.Values[^columns[0].Values.Length..] }
        );
    }

    private void ReadRows(CancellationToken cancellation)
    {
        RowReader row = _source.Rows;
        double[] values = new double[_readers.Length];
        long mostLines = _layout.Body[0].Line + (3L * _options.MaxRows) + Limits.SampleRows;
        while (_walker.MoveNext(mostLines, cancellation))
        {
            if (_walker.Gaps.Count > 0)
            {
                Drop(_walker.Gaps.FirstLine, _walker.Gaps.Count, column: 0, cell: "");
                _walker.Gaps.Clear();
            }

            if (!TryReadValues(row, values))
            {
                continue;
            }

            if (_series[0].Count == _options.MaxRows)
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"{_source.Name} has more than the limit of {_options.MaxRows:N0} rows. "
                        + $"Analyse a part of it, or aggregate it."
                );
            }

            for (int column = 0; column < values.Length; column++)
            {
                _series[column].Add(values[column]);
            }

            _time?.Read(row);
        }
    }

    private bool TryReadValues(RowReader row, double[] values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            FileColumn place = _chosen[column].Column;
            if (!_readers[column].TryRead(row, out values[column]))
            {
                Drop(row.Line, 1, column, row[place.Index]);
                return false;
            }

            if (values[column] <= 0 && _options.Transform is Transform.Log or Transform.LogReturn)
            {
                throw _source.Problem(
                    row.Line,
                    place.Name,
                    $"{CellText.Quote(row[place.Index])} has no logarithm. "
                        + $"{Mention.Transform} {OptionNames.Of(_options.Transform)} needs positive values; diff does not."
                );
            }
        }

        return _walker.IsShort
            ? throw _source.Problem(
                row.Line,
                $"{row.Count} of the table's {_layout.Columns.Count} cells, so it is unclear which is missing. "
                    + $"Write NA in its place."
            )
            : true;
    }

    private void Drop(long line, long rows, int column, ReadOnlySpan<char> cell)
    {
        if (_options.Missing != MissingValues.Drop)
        {
            string what = cell.IsEmpty
                ? (_source.IsSheet ? "the cell is empty or holds an error" : "the value is missing")
                : $"{CellText.Quote(cell)} is a missing or infinite value";
            throw _source.Problem(
                line,
                _chosen[column].Column.Name,
                $"{what}. Closing a gap changes a series' dependence: fill it in, or pass {Mention.Missing.Set("drop")}."
            );
        }

        _dropped.Add(line, rows);
    }

    private List<Warning> Warnings()
    {
        List<Warning> warnings = [.. _layout.Warnings];
        if (_source.EncodingIsGuessed && _chosen.Exists(series => !Ascii.IsValid(series.Name)))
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
            warnings.Add(
                WarningKind.MissingDropped.Saying(
                    $"Dropped for a missing value: {_dropped.Describe(_source)}. "
                        + $"Rows on either side of a gap now count as neighbours, which changes the series' dependence."
                )
            );
        }

        _walker.AddWarnings(warnings);
        Array.ForEach(_readers, reader => reader.AddWarnings(warnings));
        return warnings;
    }
}
