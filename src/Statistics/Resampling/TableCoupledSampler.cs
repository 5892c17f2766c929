using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>
/// A draw changes a replicate's sums only in the run of windows that delete it. So each draw leaves a change where that run begins
/// and its opposite where it ends, and one running sum along the windows gives every collection's sums.
/// </summary>
internal sealed unsafe class TableCoupledSampler<TLanes> : CoupledSampler where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly TableResampler _source;
    private readonly BlockTable _table;
    private readonly CoupledWindows _windows;
    private readonly LaneDraws<TLanes> _draws;
    private readonly LaneDraws<TLanes> _spares;
    private readonly LaneTape<TLanes> _tape;
    private readonly bool _isMean;
    private readonly int* _startsUpTo;
    private readonly double* _changes;
    private readonly double* _running;
    private readonly double* _centres;
    private readonly int _slotSize;
    private readonly int _drawCount;
    private readonly double _meanSlope;

    public TableCoupledSampler(TableResampler source, CoupledWindows windows, Scratch scratch)
        : base(source.Components, source.IsMean ? 64 : 16, scratch)
    {
        (_source, _table, _windows, _isMean, _drawCount) = (source, source.OpenTable(scratch), windows, source.IsMean, source.Layout.Draws);
        _draws = source.OpenDraws<TLanes>(scratch);
        _spares = new(source.Seed, Purpose.SpareBlocks, source.Layout.Blocks - windows.Delete, scratch);
        _tape = new(source.Tape, Chunk, scratch);
        _slotSize = _table.Pairs * BlockTable.PairSize;
        _startsUpTo = windows.StartsUpTo;

        // The slot past the last collection takes the changes that end beyond the slice, and is never read.
        _changes = scratch.Take<double>((windows.Starts.Length + 1L) * _slotSize);
        _running = scratch.Take<double>(_slotSize);
        double intercept = _isMean ? source.Map.Values.Evaluate([0])[0] : 0;
        _meanSlope = _isMean ? source.Map.Gradients.Evaluate([0])[0] : 0;
        _centres = scratch.Copy<double>([.. windows.Centres.SelectMany(centres => centres).Select(centre => centre - intercept)]);
    }

    public override bool CanBeUndefined => !_isMean;

    [MethodImpl(Lanes.Hot)]
    public override void Draw(long firstReplicate, int count)
    {
        new Span<double>(_running, _slotSize).Clear();
        _draws.Start(firstReplicate);
        _spares.Start(firstReplicate);
        for (int left = _drawCount; left > 0; left -= LaneDraws<TLanes>.Chunk)
        {
            int draws = Math.Min(left, LaneDraws<TLanes>.Chunk), steps = _draws.Next(draws);
            _spares.Next(draws);
            _table.Add<TLanes>(_draws.Indices, steps, _running);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (_table.Stride == 2)
                {
                    Scatter<OnePair>(lane, steps);
                }
                else
                {
                    Scatter<ManyPairs>(lane, steps);
                }
            }
        }
    }

    public override void Advance(int first, int count)
    {
        if (_isMean)
        {
            AdvanceMean(first, count);
        }
        else
        {
            AdvanceThroughTape(first, count);
        }
    }

    /// <summary>Adds one slot's changes to the running sums of a pair of columns, and clears them for the next draw.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Step(double* slot, ref TLanes low, ref TLanes high)
    {
        low += TLanes.Load(slot);
        high += TLanes.Load(slot + Lanes.Count);
        TLanes.Store(slot, default);
        TLanes.Store(slot + Lanes.Count, default);
    }

    [MethodImpl(Lanes.Hot)]
    private void Scatter<TWidth>(int lane, int steps) where TWidth : struct
    {
        bool isNarrow = typeof(TWidth) == typeof(OnePair);
        nint stride = isNarrow ? 2 : _table.Stride, slotSize = isNarrow ? BlockTable.PairSize : _slotSize, delete = _windows.Delete;
        int* firstDeleting = _startsUpTo, pastDeleting = _startsUpTo + delete;
        double* rows = _table.Rows, changes = _changes + BlockTable.PlaceOf(lane);
        uint* draws = _draws.Indices + (2 * lane), spares = _spares.Indices + (2 * lane);

        // Each lane has two draws side by side in every step.
        for (nint at = 0, end = steps * LaneDraws<TLanes>.StepSize; at < end; at += 1 + ((at & 1) * (LaneDraws<TLanes>.StepSize - 2)))
        {
            nint block = (nint)draws[at], spare = (nint)spares[at], from = firstDeleting[block], to = pastDeleting[block];
            if (from == to)
            {
                continue;
            }

            // Spare u stands for block u + m in the windows that start at or before u, and for block u in the later ones.
            nint turn = pastDeleting[spare];
            double* drawn = rows + (block * stride), replacement = rows + ((spare + (delete & ((from - turn) >> 63))) * stride);
            if ((nuint)(turn - from - 1) >= (nuint)(to - from - 1))
            {
                Replace(changes + (from * slotSize), changes + (to * slotSize), drawn, replacement, slotSize);
                continue;
            }

            Replace(changes + (from * slotSize), changes + (turn * slotSize), drawn, replacement, slotSize);
            Replace(changes + (turn * slotSize), changes + (to * slotSize), drawn, rows + (spare * stride), slotSize);
        }

        [MethodImpl(Lanes.Inline)]
        static void Replace(double* begin, double* finish, double* drawn, double* replacement, nint slotSize)
        {
            nint at = 0;
            do
            {
                Vector128<double> change = Vector128.Load(replacement + (at >> 3)) - Vector128.Load(drawn + (at >> 3));
                BlockTable.AddPair(begin + at, change);
                (Vector128.Load(finish + at) - change).Store(finish + at);
            }
            while (typeof(TWidth) != typeof(OnePair) && (at += BlockTable.PairSize) < slotSize);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AdvanceMean(int first, int count)
    {
        double perDraw = _meanSlope / _drawCount;
        TLanes low = TLanes.Load(_running), high = TLanes.Load(_running + Lanes.Count);
        TLanes toMean = TLanes.Broadcast(perDraw), toSpread = TLanes.Broadcast(perDraw * perDraw * (1 - Operations.RoundingLevel)), inverse = TLanes.Broadcast(1.0 / _drawCount);
        double* slot = _changes + (first * BlockTable.PairSize), roots = Roots, spreads = Spreads;
        for (double* centre = _centres + first, end = centre + count; centre < end; centre++, slot += BlockTable.PairSize, roots += Lanes.Count, spreads += Lanes.Count)
        {
            Step(slot, ref low, ref high);
            TLanes mean = TLanes.Evens(low, high) * toMean;
            TLanes.Store(roots, mean - TLanes.Broadcast(*centre));
            TLanes.Store(spreads, Lanes.PositivePart((TLanes.Odds(low, high) * toSpread) - (mean * mean * inverse)));
        }

        TLanes.Store(_running, low);
        TLanes.Store(_running + Lanes.Count, high);
    }

    [MethodImpl(Lanes.Hot)]
    private void AdvanceThroughTape(int first, int count)
    {
        nint points = count * Lanes.Count, slotSize = _slotSize;
        for (int column = 0; column < _table.Columns; column += 2)
        {
            double* running = _running + (column * Lanes.Count), slot = _changes + (first * slotSize) + (column * Lanes.Count), evens = _tape.Register(column);

            // An odd last column has no partner; its zeros go where they are overwritten below.
            double* odds = column + 1 < _table.Columns ? _tape.Register(column + 1) : Roots;
            TLanes low = TLanes.Load(running), high = TLanes.Load(running + Lanes.Count);
            for (nint at = 0; at < points; at += Lanes.Count, slot += slotSize)
            {
                Step(slot, ref low, ref high);
                TLanes.Store(evens + at, TLanes.Evens(low, high));
                TLanes.Store(odds + at, TLanes.Odds(low, high));
            }

            TLanes.Store(running, low);
            TLanes.Store(running + Lanes.Count, high);
        }

        _tape.Run();
        for (int component = 0, components = _windows.Centres.Length; component < components; component++)
        {
            double* values = _tape.Output(component), rawSpreads = _source.IsStudentized ? _tape.Output(components + component) : values;
            double* centre = _centres + (component * _windows.Starts.Length) + first, roots = Roots + (component * Chunk * Lanes.Count), spreads = Spreads + (component * Chunk * Lanes.Count);
            for (nint at = 0; at < points; at += Lanes.Count, centre++)
            {
                TLanes.Store(roots + at, TLanes.Load(values + at) - TLanes.Broadcast(*centre));
                TLanes.Store(spreads + at, Lanes.PositivePart(TLanes.Load(rawSpreads + at)));
            }
        }
    }

    private struct OnePair;

    private struct ManyPairs;
}
