namespace JabCluster.Statistics;

/// <summary>The built-in smooth statistics of one or two columns. Every moment has divisor n.</summary>
internal static class MomentStatistics
{
    public static Functional Mean(DataColumn column)
    {
        var x = Standardized.Of(column);
        var builder = new SmoothBuilder(x.Values.Length);
        return builder.Build(new Component("mean", x.Offset, x.Scale), builder.Mean(builder.Row(0, x), x.Values));
    }

    public static Functional Variance(DataColumn column) => OfMoments(column, "variance", 2, m => m.Second);

    public static Functional StandardDeviation(DataColumn column) => OfMoments(column, "sd", 1, m => m.Second.Sqrt());

    public static Functional Sharpe(DataColumn column) =>
        OfMoments(column, "sharpe", 0, m => (m.Mean + m.Level) / m.Second.Sqrt());

    /// <summary>The mean over the root mean square of the negative part. A gain counts as a loss of zero.</summary>
    public static Functional Sortino(DataColumn column)
    {
        double[] values = column.Values.ToArray();
        if (!Array.Exists(values, value => value < 0))
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"sortino divides by the size of the losses, but no row is below zero. "
                    + $"If the rows are prices, use {Mention.Transform.Set("log-return")}. "
                    + $"To count what falls short of a target as a loss, write sortino(x - 0.001)."
            );
        }

        // The rows are not centred, since rounding could then turn a zero into a loss.
        double scale = Standardized.PowerOfTwo(values.Max(Math.Abs));
        var builder = new SmoothBuilder(values.Length);
        Term x = builder.Row(new RowInput(0, 0, Scale: scale), Array.ConvertAll(values, value => value / scale));
        Term loss = (x.Apply(Operation.Abs) - x) * 0.5;
        return builder.Build(new Component("sortino", 0, 1), builder.Mean(x) / builder.Mean(loss * loss).Sqrt());
    }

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
        var series = Standardized.Of(column);
        ChainSet chains = column.Chains;
        var builder = new SmoothBuilder(chains.Shortened(lag).Total, lag);
        Term RowAt(int shift) =>
            builder.Row(new RowInput(0, shift, series.Offset, series.Scale), chains.AtTuples(series.Values, lag, shift));
        Term early = RowAt(0);
        Term late = RowAt(lag);
        Term mean = builder.Mean((early + late) * 0.5);
        Term covariance = builder.Mean(early * late) - mean.Power(2);
        if (!isCorrelation)
        {
            return builder.Build(new Component($"autocovariance:{lag}", 0, series.Scale * series.Scale), covariance);
        }

        Term variance = builder.Variance(((early * early) + (late * late)) * 0.5, mean);
        return builder.Build(new Component($"autocorrelation:{lag}", 0, 1, Link.Atanh), covariance / variance);
    }

    public static Functional Joint(DataColumn first, DataColumn second, bool isCorrelation)
    {
        var left = Standardized.Of(first);
        var right = Standardized.Of(second);
        var builder = new SmoothBuilder(left.Values.Length);
        Term x = builder.Row(0, left);
        Term y = builder.Row(1, right);
        Term xMean = builder.Mean(x);
        Term yMean = builder.Mean(y);
        Term covariance = builder.Mean(x * y) - (xMean * yMean);
        if (!isCorrelation)
        {
            return builder.Build(new Component("covariance", 0, left.Scale * right.Scale), covariance);
        }

        Term variances = builder.Variance(x * x, xMean) * builder.Variance(y * y, yMean);
        return builder.Build(new Component("correlation", 0, 1, Link.Atanh), covariance / variances.Sqrt());
    }

    public static Functional Ratio(DataColumn numerator, DataColumn denominator)
    {
        Standardized x = Standardized.Of(numerator),
            y = Standardized.Of(denominator);
        var builder = new SmoothBuilder(x.Values.Length);
        Term above = builder.Mean(builder.Row(0, x), x.Values) + (x.Offset / x.Scale);
        Term below = builder.Mean(builder.Row(1, y), y.Values) + (y.Offset / y.Scale);
        return builder.Build(new Component("ratio", 0, x.Scale / y.Scale), builder.Divide(above, below));
    }

    /// <summary>
    /// A function of the standardized column's moments, in the column's units to the power <paramref name="dimension"/>.
    /// </summary>
    private static SmoothFunctional OfMoments(DataColumn column, string name, int dimension, Func<Moments, Term> value)
    {
        var series = Standardized.Of(column);
        var builder = new SmoothBuilder(series.Values.Length);
        Term x = builder.Row(0, series);
        Term mean = builder.Mean(x);
        Term Raw(int order) => builder.Mean(order == 4 ? x * x * x * x : x * x * x);
        var moments = new Moments(series.Offset / series.Scale, mean, builder.Variance(x * x, mean), Raw);

        // Of these statistics, those that have units are spreads, and so positive.
        Link link = dimension > 0 ? Link.Log : Link.Identity;
        return builder.Build(new Component(name, 0, Math.ScaleB(1, dimension * Math.ILogB(series.Scale)), link), value(moments));
    }

    /// <param name="Level">What centring took off the column.</param>
    /// <param name="Mean">The mean.</param>
    /// <param name="Second">The variance.</param>
    /// <param name="Raw">Adds the third or fourth raw moment as a feature.</param>
    private sealed record Moments(double Level, Term Mean, Term Second, Func<int, Term> Raw);
}
