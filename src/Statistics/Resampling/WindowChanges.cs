using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>
/// A draw changes a replicate's sums only in the run of windows that delete it. So each draw leaves a change where that run
/// begins and its opposite where it ends. A row holds the changes at one vector of <see cref="CoupledWindows.Slots"/>, by pairs
/// of the table's columns.
/// </summary>
internal sealed unsafe class WindowChanges
{
    private const int StepSize = 2 * Lanes.Count;

    private readonly BlockTable _table;
    private readonly CoupledWindows _windows;
    private readonly int* _startsUpTo;
    private readonly int* _offsets;
    private readonly double* _changes;
    private readonly nint _rowSize;
    private readonly nint _size;
    private readonly nint _laneStride;

    /// <param name="table">The blocks.</param>
    /// <param name="windows">The slice.</param>
    /// <param name="isShared">
    /// Whether each replicate is swept before the next leaves a change, so that all can use the same memory.
    /// </param>
    /// <param name="scratch">The shard's memory.</param>
    public WindowChanges(BlockTable table, CoupledWindows windows, bool isShared, Scratch scratch)
    {
        KernelChecks.Require(windows.Blocks == table.Blocks && windows.DeletedBlocks > 0 && windows.DeletedBlocks < table.Blocks);
        _table = table;
        _windows = windows;
        _rowSize = table.Pairs * BlockTable.PairSize;
        _startsUpTo = windows.StartsUpTo;
        _size = windows.Width / Lanes.Count * _rowSize;
        _laneStride = isShared ? 0 : _size + _rowSize;
        _changes = scratch.Take<double>((_size + _rowSize) * (isShared ? 1 : Lanes.Count));

        // A row past the last takes the changes that end beyond the slice, and is never read.
        int count = windows.Slots.Length;
        _offsets = scratch.Take<int>(count + 1);
        for (int collection = 0; collection <= count; collection++)
        {
            int slot = collection < windows.Width ? CoupledWindows.SlotOf(collection, windows.Width) : windows.Width;
            _offsets[collection] = (int)(slot / Lanes.Count * _rowSize) + BlockTable.OffsetInPair(slot % Lanes.Count);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public double* Of(int lane) => _changes + (lane * _laneStride);

    /// <summary>Leaves the changes of one lane's draws, laid out as <see cref="LaneDraws{TLanes}.Indices"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(int lane, uint* draws, uint* spares, int steps)
    {
        if (_table.Stride == 2)
        {
            Scatter<OnePair>(Of(lane), draws + (2 * lane), spares - draws, steps);
        }
        else
        {
            Scatter<ManyPairs>(Of(lane), draws + (2 * lane), spares - draws, steps);
        }
    }

    /// <summary>
    /// The sums where each run of collections starts: the replicate's own, plus every change in the runs before.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void FindStarts<TLanes>(int lane, double* wholeSums, double* starts)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (nint pair = 0, rowSize = _rowSize; pair < rowSize; pair += BlockTable.PairSize)
        {
            TLanes low = default,
                high = default;
            for (double* row = Of(lane) + pair, end = row + _size; row < end; row += rowSize)
            {
                low += TLanes.Load(row);
                high += TLanes.Load(row + Lanes.Count);
            }

            TLanes.Store(starts + pair, low);
            TLanes.Store(starts + pair + Lanes.Count, high);
            Vector128<double> sum = Vector128.Load(wholeSums + pair + BlockTable.OffsetInPair(lane));
            for (int run = 0; run < Lanes.Count; run++)
            {
                double* start = starts + pair + BlockTable.OffsetInPair(run);
                Vector128<double> inRun = Vector128.Load(start);
                sum.Store(start);
                sum += inRun;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Replace<TWidth>(double* begin, double* finish, double* drawn, double* replacement, nint rowSize)
        where TWidth : struct
    {
        nint at = 0;
        do
        {
            Vector128<double> change = Vector128.Load(replacement + (at >> 3)) - Vector128.Load(drawn + (at >> 3));
            BlockTable.AddPair(begin + at, change);
            (Vector128.Load(finish + at) - change).Store(finish + at);
        } while (typeof(TWidth) != typeof(OnePair) && (at += BlockTable.PairSize) < rowSize);
    }

    [MethodImpl(Lanes.Hot)]
    private void Scatter<TWidth>(double* changes, uint* draws, long toSpares, int steps)
        where TWidth : struct
    {
        nint delete = _windows.DeletedBlocks;
        int* startsUpTo = _startsUpTo,
            offsets = _offsets;
        double* rows = _table.Rows;
        for (uint* end = draws + (steps * StepSize); draws < end; draws += StepSize)
        {
            ScatterOne<TWidth>(changes, rows, startsUpTo, offsets, delete, (nint)draws[0], (nint)draws[toSpares]);
            ScatterOne<TWidth>(changes, rows, startsUpTo, offsets, delete, (nint)draws[1], (nint)draws[toSpares + 1]);
        }
    }

    /// <summary>
    /// Spare u stands for block u + m in the windows that start at or before u, and for block u in the later ones.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private void ScatterOne<TWidth>(
        double* changes,
        double* rows,
        int* startsUpTo,
        int* offsets,
        nint delete,
        nint block,
        nint spare
    )
        where TWidth : struct
    {
        nint stride = typeof(TWidth) == typeof(OnePair) ? 2 : _table.Stride,
            from = startsUpTo[block],
            to = startsUpTo[block + delete];
        if (from == to)
        {
            return;
        }

        double* drawn = rows + (block * stride);
        if ((nuint)(block - spare - 1) >= (nuint)(delete - 1))
        {
            Replace<TWidth>(
                changes + offsets[from],
                changes + offsets[to],
                drawn,
                rows + ((spare + (delete & ((block - spare - 1) >> 63))) * stride),
                _rowSize
            );
            return;
        }

        double* turn = changes + offsets[startsUpTo[spare + delete]];
        Replace<TWidth>(changes + offsets[from], turn, drawn, rows + ((spare + delete) * stride), _rowSize);
        Replace<TWidth>(turn, changes + offsets[to], drawn, rows + (spare * stride), _rowSize);
    }

    private struct OnePair;

    private struct ManyPairs;
}
