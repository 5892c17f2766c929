using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

internal sealed unsafe class TablePackSampler<TLanes> : PackSampler
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Vectors = Size / Lanes.Count;

    private readonly BlockTable _table;
    private readonly int _drawCount;
    private readonly int _components;
    private readonly int _sumsOfVector;
    private readonly bool _isStudentized;
    private readonly LaneDraws<TLanes>[] _draws = new LaneDraws<TLanes>[Vectors];
    private readonly LaneTape<TLanes> _tape;
    private readonly double* _sums;
    private readonly CancellationToken _cancellation;

    public TablePackSampler(TableResampler source, BlockTable table, Scratch scratch, CancellationToken cancellation)
        : base(source.Components, scratch)
    {
        source.RequireMatch(table);
        _table = table;
        _drawCount = source.Layout.BlocksPerResample;
        _components = source.Components;
        _isStudentized = source.IsStudentized;
        _cancellation = cancellation;
        _tape = new(source.Tape, Vectors, scratch);
        _sumsOfVector = table.Pairs * BlockTable.PairSize;
        _sums = scratch.Take<double>(Vectors * _sumsOfVector);
        for (int vector = 0; vector < Vectors; vector++)
        {
            _draws[vector] = source.OpenDraws<TLanes>(scratch, vector == 0 ? null : _draws[0].Indices);
        }
    }

    /// <summary>
    /// The whole pack advances a chunk at a time, so that it shares each segment of a large table while that is in the cache.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public override void Draw(long firstReplicate, int count)
    {
        KernelChecks.Require(count is > 0 and <= Size);
        int vectors = Lanes.Padded(count) / Lanes.Count;
        for (int vector = 0; vector < vectors; vector++)
        {
            _draws[vector].Start(firstReplicate + (vector * Lanes.Count));
        }

        for (int left = _drawCount; left > 0; left -= LaneDraws<TLanes>.Chunk)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int vector = 0; vector < vectors; vector++)
            {
                LaneDraws<TLanes> draws = _draws[vector];
                int steps = draws.Next(Math.Min(left, LaneDraws<TLanes>.Chunk));
                _table.Add<TLanes>(draws.Indices, steps, _sums + (vector * _sumsOfVector));
                if (Drawn != null)
                {
                    MarkDrawn(draws.Indices, steps, Drawn, 1UL << (vector * Lanes.Count));
                }
            }
        }

        double* pair = _sums;
        for (int lane = 0; lane < count; lane += Lanes.Count)
        {
            for (int column = 0; column < _table.Columns; column += 2, pair += BlockTable.PairSize)
            {
                TLanes first = TLanes.Load(pair),
                    second = TLanes.Load(pair + Lanes.Count);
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
                Unsafe.CopyBlock(Variances + (component * Size), _tape.Output(_components + component), Size * sizeof(double));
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
