namespace JabCluster.Statistics;

/// <summary>The built-in smooth statistics of one or two columns. Every moment has divisor n.</summary>
internal static class MomentStatistics
{
    public static Functional Mean(DataColumn column)
    {
        var x = Standardized.Of(column);
        var builder = new SmoothBuilder();
        return builder.Build(new Component("mean", x.Offset, x.Scale), builder.Mean(x.Values));
    }

    public static Functional Variance(DataColumn column) => OfMoments(column, "variance", 2, m => m.Second);

    public static Functional StandardDeviation(DataColumn column) => OfMoments(column, "sd", 1, m => m.Second.Sqrt());

    public static Functional Sharpe(DataColumn column) =>
        OfMoments(column, "sharpe", 0, m => (m.Mean + m.Level) / m.Second.Sqrt());

    public static Functional Skewness(DataColumn column) =>
        OfMoments(column, "skewness", 0, m =>
            (m.Raw(3) - (m.Mean * m.Second * 3) - m.Mean.Power(3)) / (m.Second * m.Second.Sqrt())
        );

    public static Functional Kurtosis(DataColumn column) =>
        OfMoments(column, "excess-kurtosis", 0, m =>
            ((m.Raw(4) - (m.Mean * m.Raw(3) * 4) + (m.Mean.Power(2) * m.Second * 6) + (m.Mean.Power(4) * 3)) / m.Second.Power(2))
            - 3
        );

    /// <summary>
    /// Both ends of a pair share one mean and one variance, which keeps the autocorrelation within ±1 on every resample.
    /// </summary>
    public static Functional Serial(DataColumn column, int lag, bool isCorrelation)
    {
        (double[] x, _, double scale) = Standardized.Of(column);
        var builder = new SmoothBuilder(lag);
        int n = x.Length - lag;
        Term mean = builder.Mean(n, t => (x[t] + x[t + lag]) / 2);
        Term covariance = builder.Mean(n, t => x[t] * x[t + lag]) - mean.Power(2);
        return isCorrelation
            ? builder.Build(
                new Component($"autocorrelation:{lag}", 0, 1),
                covariance / builder.Variance(n, t => ((x[t] * x[t]) + (x[t + lag] * x[t + lag])) / 2, mean)
            )
            : builder.Build(new Component($"autocovariance:{lag}", 0, scale * scale), covariance);
    }

    public static Functional Joint(DataColumn first, DataColumn second, bool isCorrelation)
    {
        (double[] x, _, double xScale) = Standardized.Of(first);
        (double[] y, _, double yScale) = Standardized.Of(second);
        var builder = new SmoothBuilder();
        Term xMean = builder.Mean([.. x]),
            yMean = builder.Mean([.. y]);
        Term covariance = builder.Mean(x.Length, t => x[t] * y[t]) - (xMean * yMean);
        return isCorrelation
            ? builder.Build(
                new Component("correlation", 0, 1),
                covariance
                    / (
                        builder.Variance(x.Length, t => x[t] * x[t], xMean) * builder.Variance(x.Length, t => y[t] * y[t], yMean)
                    ).Sqrt()
            )
            : builder.Build(new Component("covariance", 0, xScale * yScale), covariance);
    }

    public static Functional Ratio(DataColumn numerator, DataColumn denominator)
    {
        Standardized x = Standardized.Of(numerator),
            y = Standardized.Of(denominator);
        var builder = new SmoothBuilder();
        return builder.Build(
            new Component("ratio", 0, x.Scale / y.Scale),
            (builder.Mean(x.Values) + (x.Offset / x.Scale)) / (builder.Mean(y.Values) + (y.Offset / y.Scale))
        );
    }

    /// <summary>
    /// A function of the standardized column's moments, in the column's units to the power <paramref name="dimension"/>.
    /// </summary>
    private static SmoothFunctional OfMoments(DataColumn column, string name, int dimension, Func<Moments, Term> value)
    {
        (double[] x, double offset, double scale) = Standardized.Of(column);
        var builder = new SmoothBuilder();
        Term mean = builder.Mean([.. x]);
        Term Raw(int order) => builder.Mean(x.Length, t => x[t] * x[t] * x[t] * (order == 4 ? x[t] : 1));
        var moments = new Moments(offset / scale, mean, builder.Variance(x.Length, t => x[t] * x[t], mean), Raw);
        return builder.Build(new Component(name, 0, Math.ScaleB(1, dimension * Math.ILogB(scale))), value(moments));
    }

    /// <param name="Level">What centring took off the column.</param>
    /// <param name="Mean">The mean.</param>
    /// <param name="Second">The variance.</param>
    /// <param name="Raw">Adds the third or fourth raw moment as a feature.</param>
    private sealed record Moments(double Level, Term Mean, Term Second, Func<int, Term> Raw);
}
