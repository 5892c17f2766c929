namespace JabCluster.Statistics;

/// <summary>The method that <c>auto</c> stands for.</summary>
internal sealed class AutoJab(Resampler source, DeletionPlan deletions, int measures, CostModel costs)
{
    // The JAB variance of a quantile falls with n, so past this a second's replicates leave it hundreds of times below the noise.
    private const int MostSimulatedBlocks = 100_000;

    // With fewer, a window may end up with no replicate at all.
    private const int LeastReusedReplicates = 100;

    // The variance that one replicate adds to a window's effect on a cdf is about this times (1/share − 1) for reuse,
    // and this times √(m/N) for coupling.
    private const double ReuseNoise = 0.25;
    private const double CoupledNoise = 0.35;

    /// <summary>The share of replicates that miss a window.</summary>
    public static double ReusedShare(BlockLayout layout, int deleted) =>
        Math.Pow(1 - ((double)deleted / layout.BlockCount), layout.BlocksPerResample);

    /// <summary>A model of one replicate's time over all slices, by a simulated method.</summary>
    public static double Seconds(Resampler source, JabMethod method, DeletionPlan deletions, int measures, CostModel costs)
    {
        int slices = TallyPlan.SlicesFor(source, method, deletions, costs);
        return slices * TallyPlan.Seconds(source, method, deletions.CollectionCount / slices, measures, costs);
    }

    /// <returns>Off if a JAB that nobody asked for would take too long.</returns>
    public JabMethod Choose(RunRequest request, bool isAskedFor)
    {
        JabMethod simulated = LessNoisy(request.Replicates ?? Bootstrap.LeastDefaultReplicates);
        double leastSeconds = Bootstrap.LeastDefaultReplicates * Seconds(simulated);
        bool isQuick = leastSeconds < costs.QuickJab && source.Layout.BlockCount <= MostSimulatedBlocks;
        if (isQuick || request.Precision is not null)
        {
            return simulated;
        }

        if (Edgeworth.Suits(source.Statistic))
        {
            return JabMethod.Edgeworth;
        }

        return leastSeconds < costs.BearableJab || isAskedFor ? simulated : JabMethod.Off;
    }

    /// <summary>The simulated method with less noise for a second's work.</summary>
    private JabMethod LessNoisy(long replicates)
    {
        double share = ReusedShare(source.Layout, deletions.DeletedBlocks);
        if (share * replicates < LeastReusedReplicates)
        {
            return JabMethod.Coupled;
        }

        double reuseNoise = ReuseNoise * ((1 / share) - 1);
        double coupledNoise = CoupledNoise * Math.Sqrt((double)deletions.DeletedBlocks / source.Layout.BlockCount);
        return reuseNoise * Seconds(JabMethod.Reuse) < coupledNoise * Seconds(JabMethod.Coupled)
            ? JabMethod.Reuse
            : JabMethod.Coupled;
    }

    private double Seconds(JabMethod method) => Seconds(source, method, deletions, measures, costs);
}
