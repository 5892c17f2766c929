namespace JabCluster.Statistics;

/// <summary>Shards are short enough to share a small job out evenly, and longer in a large job, where they must be few.</summary>
internal static class ShardSizes
{
    private const double UsualShardsInRound = 1024;
    private const double BulkyShardsInRound = 8192;

    // A thousand cores then send what one coordinator can merge.
    private const double BytesPerCoreSecond = 50e3;

    /// <summary>How many shards to cut some items into.</summary>
    /// <param name="costs">The job's cost model.</param>
    /// <param name="items">Replicates or the like.</param>
    /// <param name="secondsEach">The time for one item.</param>
    /// <param name="roundSeconds">The time for the whole round that they are a part of.</param>
    /// <param name="tallyBytes">Roughly what a shard sends.</param>
    public static long PartsFor(CostModel costs, long items, double secondsEach, double roundSeconds, long tallyBytes = 0)
    {
        double usualSeconds = Math.Clamp(roundSeconds / UsualShardsInRound, costs.ShortestShard, costs.LongestShard);

        // A round of hours with bulky tallies adds up more on the silo before it sends. Merging whatever shards a silo
        // happens to hold would do the same, but then the order of the sums would depend on the cluster.
        double bulkySeconds = Math.Min(
            Math.Min(roundSeconds / BulkyShardsInRound, tallyBytes / BytesPerCoreSecond),
            costs.LongestBulkyShard
        );

        double parts = Math.Ceiling(items * secondsEach / Math.Max(usualSeconds, bulkySeconds));
        return (long)Math.Clamp(parts, 1, Math.Max(1, items / Lanes.Count));
    }
}
