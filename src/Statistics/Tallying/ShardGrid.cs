using JabCluster.Statistics.Jobs;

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

    /// <param name="planner">Keeps the cut.</param>
    /// <param name="slices">Of the collections.</param>
    /// <param name="secondsEach">A model of one replicate's time on one slice.</param>
    /// <param name="tallyBytes">Roughly what a shard sends.</param>
    /// <param name="groups">G.</param>
    /// <param name="from">The first replicate.</param>
    /// <param name="to">The one after the last.</param>
    public ShardGrid(Planner planner, int slices, double secondsEach, long tallyBytes, int groups, long from, long to)
    {
        _from = from;
        _length = to - from;
        _groups = groups;
        _slices = slices;
        long parts = ShardSizes.PartsFor(
            planner.Costs,
            _length / groups,
            secondsEach,
            secondsEach * _length * slices,
            tallyBytes
        );
        _parts = planner.Settle(FormattableString.Invariant($"parts of {from} to {to}"), parts);
    }

    public long Shards => _parts * _slices * _groups;

    public (int Group, int Slice, long From, long To) Locate(long shard)
    {
        int group = (int)(shard % _groups),
            slice = (int)(shard / _groups % _slices);
        long piece = (group * _parts) + (shard / _groups / _slices);
        return (group, slice, Boundary(piece), Boundary(piece + 1));
    }

    /// <param name="workOf">From a slice and a range of replicates to the work of their shard.</param>
    public Round Round(Func<int, long, long, CancellationToken, ILaneWork<Tally>> workOf)
    {
        Tally Run(long shard, ShardContext context)
        {
            (_, int slice, long first, long end) = Locate(shard);
            return context.Width.Run(workOf(slice, first, end, context.Cancellation));
        }

        return new Round(Shards, Run, shard => Locate(shard) is { Slice: 0 } at ? at.To - at.From : 0);
    }

    private long Boundary(long piece) => _from + (long)((Int128)_length * piece / (_groups * _parts));
}
