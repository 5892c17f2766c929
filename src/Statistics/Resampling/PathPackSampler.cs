using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace JabCluster.Statistics;

/// <summary>Walks eight paths at a time through a <see cref="PathTable"/>, with one look-up a block.</summary>
internal sealed unsafe class PathPackSampler<TLanes> : PackSampler
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int StepSize = LaneDraws<TLanes>.StepSize;

    // The states of more paths than this do not fit in sixteen registers.
    private const int PathsAbreast = 4;

    private readonly PathTable _table;
    private readonly int _drawCount;
    private readonly LaneDraws<TLanes> _draws;
    private readonly CancellationToken _cancellation;

    // Two pairs for each lane: how far it is below its peak, twice; and the greatest so far, of which the second counts.
    private readonly Pair* _states;

    public PathPackSampler(PathTable table, BlockLayout layout, long seed, Scratch scratch, CancellationToken cancellation)
        : base(components: 1, scratch)
    {
        KernelChecks.Require(table.Blocks == layout.BlockCount && layout.BlocksPerResample > 0);
        _table = table;
        _drawCount = layout.BlocksPerResample;
        _draws = new LaneDraws<TLanes>(seed, Purpose.Blocks, table.Blocks, scratch);
        _cancellation = cancellation;
        _states = scratch.Take<Pair>(2 * Lanes.Count);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Draw(long firstReplicate, int count)
    {
        KernelChecks.Require(count is > 0 and <= Size);
        for (int first = 0; first < count; first += Lanes.Count)
        {
            new Span<Pair>(_states, 2 * Lanes.Count).Clear();
            _draws.Start(firstReplicate + first);
            for (int left = _drawCount; left > 0; left -= LaneDraws<TLanes>.Chunk)
            {
                _cancellation.ThrowIfCancellationRequested();
                int steps = _draws.Next(Math.Min(left, LaneDraws<TLanes>.Chunk));
                if (left <= LaneDraws<TLanes>.Chunk)
                {
                    CutShort(left - 1);
                }

                for (int lane = 0; lane < Lanes.Count; lane += PathsAbreast)
                {
                    Walk((byte*)_table.Rows, _draws.Indices + (2 * lane), steps, _states + (2 * lane));
                }
            }

            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Values[first + lane] = Drawdown.FractionOf(_states[(2 * lane) + 1][1]);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Step(byte* table, nuint block, ref Pair belowPeak, ref Pair greatest)
    {
        // An offset in bytes needs one shift, which both loads share.
        nuint offset = block * (PathTable.RowSize * sizeof(double));
        Pair endAndLowest = Vector128.MaxNative(belowPeak + *(Pair*)(table + offset), *(Pair*)(table + offset + sizeof(Pair)));
        greatest = Vector128.MaxNative(greatest, endAndLowest);
        belowPeak = Vector128.Shuffle(endAndLowest, Vector128<long>.Zero);
    }

    // A pair runs along a row at every width, since plain loads beat gather instructions.
    [MethodImpl(Lanes.Hot)]
    private static void Walk(byte* table, uint* indices, int steps, Pair* states)
    {
        (Pair below0, Pair greatest0) = (states[0], states[1]);
        (Pair below1, Pair greatest1) = (states[2], states[3]);
        (Pair below2, Pair greatest2) = (states[4], states[5]);
        (Pair below3, Pair greatest3) = (states[6], states[7]);
        for (uint* at = indices, end = at + (steps * StepSize); at < end; at += StepSize)
        {
            Step(table, at[0], ref below0, ref greatest0);
            Step(table, at[2], ref below1, ref greatest1);
            Step(table, at[4], ref below2, ref greatest2);
            Step(table, at[6], ref below3, ref greatest3);
            Step(table, at[1], ref below0, ref greatest0);
            Step(table, at[3], ref below1, ref greatest1);
            Step(table, at[5], ref below2, ref greatest2);
            Step(table, at[7], ref below3, ref greatest3);
        }

        (states[0], states[1]) = (below0, greatest0);
        (states[2], states[3]) = (below1, greatest1);
        (states[4], states[5]) = (below2, greatest2);
        (states[6], states[7]) = (below3, greatest3);
    }

    /// <summary>Points one draw of every lane at the block that is cut to end the path on the horizon.</summary>
    [MethodImpl(Lanes.Inline)]
    private void CutShort(int draw)
    {
        uint* indices = _draws.Indices + (draw / 2 * StepSize) + (draw % 2);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            indices[2 * lane] += (uint)_table.LastOffset;
        }
    }
}
