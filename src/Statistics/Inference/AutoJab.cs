namespace JabCluster.Statistics;

/// <summary>The method that <c>auto</c> stands for: the cheapest that is likely to resolve the figures.</summary>
internal sealed class AutoJab(Resampler source, DeletionPlan deletions, int measures, CostModel costs)
{
    /// <summary>The fewest that a default smoothed JAB draws.</summary>
    public const long LeastSmoothedReplicates = 2000;

    // The JAB variance of a quantile falls with n, so past this a second's replicates leave it hundreds of times below the noise.
    private const int MostSimulatedBlocks = 100_000;

    // With fewer, a window may end up with no replicate at all.
    private const int LeastReusedReplicates = 100;

    // With fewer blocks in a resample, an inversion seldom converges, smoothing is biased, and plain counting resolves anyway.
    private const int LeastInvertedDraws = 8;
    private const int LeastSmoothedDraws = 20;

    // The variance that one replicate adds to a window's effect on a cdf is about this times (1/share − 1) for reuse,
    // and this times √(m/N) for coupling.
    private const double ReuseNoise = 0.25;
    private const double CoupledNoise = 0.35;

    // On normal data, K coupled replicates leave a tail quantile's JAB variance a relative error of this times b / √(K √(N/m)).
    private const double CoupledErrorOfQuantile = 5;
    private const double GoodEnoughError = 0.07;

    /// <summary>A model of one replicate's time over all slices, by a simulated method.</summary>
    public static double Seconds(Resampler source, JabMethod method, DeletionPlan deletions, int measures, CostModel costs)
    {
        bool isSmoothed = method == JabMethod.Smoothed;
        int slices = TallyPlan.SlicesFor(source, isSmoothed ? JabMethod.Coupled : method, deletions, costs);
        int collections = deletions.CollectionCount / slices;
        return slices
            * (
                isSmoothed
                    ? SmoothedPlan.Seconds((TableResampler)source, collections, measures, costs)
                    : TallyPlan.Seconds(source, method, collections, measures, costs)
            );
    }

    /// <param name="request">What was asked.</param>
    /// <param name="isAskedFor">Whether the request names the JAB.</param>
    /// <param name="declined">The last method that was tried and declined. They are tried in the order exact, smoothed.</param>
    /// <returns>Off if a JAB that nobody asked for would take too long.</returns>
    public JabMethod Choose(RunRequest request, bool isAskedFor, JabMethod? declined)
    {
        bool hasLaterMethods = costs.Rules >= PlanningRules.ResolvedJab;
        if (
            hasLaterMethods
            && declined is null
            && ExactMean.Suits(source.Statistic)
            && source.Layout.BlocksPerResample >= LeastInvertedDraws
        )
        {
            return JabMethod.Exact;
        }

        if (hasLaterMethods && declined != JabMethod.Smoothed && IsWorthSmoothing(request))
        {
            return JabMethod.Smoothed;
        }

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

    /// <summary>Plain counting has no bias, so it is preferred where it is precise enough.</summary>
    private bool IsWorthSmoothing(RunRequest request)
    {
        BlockLayout layout = source.Layout;
        if (
            source is not TableResampler
            || layout.BlocksPerResample < LeastSmoothedDraws
            || request.Replicates < SmoothedStep.LeastReplicates
        )
        {
            return false;
        }

        double replicates = request.Replicates ?? (costs.DefaultJob / Seconds(JabMethod.Coupled));
        double disjointWindows = (double)layout.BlockCount / deletions.DeletedBlocks;
        double plainError =
            CoupledErrorOfQuantile * layout.BlocksPerResample / Math.Sqrt(replicates * Math.Sqrt(disjointWindows));
        bool isAffordable =
            request.Precision is not null || LeastSmoothedReplicates * Seconds(JabMethod.Smoothed) < costs.QuickJab;
        return isAffordable && plainError > Math.Min(GoodEnoughError, request.Precision ?? 1);
    }

    /// <summary>The simulated method with less noise for a second's work.</summary>
    private JabMethod LessNoisy(long replicates)
    {
        double share = deletions.ReusedShare(source.Layout);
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
