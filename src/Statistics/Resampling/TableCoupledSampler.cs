using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Turns a replicate's changes into its root and variance on every collection, by one running sum along the windows.
/// </summary>
internal sealed unsafe class TableCoupledSampler<TLanes> : CoupledSampler
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int TapePoints = 16 * Lanes.Count;

    private readonly TableResampler _source;
    private readonly BlockTable _table;
    private readonly WindowChanges _changes;
    private readonly LaneDraws<TLanes> _draws;
    private readonly LaneDraws<TLanes> _spares;
    private readonly LaneTape<TLanes> _tape;
    private readonly bool _isMean;
    private readonly double* _wholeSums;
    private readonly double* _running;
    private readonly double* _centres;
    private readonly int _width;
    private readonly int _drawCount;
    private readonly double _meanSlope;
    private readonly double[][] _planes;
    private int _lastSteps;

    public TableCoupledSampler(TableResampler source, CoupledWindows windows, Scratch scratch, double[][]? planes = null)
        : base(source.Components, windows, scratch)
    {
        _source = source;
        _table = source.OpenTable(scratch);
        _width = windows.Width;
        _isMean = source.IsMean && planes is null;
        _planes = planes ?? [];
        KernelChecks.Require(Array.TrueForAll(_planes, slopes => slopes.Length <= _table.Columns));
        OnPlanes = scratch.Take<double>(_planes.Length * _width);
        _drawCount = source.Layout.BlocksPerResample;
        source.RequireMatch(_table);
        KernelChecks.Require(windows.Centres.Length == Components);

        _draws = source.OpenDraws<TLanes>(scratch);
        _spares = new(source.Seed, Purpose.SpareBlocks, source.Layout.BlockCount - windows.DeletedBlocks, scratch);
        _changes = new WindowChanges(_table, windows, isShared: _drawCount <= LaneDraws<TLanes>.Chunk, scratch);
        _tape = new(source.Tape, TapePoints / Lanes.Count, scratch);
        _wholeSums = scratch.Take<double>(_table.Pairs * BlockTable.PairSize);
        _running = scratch.Take<double>(_table.Pairs * BlockTable.PairSize);
        double intercept = _isMean ? source.Map.Values.Evaluate([0])[0] : 0;
        _meanSlope = _isMean ? source.Map.Gradients.Evaluate([0])[0] : 0;
        _centres = scratch.Take<double>(Components * _width);
        for (int component = 0; component < Components; component++)
        {
            new Span<double>(_centres + (component * _width), _width).Fill(windows.Centres[component][0] - intercept);
            for (int collection = 0; collection < windows.Slots.Length; collection++)
            {
                _centres[(component * _width) + windows.Slots[collection]] = windows.Centres[component][collection] - intercept;
            }
        }
    }

    public override bool CanBeUndefined => !_isMean;

    /// <summary>Each plane's slopes times the resample's first column sums, in the order of the roots.</summary>
    public double* OnPlanes { get; }

    /// <summary>Leaves the last chunk's changes to each sweep, so that they are still in the cache when it reads them.</summary>
    [MethodImpl(Lanes.Hot)]
    public override void Draw(long firstReplicate)
    {
        new Span<double>(_wholeSums, _table.Pairs * BlockTable.PairSize).Clear();
        _draws.Start(firstReplicate);
        _spares.Start(firstReplicate);
        for (int left = _drawCount; left > 0; left -= LaneDraws<TLanes>.Chunk)
        {
            int draws = Math.Min(left, LaneDraws<TLanes>.Chunk);
            _lastSteps = _draws.Next(draws);
            _spares.Next(draws);
            _table.Add<TLanes>(_draws.Indices, _lastSteps, _wholeSums);
            for (int lane = 0; lane < Lanes.Count && draws < left; lane++)
            {
                _changes.Add(lane, _draws.Indices, _spares.Indices, _lastSteps);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Sweep(int lane)
    {
        KernelChecks.Require((uint)lane < Lanes.Count);
        _changes.Add(lane, _draws.Indices, _spares.Indices, _lastSteps);
        _changes.FindStarts<TLanes>(lane, _wholeSums, _running);
        if (_isMean)
        {
            SweepMean(_changes.Of(lane));
            return;
        }

        for (int first = 0; first < _width; first += TapePoints)
        {
            int points = Math.Min(TapePoints, _width - first);
            LoadTape(_changes.Of(lane) + (2L * first * _table.Pairs), points);
            for (int plane = 0; plane < _planes.Length; plane++)
            {
                Combine(_planes[plane], OnPlanes + (plane * _width) + first, points);
            }

            _tape.Run(points);
            ReadTape(first, points);
        }
    }

    /// <summary>
    /// Adds one row's changes to the running sums of a pair of columns, and clears them for the next replicate.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static void Step(double* row, ref TLanes low, ref TLanes high)
    {
        low += TLanes.Load(row);
        high += TLanes.Load(row + Lanes.Count);
        TLanes.Store(row, default);
        TLanes.Store(row + Lanes.Count, default);
    }

    [MethodImpl(Lanes.Hot)]
    private void SweepMean(double* changes)
    {
        double perDraw = _meanSlope / _drawCount;
        TLanes low = TLanes.Load(_running),
            high = TLanes.Load(_running + Lanes.Count);
        TLanes toMean = TLanes.Broadcast(perDraw),
            toVariance = TLanes.Broadcast(perDraw * perDraw * (1 - Operations.RoundingLevel)),
            inverse = TLanes.Broadcast(1.0 / _drawCount);
        double* centres = _centres,
            roots = Roots,
            variances = Variances;
        for (nint at = 0, width = _width; at < width; at += Lanes.Count, changes += BlockTable.PairSize)
        {
            Step(changes, ref low, ref high);
            TLanes mean = TLanes.Evens(low, high) * toMean;
            TLanes.Store(roots + at, mean - TLanes.Load(centres + at));
            TLanes.Store(variances + at, Lanes.PositivePart((TLanes.Odds(low, high) * toVariance) - (mean * mean * inverse)));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LoadTape(double* changes, nint points)
    {
        nint rowSize = _table.Pairs * BlockTable.PairSize;
        for (int column = 0; column < _table.Columns; column += 2)
        {
            double* running = _running + (column * Lanes.Count),
                row = changes + (column * Lanes.Count),
                evens = _tape.Register(column);

            // An odd last column has no partner, and its own values overwrite the partner's zeros.
            double* odds = column + 1 < _table.Columns ? _tape.Register(column + 1) : evens;
            TLanes low = TLanes.Load(running),
                high = TLanes.Load(running + Lanes.Count);
            for (nint at = 0; at < points; at += Lanes.Count, row += rowSize)
            {
                Step(row, ref low, ref high);
                TLanes.Store(odds + at, TLanes.Odds(low, high));
                TLanes.Store(evens + at, TLanes.Evens(low, high));
            }

            TLanes.Store(running, low);
            TLanes.Store(running + Lanes.Count, high);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Combine(double[] slopes, double* target, nint points)
    {
        for (nint at = 0; at < points; at += Lanes.Count)
        {
            // Two partial sums hide the adder's latency.
            TLanes even = default;
            TLanes odd = default;
            double* sums = _tape.Register(0) + at;
            int column = 0;
            for (; column + 1 < slopes.Length; column += 2, sums += 2 * TapePoints)
            {
                even += TLanes.Broadcast(slopes[column]) * TLanes.Load(sums);
                odd += TLanes.Broadcast(slopes[column + 1]) * TLanes.Load(sums + TapePoints);
            }

            if (column < slopes.Length)
            {
                even += TLanes.Broadcast(slopes[column]) * TLanes.Load(sums);
            }

            TLanes.Store(target + at, even + odd);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void ReadTape(nint first, nint points)
    {
        for (int component = 0; component < Components; component++, first += _width)
        {
            double* values = _tape.Output(component),
                rawVariances = _source.IsStudentized ? _tape.Output(Components + component) : values;
            double* centres = _centres + first,
                roots = Roots + first,
                variances = Variances + first;
            for (nint at = 0; at < points; at += Lanes.Count)
            {
                TLanes.Store(roots + at, TLanes.Load(values + at) - TLanes.Load(centres + at));
                TLanes.Store(variances + at, Lanes.PositivePart(TLanes.Load(rawVariances + at)));
            }
        }
    }
}
