namespace JabCluster.Statistics;

/// <summary>The series of an <see cref="EachRequest"/>, each as a data set of its own that shares the values.</summary>
internal sealed class SeriesList
{
    private readonly DataSet _data;
    private readonly IReadOnlyList<DataColumn> _columns;
    private readonly int[] _starts;

    public SeriesList(EachRequest request, DataSet data)
    {
        _data = data;
        _columns = new ColumnFinder(data.Columns).Chosen(request.Columns);
        Series = IsStacked
            ? data.Series
            : [.. _columns.Select(column => new DataSeries(column.Name, data.Rows) { Chains = data.Chains })];

        _starts = new int[Series.Count];
        for (int series = 1; IsStacked && series < Series.Count; series++)
        {
            _starts[series] = _starts[series - 1] + Series[series - 1].Rows;
        }
    }

    public IReadOnlyList<DataSeries> Series { get; }

    private bool IsStacked => _data.Series.Count > 0;

    /// <exception cref="JabInputException">The series could not be read.</exception>
    public DataSet DataOf(int index)
    {
        DataSeries series = Series[index];
        if (series.Error is not null)
        {
            throw new JabInputException(InputFault.UnsuitableData, $"{series.Error}");
        }

        var rows = new Range(_starts[index], _starts[index] + series.Rows);
        DataColumn[] columns =
            IsStacked && _columns.Count > 1
                ? [.. _columns.Select(column => new DataColumn(column.Name, column.Values[rows]))]
                : [new DataColumn(series.Name, _columns[IsStacked ? 0 : index].Values[rows])];
        TimeAxis? time = _data.Time is null ? null : _data.Time with { Values = _data.Time.Values[rows] };
        return new DataSet(columns, series.Warnings, time).WithChains(series.Chains);
    }
}
