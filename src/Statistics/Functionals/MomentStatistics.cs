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

    public static Functional Variance(DataColumn column) => OfMoments(column, 2, "variance", 2, (m, _) => Second(m));

    public static Functional StandardDeviation(DataColumn column) => OfMoments(column, 2, "sd", 1, (m, _) => Second(m).Sqrt());

    public static Functional Sharpe(DataColumn column) => OfMoments(column, 2, "sharpe", 0, (m, x) => (m[0] + (x.Offset / x.Scale)) / Second(m).Sqrt());

    public static Functional Skewness(DataColumn column) => OfMoments(column, 3, "skewness", 0, (m, _) =>
        (m[2] - (m[0] * m[1] * 3) + (m[0].Power(3) * 2)) / (Second(m) * Second(m).Sqrt()));

    public static Functional Kurtosis(DataColumn column) => OfMoments(column, 4, "excess-kurtosis", 0, (m, _) =>
        ((m[3] - (m[0] * m[2] * 4) + (m[0].Power(2) * m[1] * 6) - (m[0].Power(4) * 3)) / Second(m).Power(2)) - 3);

    /// <summary>Both ends of a pair share one mean and one variance, which keeps the autocorrelation within ±1 on every resample.</summary>
    public static Functional Serial(DataColumn column, int lag, bool isCorrelation)
    {
        (double[] x, _, double scale) = Standardized.Of(column);
        var builder = new SmoothBuilder(lag);
        int n = x.Length - lag;
        Term squaredMean = builder.Mean(n, t => (x[t] + x[t + lag]) / 2).Power(2);
        Term covariance = builder.Mean(n, t => x[t] * x[t + lag]) - squaredMean;
        return isCorrelation
            ? builder.Build(new Component($"autocorrelation:{lag}", 0, 1), covariance / (builder.Mean(n, t => ((x[t] * x[t]) + (x[t + lag] * x[t + lag])) / 2) - squaredMean))
            : builder.Build(new Component($"autocovariance:{lag}", 0, scale * scale), covariance);
    }

    public static Functional Joint(DataColumn first, DataColumn second, bool isCorrelation)
    {
        (double[] x, _, double xScale) = Standardized.Of(first);
        (double[] y, _, double yScale) = Standardized.Of(second);
        var builder = new SmoothBuilder();
        Term xMean = builder.Mean([.. x]), yMean = builder.Mean([.. y]);
        Term covariance = Product(x, y) - (xMean * yMean);
        return isCorrelation
            ? builder.Build(new Component("correlation", 0, 1), covariance / ((Product(x, x) - xMean.Power(2)) * (Product(y, y) - yMean.Power(2))).Sqrt())
            : builder.Build(new Component("covariance", 0, xScale * yScale), covariance);

        Term Product(double[] left, double[] right) => builder.Mean(x.Length, t => left[t] * right[t]);
    }

    public static Functional Ratio(DataColumn numerator, DataColumn denominator)
    {
        Standardized x = Standardized.Of(numerator), y = Standardized.Of(denominator);
        var builder = new SmoothBuilder();
        return builder.Build(new Component("ratio", 0, x.Scale / y.Scale), (builder.Mean(x.Values) + (x.Offset / x.Scale)) / (builder.Mean(y.Values) + (y.Offset / y.Scale)));
    }

    private static Term Second(Term[] moments) => moments[1] - moments[0].Power(2);

    /// <summary>A function of the first raw moments of the standardized column, in the column's units to the power <paramref name="dimension"/>.</summary>
    private static SmoothFunctional OfMoments(DataColumn column, int order, string name, int dimension, Func<Term[], Standardized, Term> value)
    {
        var x = Standardized.Of(column);
        var builder = new SmoothBuilder();
        double[] power = x.Values;
        var moments = new Term[order];
        for (int k = 0; k < order; k++)
        {
            moments[k] = builder.Mean([.. power]);
            power = k + 1 < order ? [.. power.Zip(x.Values, (left, right) => left * right)] : power;
        }

        return builder.Build(new Component(name, 0, Math.ScaleB(1, dimension * Math.ILogB(x.Scale))), value(moments, x));
    }
}
