namespace JabCluster.Statistics;

/// <summary>Collects the features of a smooth statistic while its formula is written in terms of their means.</summary>
internal sealed class SmoothBuilder(int lag = 0)
{
    private readonly List<double[]> _features = [];

    public ExpressionGraph Graph { get; } = new();

    /// <summary>The weighted mean of one value for each tuple. The array is taken over.</summary>
    public Term Mean(double[] feature)
    {
        (Term deviation, double level) = Add(feature);
        return deviation + level;
    }

    public Term Mean(int tuples, Func<int, double> feature) => Mean(Values(tuples, feature));

    /// <summary>
    /// A mean square less a squared mean. Its rounding error is that of the whole series' mean square, so it is added to that
    /// last, and a constant resample's variance comes out as exactly zero.
    /// </summary>
    public Term Variance(int tuples, Func<int, double> square, Term mean)
    {
        (Term deviation, double level) = Add(Values(tuples, square));
        return Graph.Constant(level) + (deviation - mean.Power(2));
    }

    public SmoothFunctional Build(Component component, Term value) => Build([component], [value]);

    public SmoothFunctional Build(IReadOnlyList<Component> components, IReadOnlyList<Term> values) =>
        new([.. _features], lag, components, new SmoothMap(values, _features.Count));

    private static double[] Values(int tuples, Func<int, double> feature)
    {
        double[] values = new double[tuples];
        for (int tuple = 0; tuple < tuples; tuple++)
        {
            values[tuple] = feature(tuple);
        }

        return values;
    }

    private (Term Deviation, double Level) Add(double[] feature)
    {
        Standardized standardized = Standardized.InPlace(feature);
        _features.Add(standardized.Values);
        return (Graph.Input(_features.Count - 1) * standardized.Scale, standardized.Offset);
    }
}
