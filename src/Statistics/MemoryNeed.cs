using JabCluster.Statistics.Campaigns;

namespace JabCluster.Statistics.Jobs;

/// <summary>The most memory that a job holds at once, worked out from its request before anything is allocated.</summary>
/// <param name="SharedBytes">The data, the plan, a round's tables, and the coordinator's state with its checkpoint.</param>
/// <param name="BytesPerThread">What each running shard adds.</param>
internal readonly record struct MemoryNeed(long SharedBytes, long BytesPerThread)
{
    /// <exception cref="JabInputException">The request is one that <see cref="JobPlan.Create"/> would refuse.</exception>
    public static MemoryNeed Of(JobRequest request, int rows, int columns, StatisticRegistry statistics)
    {
        if (request is not AnalysisRequest analysis)
        {
            int longest = (request as CampaignRequest)?.Sizes?.DefaultIfEmpty().Max() ?? 0;
            return new MemoryNeed(16 << 20, (16 << 20) + (200L * Math.Max(longest, 0)));
        }

        string statistic = analysis.Statistic ?? "";
        BuiltInStatistic? builtIn = BoundStatistic.IsFormula(statistic) ? null : BuiltInStatistic.Parse(statistic);
        long terms = builtIn is { IsVector: true } ? Math.Max(builtIn.Lag + 1, columns) : 2;
        long features = terms * (terms + 3) / 2;
        long column = (long)rows * sizeof(double);
        return new MemoryNeed((16 << 20) + (column * (columns + (3 * features))), (8 << 20) + (column * (terms + 2)));
    }

    /// <summary>With this many shards running; <see cref="long.MaxValue"/> if it is more than that.</summary>
    public long Total(int threads) => long.CreateSaturating(SharedBytes + ((Int128)BytesPerThread * threads));
}
