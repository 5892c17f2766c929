namespace JabCluster.Statistics;

/// <summary>A <see cref="CustomStatistic"/> bound to its columns.</summary>
internal sealed class CustomFunctional(string name, CustomStatistic statistic, IReadOnlyList<DataColumn> columns)
    : Functional(
        columns[0].Chains.Shortened(statistic.Lag).Total,
        statistic.Lag,
        [.. (statistic.Components ?? [name]).Select(component => new Component(component, 0, 1))]
    )
{
    // A numerical derivative evaluates the statistic twice for every tuple.
    private const int MostNumericalTuples = 20_000;

    private readonly ChainSet _rows = columns[0].Chains;

    public override InfluenceKind InfluenceKind => statistic.HasInfluence ? InfluenceKind.Formula : InfluenceKind.Numerical;

    public override CustomTiming Timing { get; } = new(statistic, columns);

    public override double EvaluationSeconds(CostModel costs) =>
        statistic.CheckedSeconds(name, SampleSize) ?? (costs.CustomRow * SampleSize);

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        statistic.Evaluate(columns, OnAllTuples(weights), values);

    public override double TypicalInfluence(int component) => 0;

    public override void RequireInfluence()
    {
        if (!statistic.HasInfluence && SampleSize > MostNumericalTuples)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"'{name}' has no influence function, and a numerical one is limited to {MostNumericalTuples:N0} rows. "
                    + $"Give a block length and a percentile, basic or normal interval, or override Influence."
            );
        }
    }

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        if (!statistic.HasInfluence)
        {
            Differentiate(weights, influence);
        }

        for (int component = 0; component < influence.Length; component++)
        {
            if (statistic.HasInfluence)
            {
                OwnInfluence(weights, component, influence[component]);
            }

            CentreInfluence(weights, influence[component]);
        }
    }

    /// <summary>
    /// The user's code knows no chains, so a tuple that would cross from one to the next is there with no weight.
    /// </summary>
    private ReadOnlySpan<double> OnAllTuples(ReadOnlySpan<double> weights)
    {
        if (weights.Length == _rows.Total - Lag)
        {
            return weights;
        }

        double[] all = new double[_rows.Total - Lag];
        for (int chain = 0; chain < _rows.Count; chain++)
        {
            weights
                .Slice(_rows.StartOf(chain) - (chain * Lag), _rows.Lengths[chain] - Lag)
                .CopyTo(all.AsSpan(_rows.StartOf(chain)));
        }

        return all;
    }

    private void OwnInfluence(ReadOnlySpan<double> weights, int component, double[] influence)
    {
        ReadOnlySpan<double> all = OnAllTuples(weights);
        if (all.Length == weights.Length)
        {
            statistic.Influence(columns, weights, component, influence);
            return;
        }

        double[] everywhere = new double[all.Length];
        statistic.Influence(columns, all, component, everywhere);
        _rows.AtTuples(everywhere, Lag, 0).CopyTo(influence);
    }

    /// <summary>
    /// Central differences of half a tuple's weight: wide enough that a statistic with jumps shows which way each tuple pulls.
    /// </summary>
    private void Differentiate(ReadOnlySpan<double> weights, double[][] influence)
    {
        RequireInfluence();
        double total = Sums.Total(weights),
            step = 0.5 * total / SampleSize;
        double[] moved = weights.ToArray();
        for (int tuple = 0; tuple < SampleSize; tuple++)
        {
            double least = Math.Max(0, weights[tuple] - step),
                most = weights[tuple] + step;
            moved[tuple] = most;
            double[] above = ValuesAt(moved);
            moved[tuple] = least;
            double[] below = ValuesAt(moved);
            moved[tuple] = weights[tuple];
            for (int component = 0; component < influence.Length; component++)
            {
                double slope = total * (above[component] - below[component]) / (most - least);
                influence[component][tuple] = double.IsFinite(slope)
                    ? slope
                    : throw new JabInputException(
                        InputFault.UnsuitableData,
                        $"'{name}' has no value when the weight of row {tuple + 1} changes, "
                            + $"so its influence values cannot be found."
                    );
            }
        }
    }
}
