using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>What a batch of replicates shows on one slab of items.</summary>
/// <param name="Alone">For each item, the replicates whose own pivot reaches its size.</param>
/// <param name="Reaches">
/// Triples of a replicate, an item, and the number of sizes that its pivot there reaches. Since sizes ascend, the step-down's
/// running maximum then reaches every item from this one to that number. Those that add nothing are left out.
/// </param>
/// <param name="Largest">Each replicate's largest pivot in size.</param>
/// <param name="Leads">Each replicate's largest pivot with its handicap.</param>
internal sealed record SlabReading(long[] Alone, long[] Reaches, double[] Largest, double[] Leads)
{
    public static SlabReading From(Tally tally, int items)
    {
        int replicates = tally.Values.Length / 2;
        return new(tally.Counts[..items], tally.Counts[items..], tally.Values[..replicates], tally.Values[replicates..]);
    }

    public Tally ToTally() => new([.. Alone, .. Reaches], [.. Largest, .. Leads]);
}

/// <summary>Draws a batch of replicates for one slab, and measures them against the hurdles.</summary>
internal sealed unsafe class SlabReader(
    PivotSource source,
    Hurdles hurdles,
    Range items,
    long firstReplicate,
    int replicates,
    CancellationToken cancellation
) : ILaneWork<SlabReading>
{
    private readonly int _firstItem = items.Start.Value;
    private readonly int _items = items.End.Value - items.Start.Value;
    private readonly List<long> _reaches = [];

    // For each replicate of the chunk: the smallest size that it has not reached, and vectors of running maxima.
    private double* _unreached;
    private double* _largest;
    private double* _leads;

    public SlabReading Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        PivotSampler sampler = source.Open<TLanes>(scratch, cancellation);
        int chunk = source.Chunk;
        double* sizes = Padded(scratch, hurdles.Sizes, double.PositiveInfinity);
        double* handicaps = Padded(scratch, hurdles.Handicaps, double.NegativeInfinity);
        double* alone = scratch.Take<double>(Lanes.Padded(_items));
        double* pivots = scratch.Take<double>(chunk * Lanes.Count);
        _unreached = scratch.Take<double>(chunk);
        _largest = scratch.Take<double>(chunk * Lanes.Count);
        _leads = scratch.Take<double>(chunk * Lanes.Count);

        double[] largest = new double[replicates];
        double[] leads = new double[replicates];
        for (int done = 0; done < replicates; done += chunk)
        {
            int count = Math.Min(chunk, replicates - done);
            sampler.Draw(firstReplicate + done, count);
            new Span<double>(_unreached, count).Clear();
            new Span<double>(_largest, count * Lanes.Count).Clear();
            new Span<double>(_leads, count * Lanes.Count).Fill(double.NegativeInfinity);
            for (int at = 0; at < _items; at += Lanes.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                sampler.Fill((_firstItem + at) / Lanes.Count, pivots);
                Measure<TLanes>(pivots, done..(done + count), _firstItem + at, sizes + at, handicaps + at, alone + at);
            }

            for (int replicate = 0; replicate < count; replicate++)
            {
                largest[done + replicate] = Greatest<TLanes>(_largest + (replicate * Lanes.Count));
                leads[done + replicate] = Greatest<TLanes>(_leads + (replicate * Lanes.Count));
            }
        }

        long[] counts = Array.ConvertAll(new Span<double>(alone, _items).ToArray(), count => (long)count);
        return new SlabReading(counts, [.. _reaches], largest, leads);
    }

    [MethodImpl(Lanes.Inline)]
    private static double Greatest<TLanes>(double* vector)
        where TLanes : unmanaged, ILanes<TLanes> => 0 - TLanes.Least(default(TLanes) - TLanes.Load(vector));

    private double* Padded(Scratch scratch, double[] ofAllItems, double filling)
    {
        double* values = scratch.Take<double>(Lanes.Padded(_items));
        var span = new Span<double>(values, Lanes.Padded(_items));
        span.Fill(filling);
        ofAllItems.AsSpan(items).CopyTo(span);
        return values;
    }

    [MethodImpl(Lanes.Hot)]
    private void Measure<TLanes>(double* pivots, Range chunk, int firstItem, double* sizes, double* handicaps, double* alone)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes hurdle = TLanes.Load(sizes);
        TLanes handicap = TLanes.Load(handicaps);
        TLanes one = TLanes.Broadcast(1);
        TLanes misses = default;
        int count = chunk.End.Value - chunk.Start.Value;
        for (int replicate = 0; replicate < count; replicate++)
        {
            int at = replicate * Lanes.Count;
            TLanes pivot = TLanes.Load(pivots + at);
            TLanes size = TLanes.Abs(pivot);
            misses += one & TLanes.Less(size, hurdle);
            TLanes.Store(_largest + at, TLanes.Max(TLanes.Load(_largest + at), size));
            TLanes.Store(_leads + at, TLanes.Max(TLanes.Load(_leads + at), pivot + handicap));
            uint further = TLanes.AtMost(TLanes.Max(hurdle, TLanes.Broadcast(_unreached[replicate])), size);
            if (further != 0)
            {
                NoteReaches(pivots + at, further, chunk.Start.Value + replicate, firstItem, _unreached + replicate);
            }
        }

        TLanes.Store(alone, TLanes.Load(alone) + TLanes.Broadcast(count) - misses);
    }

    [MethodImpl(Lanes.Hot)]
    private void NoteReaches(double* pivots, uint lanes, int replicate, int firstItem, double* unreached)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            double size = Math.Abs(pivots[lane]);
            if (size >= *unreached)
            {
                int reach = hurdles.Reach(size);
                _reaches.Add(replicate);
                _reaches.Add(firstItem + lane);
                _reaches.Add(reach);
                *unreached = reach < hurdles.Sizes.Length ? hurdles.Sizes[reach] : double.PositiveInfinity;
            }
        }
    }
}
