namespace JabCluster.Statistics;

/// <summary>Evaluates the statistic on one resample after another, in buffers of its own.</summary>
internal sealed class ReplicateEvaluator(Resampler source, bool readsSeries)
{
    private readonly double[][] _influence = source.IsStudentized ? source.Statistic.NewInfluence() : [];

    private readonly ResidualTrend? _trend =
        source.Statistic is TrendFunctional trend && readsSeries && source.Layout.Scheme.Form != ResampleForm.Series
            ? new(trend, source.Layout.BlockLength)
            : null;

    public double[] Values { get; } = new double[source.Components];

    /// <summary>τ*²/n₁; zero unless studentized.</summary>
    public double[] Variances { get; } = new double[source.Components];

    public void Evaluate(Resample resample)
    {
        if (_trend is not null)
        {
            (Values[0], Variances[0]) = _trend.Of(resample, source.IsStudentized);
            return;
        }

        if (readsSeries)
        {
            source.Bound.Evaluate(resample.Series(source.Bound.Columns), Values);
            return;
        }

        ReadOnlySpan<double> weights = resample.Weights();
        source.Statistic.Evaluate(weights, Values);
        if (source.IsStudentized)
        {
            Studentize(weights, ((BlocksResample)resample).Blocks);
        }
    }

    /// <summary>Lahiri (2.2), over n₁.</summary>
    private void Studentize(ReadOnlySpan<double> weights, int[] blocks)
    {
        BlockLayout layout = source.Layout;
        source.Statistic.Influence(weights, _influence);
        for (int component = 0; component < _influence.Length; component++)
        {
            double squares = 0;
            foreach (int block in blocks)
            {
                double total = layout.Blocks.Total(_influence[component], block);
                squares += total * total;
            }

            Variances[component] = squares > 0 ? squares / layout.ResampleRows / layout.ResampleRows : 0;
        }
    }
}
