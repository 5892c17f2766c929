using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>Lays series end to end, in which NaN marks a gap.</summary>
/// <param name="first">The first series' columns, which name them all.</param>
/// <param name="time">The times of the rows that the series are cut from.</param>
internal sealed class SeriesStack(DataColumn[] first, TimeAxis? time)
{
    private readonly List<double>[] _columns = Array.ConvertAll(first, _ => new List<double>());
    private readonly List<double> _times = [];
    private readonly List<DataSeries> _series = [];

    public void Add(string name, DataColumn[] columns, Range rows)
    {
        (int origin, int length) = rows.GetOffsetAndLength(columns[0].Values.Length);
        bool[] isGap =
        [
            .. Enumerable
                .Range(origin, length)
                .Select(row => Array.Exists(columns, column => !double.IsFinite(column.Values.Span[row]))),
        ];
        int start = Array.IndexOf(isGap, false);
        int end = Array.LastIndexOf(isGap, false) + 1;
        int gap = start < 0 ? 0 : Array.IndexOf(isGap, true, start, end - start);
        if (gap >= 0)
        {
            string fault =
                start < 0
                    ? "has no values."
                    : $"has a gap in row {gap + 1}. Closing a gap changes a series' dependence: fill it in, or drop the row.";
            _series.Add(new DataSeries(name, 0) { Error = $"'{name}' {fault}" });
            return;
        }

        Range kept = (origin + start)..(origin + end);
        foreach ((List<double> stacked, DataColumn column) in _columns.Zip(columns))
        {
            stacked.AddRange(column.Values.Span[kept]);
        }

        _times.AddRange(time is null ? [] : time.Values.Span[kept]);
        Warning trimmed = WarningKind.EndsTrimmed.Saying(
            $"The series starts late or ends early, so {length - (end - start):N0} rows have no value for it."
        );
        _series.Add(new DataSeries(name, end - start) { Warnings = end - start < length ? [trimmed] : [] });
    }

    public DataSet ToDataSet(Warning[] warnings)
    {
        if (_columns[0].Count == 0)
        {
            throw new JabInputException(InputFault.UnsuitableData, $"No series can be used. {_series[0].Error}");
        }

        DataColumn[] columns = [.. first.Zip(_columns, (column, values) => new DataColumn(column.Name, values.ToArray()))];
        return new DataSet(columns, warnings, time is null ? null : time with { Values = _times.ToArray() }).WithSeries(_series);
    }
}
