namespace JabCluster.Statistics;

/// <summary>An <see cref="OrderedStatistic"/> bound to its columns. Of chains, it is the mean of their values by rows.</summary>
internal sealed class OrderedRowsFunctional(
    string name,
    OrderedStatistic statistic,
    IReadOnlyList<DataColumn> columns,
    ChainSet chains
)
    : Functional(
        columns[0].Values.Length,
        0,
        [.. (statistic.Components ?? [name]).Select(component => new Component(component, 0, 1))]
    )
{
    public override Reads Reads => Reads.OrderedRows;

    public override InfluenceKind InfluenceKind => InfluenceKind.None;

    public override CustomTiming Timing { get; } = new(statistic, columns);

    public override double EvaluationSeconds(CostModel costs) =>
        statistic.CheckedSeconds(name, SampleSize) ?? (costs.CustomRow * SampleSize);

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        statistic.Evaluate(columns, weights, values);

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence) =>
        throw new NotSupportedException($"'{name}' has no influence values.");

    public override double TypicalInfluence(int component) => 0;

    public override double StretchSeconds(int length, CostModel costs) =>
        statistic.CheckedSeconds(name, length) ?? (costs.CustomRow * length);

    /// <summary>Only a stretch taken alone is a series.</summary>
    public override Action<int, double[]> StretchEvaluator(double outside, double[] change)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outside, 0);
        return (start, values) => statistic.Evaluate(Stretch(start..(start + change.Length)), values);
    }

    protected override double[] ValuesOnData()
    {
        double[] values = new double[Components.Count];
        if (chains.IsSingle)
        {
            statistic.Evaluate(columns, values);
            return values;
        }

        // A resample may be shorter than the data, and is cut in the same shares.
        ChainSet own = chains.ScaledTo(SampleSize);
        double[] ofChain = new double[values.Length];
        for (int chain = 0; chain < own.Count; chain++)
        {
            statistic.Evaluate(Stretch(own.RangeOf(chain)), ofChain);
            for (int component = 0; component < values.Length; component++)
            {
                values[component] += ofChain[component] * own.Lengths[chain] / SampleSize;
            }
        }

        return values;
    }

    private DataColumn[] Stretch(Range rows) => [.. columns.Select(column => new DataColumn(column.Name, column.Values[rows]))];
}
