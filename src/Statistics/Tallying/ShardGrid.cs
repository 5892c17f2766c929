namespace JabCluster.Statistics;

/// <summary>
/// Cuts a range of replicates into groups, each group into parts, and crosses these with the slices of the windows.
/// Neighbouring shards belong to different groups, so the groups grow evenly and a running estimate has its error bar.
/// </summary>
internal sealed class ShardGrid
{
    private readonly long _from;
    private readonly long _length;
    private readonly int _groups;
    private readonly int _slices;
    private readonly long _parts;

    public ShardGrid(TallyPlan plan, int groups, long from, long to)
    {
        _from = from;
        _length = to - from;
        _groups = groups;
        _slices = plan.Slices.Length;

        CostModel costs = plan.Planner.Costs;
        double secondsEach = TallyPlan.Seconds(plan.Source, plan.Method, plan.Slices[0].Count, plan.Measures.Count, costs);
        long parts = ShardSizes.PartsFor(costs, _length / groups, secondsEach, secondsEach * _length * _slices, plan.TallyBytes);
        _parts = plan.Planner.Settle(FormattableString.Invariant($"parts of {from} to {to}"), parts);
    }

    public long Shards => _parts * _slices * _groups;

    public (int Group, int Slice, long From, long To) Locate(long shard)
    {
        int group = (int)(shard % _groups),
            slice = (int)(shard / _groups % _slices);
        long piece = (group * _parts) + (shard / _groups / _slices);
        return (group, slice, Boundary(piece), Boundary(piece + 1));
    }

    private long Boundary(long piece) => _from + (long)((Int128)_length * piece / (_groups * _parts));
}
