namespace JabCluster.Statistics;

/// <summary>
/// Cuts a range of replicates into groups, each group into parts, and crosses these with the slices of the windows.
/// Neighbouring shards belong to different groups, so the groups grow evenly and a running estimate has its error bar.
/// </summary>
internal sealed class ShardGrid
{
    // A thousand cores then send what one coordinator can merge.
    private const double BytesPerCoreSecond = 50e3;

    private readonly long _from;
    private readonly long _length;
    private readonly int _groups;
    private readonly int _slices;
    private readonly long _parts;

    public ShardGrid(TallyPlan plan, int groups, long from, long to)
    {
        (_from, _length, _groups, _slices) = (from, to - from, groups, plan.Slices.Length);
        double seconds = TallyPlan.Seconds(plan.Source, plan.Method, plan.Slices[0].Count, plan.Measures.Count);
        _parts = PartsFor(_length / groups, seconds, seconds * _length * _slices, plan.TallyBytes);
    }

    public long Shards => _parts * _slices * _groups;

    public static long PartsFor(long items, double secondsEach, double secondsInAll, long tallyBytes = 0) =>
        (long)
            Math.Clamp(
                Math.Ceiling(items * secondsEach / ShardSeconds(secondsInAll, tallyBytes)),
                1,
                Math.Max(1, items / Lanes.Count)
            );

    public (int Group, int Slice, long From, long To) Locate(long shard)
    {
        int group = (int)(shard % _groups),
            slice = (int)(shard / _groups % _slices);
        long piece = (group * _parts) + (shard / _groups / _slices);
        return (group, slice, Boundary(piece), Boundary(piece + 1));
    }

    /// <summary>Shards are short enough to share a small job out evenly, and longer in a large job, where they must be few enough to merge.</summary>
    private static double ShardSeconds(double secondsInAll, long tallyBytes)
    {
        // A round of hours with bulky tallies adds up more on the silo before it sends. Merging whatever shards a silo
        // happens to hold would do the same, but then the order of the sums would depend on the cluster.
        double bulky = Math.Min(Math.Min(secondsInAll / 8192, tallyBytes / BytesPerCoreSecond), 0.8);
        return Math.Max(Math.Clamp(secondsInAll / 1024, 0.02, 0.2), bulky);
    }

    private long Boundary(long piece) => _from + (long)((Int128)_length * piece / (_groups * _parts));
}
