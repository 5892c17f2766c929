using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

internal sealed unsafe class TablePackSampler<TLanes>(TableResampler source, BlockTable table, Scratch scratch, CancellationToken cancellation)
    : PackSampler(source.Components, scratch) where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly BlockTable _table = table;
    private readonly int _drawCount = source.Layout.Draws;
    private readonly int _components = source.Components;
    private readonly bool _isStudentized = source.IsStudentized;
    private readonly LaneDraws<TLanes> _draws = source.OpenDraws<TLanes>(scratch);
    private readonly LaneTape<TLanes> _tape = new(source.Tape, Size / Lanes.Count, scratch);
    private readonly double* _sums = scratch.Take<double>(table.Pairs * BlockTable.PairSize);

    [MethodImpl(Lanes.Hot)]
    public override void Draw(long firstReplicate, int count)
    {
        for (int lane = 0; lane < count; lane += Lanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            _draws.Start(firstReplicate + lane);
            for (int left = _drawCount; left > 0; left -= LaneDraws<TLanes>.Chunk)
            {
                int steps = _draws.Next(Math.Min(left, LaneDraws<TLanes>.Chunk));
                _table.Add<TLanes>(_draws.Indices, steps, _sums);
                if (Drawn != null)
                {
                    MarkDrawn(_draws.Indices, steps, Drawn, 1UL << lane);
                }
            }

            double* pair = _sums;
            for (int column = 0; column < _table.Columns; column += 2, pair += BlockTable.PairSize)
            {
                TLanes first = TLanes.Load(pair), second = TLanes.Load(pair + Lanes.Count);
                TLanes.Store(pair, default);
                TLanes.Store(pair + Lanes.Count, default);
                TLanes.Store(_tape.Register(column) + lane, TLanes.Evens(first, second));
                if (column + 1 < _table.Columns)
                {
                    TLanes.Store(_tape.Register(column + 1) + lane, TLanes.Odds(first, second));
                }
            }
        }

        _tape.Run(Size);
        for (int component = 0; component < _components; component++)
        {
            Unsafe.CopyBlock(Values + (component * Size), _tape.Output(component), Size * sizeof(double));
            if (_isStudentized)
            {
                Unsafe.CopyBlock(Spreads + (component * Size), _tape.Output(_components + component), Size * sizeof(double));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void MarkDrawn(uint* indices, int steps, ulong* drawn, ulong bit)
    {
        uint* end = indices + (steps * LaneDraws<TLanes>.StepSize);
        for (int lane = 0; lane < Lanes.Count; lane++, bit <<= 1)
        {
            for (uint* at = indices + (2 * lane); at < end; at += LaneDraws<TLanes>.StepSize)
            {
                drawn[at[0]] |= bit;
                drawn[at[1]] |= bit;
            }
        }
    }
}
