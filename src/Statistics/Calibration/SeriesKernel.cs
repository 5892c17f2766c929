using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Simulates a model's columns for eight consecutive series at once. Row t of a column is one vector.</summary>
internal sealed unsafe class SeriesKernel<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly SieveModel _model;
    private readonly LaneDraws<TLanes> _draws;

    // Zeros stand before each source, for its first steps to read as their past.
    private readonly int _lead;
    private readonly nint _stride;
    private readonly double* _sources;

    public SeriesKernel(SieveModel model, long seed, Scratch scratch)
    {
        KernelChecks.Require(
            Array.TrueForAll(model.Sources, source =>
                source.Fixed?.Length == model.Rows || source.Shocks.Length == model.ShockRows
            )
        );
        _model = model;
        _draws = new LaneDraws<TLanes>(seed, Purpose.Calibration, model.ShockRows, scratch);

        _lead = model.Sources.Max(source => source.Arma.Ar.Length);
        _stride = (nint)(_lead + model.BurnIn + model.Rows) * Lanes.Count;
        _sources = scratch.Take<double>(_stride * model.Sources.Length);
    }

    /// <summary>A column's first row, after <see cref="Simulate"/>.</summary>
    public double* Column(int column) => Row(column, 0);

    public void Simulate(long firstSeries)
    {
        _draws.Start(firstSeries);

        // The last chain comes first, so that each one's burn-in can use the room of those before it.
        for (int chain = _model.Chains.Count - 1; chain >= 0; chain--)
        {
            int burnIn = _model.BurnInOf(chain);
            SimulateChain(_model.Chains.StartOf(chain) - burnIn, burnIn + _model.Chains.Lengths[chain]);
        }

        for (int number = 0; number < _model.Sources.Length; number++)
        {
            if (_model.Sources[number].Fixed is double[] known)
            {
                Repeat(known, Column(number));
            }
        }

        // A column needs only its own and later sources, so each can take its own source's place.
        for (int column = 0; column < _model.Sources.Length; column++)
        {
            Mix(column);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Repeat(double[] values, double* target)
    {
        for (int t = 0; t < values.Length; t++)
        {
            TLanes.Store(target + (t * Lanes.Count), TLanes.Broadcast(values[t]));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void LookUp(double* shocks, uint* indices, int count, double* target)
    {
        for (int t = 0; t < count; t++, target += Lanes.Count)
        {
            uint* row = indices + ((t & ~1) * Lanes.Count) + (t & 1);
            target[0] = shocks[row[0]];
            target[1] = shocks[row[2]];
            target[2] = shocks[row[4]];
            target[3] = shocks[row[6]];
            target[4] = shocks[row[8]];
            target[5] = shocks[row[10]];
            target[6] = shocks[row[12]];
            target[7] = shocks[row[14]];
        }
    }

    private double* Row(int source, int row) =>
        _sources + (source * _stride) + ((nint)(_lead + _model.BurnIn + row) * Lanes.Count);

    private void SimulateChain(int firstRow, int steps)
    {
        DrawShocks(firstRow, steps);
        for (int number = 0; number < _model.Sources.Length; number++)
        {
            ModelSource source = _model.Sources[number];
            if (source.Fixed is not null)
            {
                continue;
            }

            if (source.Volatility is not null)
            {
                Cluster(source.Volatility, Row(number, firstRow), steps);
            }

            new Span<double>(Row(number, firstRow - _lead), _lead * Lanes.Count).Clear();
            Filter(source, Row(number, firstRow), steps);
        }
    }

    private void DrawShocks(int firstRow, int steps)
    {
        for (int first = 0; first < steps; first += LaneDraws<TLanes>.Chunk)
        {
            int count = Math.Min(LaneDraws<TLanes>.Chunk, steps - first);
            // Draws come in pairs, so a chain of odd length leaves one unused.
            _draws.Next(count + (count & 1));
            for (int number = 0; number < _model.Sources.Length; number++)
            {
                if (_model.Sources[number].Fixed is null)
                {
                    fixed (double* shocks = _model.Sources[number].Shocks)
                    {
                        LookUp(shocks, _draws.Indices, count, Row(number, firstRow + first));
                    }
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Cluster(Volatility volatility, double* shocks, int steps)
    {
        TLanes omega = TLanes.Broadcast(volatility.Omega);
        TLanes alpha = TLanes.Broadcast(volatility.Alpha);
        TLanes beta = TLanes.Broadcast(volatility.Beta);
        TLanes variance = TLanes.Broadcast(1);
        for (double* end = shocks + ((nint)steps * Lanes.Count); shocks < end; shocks += Lanes.Count)
        {
            TLanes shock = TLanes.Load(shocks) * TLanes.Sqrt(variance);
            TLanes.Store(shocks, shock);
            variance = omega + (alpha * shock * shock) + (beta * variance);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Filter(ModelSource source, double* series, int steps)
    {
        double[] ar = source.Arma.Ar;
        TLanes scale = TLanes.Broadcast(source.ShockScale);
        TLanes ma = TLanes.Broadcast(source.Arma.Ma);
        TLanes first = TLanes.Broadcast(ar[0]);
        TLanes previousShock = default;
        TLanes previous = default;
        for (double* end = series + ((nint)steps * Lanes.Count); series < end; series += Lanes.Count)
        {
            // The latest row comes last, so that only one product and two sums wait for it.
            TLanes past = default;
            for (int lag = ar.Length; lag > 1; lag--)
            {
                past += TLanes.Broadcast(ar[lag - 1]) * TLanes.Load(series - (lag * Lanes.Count));
            }

            TLanes shock = TLanes.Load(series);
            previous = (scale * (shock - (ma * previousShock))) + (past + (first * previous));
            previousShock = shock;
            TLanes.Store(series, previous);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Mix(int column)
    {
        double[] loadings = _model.Loadings[column];
        TLanes mean = TLanes.Broadcast(_model.Means[column]);
        double* row = Column(column);
        for (double* end = row + ((nint)_model.Rows * Lanes.Count); row < end; row += Lanes.Count)
        {
            TLanes value = mean;
            for (int source = column; source < loadings.Length; source++)
            {
                value += TLanes.Broadcast(loadings[source]) * TLanes.Load(row + ((source - column) * _stride));
            }

            TLanes.Store(row, value);
        }
    }
}
