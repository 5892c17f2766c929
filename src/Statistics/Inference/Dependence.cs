namespace JabCluster.Statistics;

/// <summary>How much information a component's influence values hold.</summary>
/// <param name="SampleSize">n.</param>
/// <param name="AutocorrelationTime">Their long-run variance over their variance: how many rows count as one.</param>
/// <param name="CautiousTime">The same, by a model on the persistent side.</param>
internal sealed record Dependence(int SampleSize, double AutocorrelationTime, double CautiousTime)
{
    /// <summary>A longer series is fitted through the means of this many batches, which keep its long-run variance.</summary>
    public const int MostFittedRows = 2048;

    // A model needs a few rows for each coefficient.
    public const int LeastRows = 8;

    /// <summary>How many independent rows would give the same error.</summary>
    public double EffectiveSize => SampleSize / AutocorrelationTime;

    public double CautiousSize => SampleSize / CautiousTime;

    /// <returns>Null where there are too few values, or none differs.</returns>
    public static Dependence? Of(double[] centred)
    {
        int n = centred.Length;
        double variance = Sums.Dot(centred, centred) / n;
        if (n < LeastRows || !double.IsNormal(variance))
        {
            return null;
        }

        double[] batches = BatchMeans(centred, out int batchLength);
        double sd = ModelSource.ToUnitVariance(batches);
        if (!(sd > 0))
        {
            return null;
        }

        var fit = new ArmaFit(batches);
        double TimeOf(Arma model) => Math.Clamp(model.AutocorrelationTime * batchLength * sd * sd / variance, 1.0 / n, n);
        return new Dependence(n, TimeOf(fit.Best), TimeOf(fit.Cautious));
    }

    /// <summary>At most <see cref="MostFittedRows"/> means of equal batches. The few rows left over are left out.</summary>
    public static double[] BatchMeans(double[] values, out int batchLength)
    {
        batchLength = ((values.Length - 1) / MostFittedRows) + 1;
        return EvenBlocks.Disjoint(values.Length, batchLength).Means(values);
    }
}
