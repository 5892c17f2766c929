using JabCluster.Statistics.Campaigns;

namespace JabCluster.Statistics.Jobs;

/// <summary>The most memory that a job holds at once, worked out from its request before anything is allocated.</summary>
/// <param name="SharedBytes">
/// The data, the plan, a round's tables, the coordinator's state with its checkpoint, and the result with its JSON.
/// </param>
/// <param name="BytesPerThread">What each running shard adds, with the tallies that may wait behind it.</param>
internal readonly record struct MemoryNeed(long SharedBytes, long BytesPerThread)
{
    // The request, the workflow and all else that has no size to speak of.
    private const double SmallThings = 1 << 20;

    // For the objects around the arrays, and an array that stays reachable a little past its last use.
    private const double Margin = 1.1;

    /// <param name="request">What to compute.</param>
    /// <param name="rows">Of the data; zero for a campaign.</param>
    /// <param name="columns">Of the data, whether the statistic reads them or not.</param>
    /// <param name="statistics">Statistics of the user's own. None of them is evaluated.</param>
    /// <exception cref="JabInputException">The request is one that <see cref="JobPlan.Create"/> would refuse.</exception>
    public static MemoryNeed Of(JobRequest request, int rows, int columns, StatisticRegistry statistics)
    {
        Footprint work = request switch
        {
            CompareRequest compare => ManySeriesMemory.Of(compare, Math.Max(rows, 1), Math.Max(columns, 1), statistics),
            EachRequest each => ManySeriesMemory.Of(each, Math.Max(rows, 1), Math.Max(columns, 1), statistics),
            AnalysisRequest analysis => AnalysisMemory.Of(analysis, Math.Max(rows, 1), Math.Max(columns, 1), statistics),
            CampaignRequest campaign => CampaignMemory.Of(campaign, statistics),
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no model of its memory."),
        };

        // The rows may have a time axis too.
        double data = sizeof(double) * (double)rows * (columns + 1.0);
        return new MemoryNeed(
            long.CreateSaturating(SmallThings + data + (Margin * work.Shared)),
            long.CreateSaturating(Scratch.ArenaSize + work.EachThread)
        );
    }

    /// <summary>What <see cref="JobPlan.Create"/> takes beside the data. A campaign is checked on short series.</summary>
    public static long OfPlanning(JobRequest request, int rows, int columns, StatisticRegistry statistics)
    {
        (rows, columns) = (Math.Max(rows, 1), Math.Max(columns, 1));
        Footprint work = request switch
        {
            CompareRequest compare => ManySeriesMemory.OfPlanning(compare, rows, columns, statistics),
            EachRequest each => ManySeriesMemory.OfPlanning(each, rows, columns, statistics),
            AnalysisRequest analysis => AnalysisMemory.OfPlanning(AnalysisMemory.SizesOf(analysis, rows, columns, statistics)),
            CampaignRequest => default,
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no model of its memory."),
        };
        return long.CreateSaturating(SmallThings + (Margin * work.Shared));
    }

    /// <summary>With this many shards running; <see cref="long.MaxValue"/> if it is more than that.</summary>
    public long Total(int threads) => long.CreateSaturating(SharedBytes + ((Int128)BytesPerThread * threads));
}
