using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>How much information a component's influence values hold.</summary>
/// <param name="SampleSize">n.</param>
/// <param name="AutocorrelationTime">Their long-run variance over their variance: how many rows count as one.</param>
/// <param name="CautiousTime">The same, by a model on the persistent side.</param>
internal sealed record Dependence(int SampleSize, double AutocorrelationTime, double CautiousTime)
{
    /// <summary>A longer series is fitted through the means of this many batches, which keep its long-run variance.</summary>
    public const int MostFittedRows = 2048;

    private const int MostFinerRows = 8 * MostFittedRows;
    private const double QuickBatches = 4;
    private const double MostRefinement = 0.3;

    // A model needs a few rows for each coefficient.
    public const int LeastRows = 8;

    /// <summary>How many independent rows would give the same error.</summary>
    public double EffectiveSize => SampleSize / AutocorrelationTime;

    public double CautiousSize => SampleSize / CautiousTime;

    public int Chains { get; private init; } = 1;

    /// <summary>Whether the chains' means lie farther apart than the dependence within them explains.</summary>
    public bool ChainsDiffer { get; private init; }

    /// <returns>Null where there are too few values, or none differs.</returns>
    public static Dependence? Of(double[] centred, ChainSet chains)
    {
        int n = centred.Length;
        double variance = Sums.Dot(centred, centred) / n;
        if (n < LeastRows || !double.IsNormal(variance))
        {
            return null;
        }

        // A chain is worth one row at the least.
        double longestTime = chains.Lengths.Sum(rows => (double)rows * rows) / n;
        Dependence From(double best, double cautious) => new(n, TimeOf(best), TimeOf(cautious)) { Chains = chains.Count };
        double TimeOf(double longRunVariance) =>
            Math.Clamp(longRunVariance / variance, 1.0 / n, chains.IsSingle ? n : longestTime);

        if (!chains.IsSingle && VarianceBetween(centred, chains) is double between && IsBeyondChance(between, centred, chains))
        {
            return From(between, between) with { ChainsDiffer = true };
        }

        if (LongRunVariances(centred, chains) is not var (best, cautious))
        {
            return null;
        }

        // Batches longer than the dependence waste what the rows know of it. Shorter ones may overlook a faint slow part,
        // so they only refine an answer that they agree with.
        bool isQuick = n > MostFittedRows && n / TimeOf(best) > MostFittedRows / QuickBatches;
        if (
            isQuick
            && LongRunVariances(centred, chains, MostFinerRows)?.Best is double finer
            && Math.Abs(Math.Log(finer / best)) < MostRefinement
        )
        {
            best = finer;
        }

        return From(best, cautious);
    }

    /// <summary>
    /// About <see cref="MostFittedRows"/> means of equal batches, or one for each chain. The rows left over are left out.
    /// </summary>
    public static DataColumn BatchMeans(double[] values, ChainSet chains, out int batchLength, int most = MostFittedRows)
    {
        int length = batchLength = Math.Min(((values.Length - 1) / most) + 1, chains.TypicalLength());
        double[][] means =
        [
            .. chains
                .Ranges.Select((rows, chain) => EvenBlocks.Disjoint(chains.Lengths[chain], length).Means(values.AsSpan(rows)))
                .Where(ofChain => ofChain.Length > 0),
        ];
        double[] all = [.. means.SelectMany(ofChain => ofChain)];
        return new DataColumn("batches", all) { BoundChains = new ChainSet(means.Select(ofChain => ofChain.Length)) };
    }

    private static (double Best, double Cautious)? LongRunVariances(
        double[] centred,
        ChainSet chains,
        int mostBatches = MostFittedRows
    )
    {
        DataColumn means = BatchMeans(centred, chains, out int batchLength, mostBatches);
        double[] batches = means.Values.ToArray();
        double sd = ModelSource.ToUnitVariance(batches);
        if (!(sd > 0))
        {
            return null;
        }

        var fit = new ArmaFit(batches, means.Chains);
        double best = chains.IsSingle
            ? fit.Best.AutocorrelationTime
            : fit.Best.AutocorrelationTimeWithin(means.Chains.TypicalLength());
        return (best * batchLength * sd * sd, fit.Cautious.AutocorrelationTime * batchLength * sd * sd);
    }

    /// <summary>The long-run variance as the chains' means alone show it, whatever the dependence within each.</summary>
    private static double VarianceBetween(double[] centred, ChainSet chains) =>
        chains.Ranges.Select((rows, chain) => Math.Pow(Sums.Total(centred.AsSpan(rows)), 2) / chains.Lengths[chain]).Sum()
        / (chains.Count - 1);

    private static bool IsBeyondChance(double between, double[] centred, ChainSet chains)
    {
        const double Chance = 0.001;
        double[] within = [.. centred];
        foreach (Range rows in chains.Ranges)
        {
            Sums.Centre(within.AsSpan(rows));
        }

        double explained = LongRunVariances(within, chains)?.Cautious ?? 0;
        int freedom = chains.Count - 1;
        return !(explained > 0) || ChiSquared.CDF(freedom, freedom * between / explained) > 1 - Chance;
    }
}
