using System.Numerics;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Puts a replicate's draws from a table too large for the cache in order of the table's segments. A resample is a multiset, so
/// it may first settle how many draws each equal segment gets, by fair coin flips, and then draw within each. Its law is
/// unchanged.
/// </summary>
internal sealed unsafe class SegmentedOrder(long seed, int blocks, int draws, int segments)
{
    private const int SegmentBytes = 128 << 10;

    // Every segment's end costs a scalar pass over part of a chunk, so segments must span a few chunks.
    private const int LeastDrawsEach = 512;

    // For each lane, the position at which each segment's draws end.
    private readonly int[] _ends = new int[Lanes.Count * segments];
    private readonly int[] _current = new int[Lanes.Count];
    private long _firstReplicate;

    /// <summary>The last segment may reach past the table; a draw that lands there is made again on the whole table.</summary>
    public int SegmentSize { get; } = ((blocks - 1) / segments) + 1;

    /// <returns>Null where the table is small, or a replicate draws too little of it to gain.</returns>
    public static SegmentedOrder? For(long seed, int blocks, int draws, int rowBytes) =>
        SegmentsFor(blocks, draws, rowBytes) is >= 4 and int segments ? new SegmentedOrder(seed, blocks, draws, segments) : null;

    /// <summary>A power of two.</summary>
    public static int SegmentsFor(int blocks, int draws, int rowBytes) =>
        1 << BitOperations.Log2((uint)Math.Min(2L * blocks * rowBytes / SegmentBytes, Math.Min(draws / LeastDrawsEach, 1024)));

    public void Start(long firstReplicate)
    {
        _firstReplicate = firstReplicate;
        Array.Clear(_current);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var coins = new RandomStream(seed, Purpose.Segments, firstReplicate + lane);
            Split(ref coins, _ends.AsSpan(lane * segments, segments), 0, draws);
        }
    }

    /// <summary>
    /// Turns indices within a segment, laid out as <see cref="LaneDraws{TLanes}.Indices"/>, into indices of the table.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void ToTableIndices<TLanes>(uint* indices, int firstPosition, int count)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        KernelChecks.Require(firstPosition >= 0 && firstPosition + count <= draws);
        ulong* offsets = stackalloc ulong[Lanes.Count];
        bool mayOvershoot = false;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ref int segment = ref _current[lane];
            offsets[lane] = (ulong)(segment * SegmentSize) * 0x1_0000_0001UL;
            for (uint size = (uint)SegmentSize; _ends[(lane * segments) + segment] < firstPosition + count; segment++)
            {
                for (int draw = _ends[(lane * segments) + segment] - firstPosition; draw < count; draw++)
                {
                    *At(indices, lane, draw) += size;
                }
            }

            mayOvershoot |= (segment + 1L) * SegmentSize > blocks;
        }

        TLanes offset = TLanes.Load((double*)offsets);
        for (double* step = (double*)indices, end = step + ((count + 1) / 2 * Lanes.Count); step < end; step += Lanes.Count)
        {
            TLanes.Store(step, TLanes.AddIntegers(TLanes.Load(step), offset));
        }

        if (mayOvershoot)
        {
            ReplaceOvershoots(indices, firstPosition, (count + 1) / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(ref RandomStream coins, Span<int> ends, int start, int count)
    {
        if (ends.Length == 1)
        {
            ends[0] = start + count;
            return;
        }

        // A local copy stays in registers.
        RandomStream stream = coins;
        int heads = count % 64 == 0 ? 0 : BitOperations.PopCount(stream.NextBits() >> (64 - (count % 64)));
        for (int words = count / 64; words > 0; words--)
        {
            heads += BitOperations.PopCount(stream.NextBits());
        }

        coins = stream;
        Split(ref coins, ends[..(ends.Length / 2)], start, heads);
        Split(ref coins, ends[(ends.Length / 2)..], start + heads, count - heads);
    }

    [MethodImpl(Lanes.Inline)]
    private static uint* At(uint* indices, int lane, int draw) => indices + ((draw & ~1) * Lanes.Count) + (2 * lane) + (draw & 1);

    private void ReplaceOvershoots(uint* indices, int firstPosition, int steps)
    {
        var all = new Span<uint>(indices, steps * 2 * Lanes.Count);
        for (int at; (at = all.IndexOfAnyExceptInRange(0u, (uint)blocks - 1)) >= 0; )
        {
            int position = firstPosition + (at / (2 * Lanes.Count) * 2) + (at % 2);
            all[at] = RandomStream.Redraw(
                seed,
                Purpose.Segments,
                _firstReplicate + (at / 2 % Lanes.Count),
                (uint)position,
                (uint)blocks
            );
        }
    }
}
