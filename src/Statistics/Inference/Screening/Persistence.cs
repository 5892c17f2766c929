namespace JabCluster.Statistics;

/// <summary>Rough allowances for dependence, with which the checks tell a fault from chance.</summary>
internal static class Persistence
{
    // A slow part under noise hides in a short chain. This over the root of its rows is added to the time.
    private const double HiddenTime = 15;

    /// <summary>The autocorrelation time of a first-order autoregression on the persistent side, and at least 1.</summary>
    /// <param name="seen">The first autocorrelation about each chain's own mean.</param>
    /// <param name="chainRows">The rows behind one mean.</param>
    /// <param name="rows">The rows in all.</param>
    public static double CautiousTime(double seen, double chainRows, double rows)
    {
        // Estimating the mean lowers the autocorrelation ρ by (1 + 3ρ)/n (Kendall 1954). One standard error is added too.
        double lifted = seen + ((1 + (3 * seen)) / chainRows) + Math.Sqrt(Math.Max(0, 1 - (seen * seen)) / rows);
        double autocorrelation = Math.Clamp(lifted, 0, 1 - (1 / chainRows));
        return ((1 + autocorrelation) / (1 - autocorrelation)) + (HiddenTime / Math.Sqrt(chainRows));
    }

    /// <summary>The variance of a mean of consecutive rows over that of one: right for one row and for many.</summary>
    public static double VarianceOfMean(double time, double rows) => time / (rows + time - 1);

    /// <summary>A thorough model of one chain, which also finds a slow part under noise.</summary>
    public static Dependence? Of(ReadOnlySpan<double> chain)
    {
        double[] centred = chain.ToArray();
        Sums.Centre(centred);
        return Dependence.Of(centred, ChainSet.One(centred.Length));
    }
}
