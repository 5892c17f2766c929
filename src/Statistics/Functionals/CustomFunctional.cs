namespace JabCluster.Statistics;

/// <summary>A <see cref="CustomStatistic"/> bound to its columns.</summary>
internal sealed class CustomFunctional(string name, CustomStatistic statistic, IReadOnlyList<DataColumn> columns)
    : Functional(
        columns[0].Values.Length - statistic.Lag,
        statistic.Lag,
        [.. (statistic.Components ?? [name]).Select(component => new Component(component, 0, 1))]
    )
{
    // A numerical derivative evaluates the statistic twice for every tuple.
    private const int MostNumericalTuples = 20_000;

    public override InfluenceKind InfluenceKind => statistic.HasInfluence ? InfluenceKind.Formula : InfluenceKind.Numerical;

    public override CustomTiming Timing { get; } = new(statistic, columns);

    public override double EvaluationSeconds(CostModel costs) =>
        statistic.CheckedSeconds(name, SampleSize) ?? (costs.CustomRow * SampleSize);

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        statistic.Evaluate(columns, weights, values);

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
                statistic.Influence(columns, weights, component, influence[component]);
            }

            CentreInfluence(weights, influence[component]);
        }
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
