using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Works out a smooth statistic and its cosine standard error on eight simulated series at once.</summary>
internal sealed unsafe class EstimateKernel<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int ChunkRows = 32;

    private readonly Simulation _simulation;
    private readonly SeriesKernel<TLanes> _series;
    private readonly LaneTape<TLanes> _rowTape;
    private readonly LaneTape<TLanes> _values;
    private readonly LaneTape<TLanes> _slopes;
    private readonly int[] _ends;
    private readonly ChainSet _tuples;
    private readonly int _features;

    // By feature, then segment.
    private readonly double* _segmentSums;
    private readonly double* _influenceSums;

    public EstimateKernel(Simulation simulation, Scratch scratch)
    {
        SmoothFunctional statistic = simulation.Statistic;
        _simulation = simulation;
        _ends = simulation.Cosines.Ends;
        _tuples = simulation.Model.Chains.Shortened(statistic.Lag);
        _features = statistic.Map.Features;
        KernelChecks.Require(
            statistic.Rows.Terms.Count == _features && simulation.Freedom.Max() <= simulation.Cosines.Weights.Length
        );
        KernelChecks.Require(
            statistic.Rows.Inputs.All(input =>
                input.Column < simulation.Model.Sources.Length && input.Shift >= 0 && input.Shift <= statistic.Lag
            )
        );
        KernelChecks.Require(_ends[^1] == _tuples.Total && _tuples.Shortest > 0);
        _series = new SeriesKernel<TLanes>(simulation.Model, simulation.Seed, scratch);
        _rowTape = new LaneTape<TLanes>(simulation.RowTape, ChunkRows, scratch);
        _values = new LaneTape<TLanes>(statistic.Map.Values, 1, scratch);
        _slopes = new LaneTape<TLanes>(statistic.Map.Gradients, 1, scratch);
        _segmentSums = scratch.Take<double>((long)_features * _ends.Length * Lanes.Count);
        _influenceSums = scratch.Take<double>(_ends.Length * Lanes.Count);
        Errors = scratch.Take<double>(statistic.Components.Count * Lanes.Count);
    }

    /// <summary>By component, then lane.</summary>
    public double* Errors { get; }

    public double* Estimates(int component) => _values.Output(component);

    public double* Means(int feature) => _values.Register(feature);

    public void Run(long firstSeries)
    {
        _series.Simulate(firstSeries);
        new Span<double>(_segmentSums, _features * _ends.Length * Lanes.Count).Clear();
        int segment = 0;
        for (int first = 0; first < _ends[^1]; first += ChunkRows)
        {
            int rows = Math.Min(ChunkRows, _ends[^1] - first);
            LoadRows(first, rows);
            _rowTape.Run(rows * Lanes.Count);
            segment = AddToSegments(first, rows, segment);
        }

        LoadMeans();
        _values.Run(Lanes.Count);
        _slopes.Run(Lanes.Count);
        for (int component = 0; component < _simulation.Freedom.Length; component++)
        {
            FindError(component);
        }
    }

    private void LoadRows(int first, int rows)
    {
        for (int tuple = first, chain = _tuples.ChainAt(first); tuple < first + rows; chain++)
        {
            int end = Math.Min(_tuples.EndOf(chain), first + rows);
            LoadRun(tuple + (chain * _simulation.Statistic.Lag), end - tuple, place: tuple - first);
            tuple = end;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LoadRun(int first, int rows, int place)
    {
        IReadOnlyList<RowInput> inputs = _simulation.Statistic.Rows.Inputs;
        for (int number = 0; number < inputs.Count; number++)
        {
            RowInput input = inputs[number];
            TLanes offset = TLanes.Broadcast(input.Offset);
            TLanes factor = TLanes.Broadcast(1 / input.Scale);
            double* source = _series.Column(input.Column) + ((nint)(first + input.Shift) * Lanes.Count);
            double* target = _rowTape.Register(number) + (place * Lanes.Count);
            for (nint at = 0; at < rows * Lanes.Count; at += Lanes.Count)
            {
                TLanes.Store(target + at, (TLanes.Load(source + at) - offset) * factor);
            }
        }
    }

    /// <returns>The segment of the last row.</returns>
    [MethodImpl(Lanes.Hot)]
    private int AddToSegments(int first, int rows, int firstSegment)
    {
        int[] ends = _ends;
        int segment = firstSegment;
        for (int feature = 0; feature < _features; feature++)
        {
            double* values = _rowTape.Output(feature);
            segment = firstSegment - 1;
            for (int row = first; row < first + rows; )
            {
                double* target = SumsOf(feature) + (++segment * Lanes.Count);
                TLanes sum = TLanes.Load(target);
                for (int end = Math.Min(ends[segment], first + rows); row < end; row++, values += Lanes.Count)
                {
                    sum += TLanes.Load(values);
                }

                TLanes.Store(target, sum);
            }
        }

        return segment;
    }

    [MethodImpl(Lanes.Inline)]
    private double* SumsOf(int feature) => _segmentSums + ((nint)feature * _ends.Length * Lanes.Count);

    [MethodImpl(Lanes.Hot)]
    private void LoadMeans()
    {
        for (int feature = 0; feature < _features; feature++)
        {
            TLanes total = default;
            for (int segment = 0; segment < _ends.Length; segment++)
            {
                total += TLanes.Load(SumsOf(feature) + (segment * Lanes.Count));
            }

            TLanes mean = total / TLanes.Broadcast(_ends[^1]);
            TLanes.Store(_values.Register(feature), mean);
            TLanes.Store(_slopes.Register(feature), mean);
        }
    }

    /// <summary>As <see cref="CosineError.Of"/>, on the influence values.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindError(int component)
    {
        double* influence = _influenceSums;
        nint width = _ends.Length * Lanes.Count;
        new Span<double>(influence, (int)width).Clear();
        for (int feature = 0; feature < _features; feature++)
        {
            TLanes slope = TLanes.Load(_slopes.Output((component * _features) + feature));
            double* sums = SumsOf(feature);
            for (nint at = 0; at < width; at += Lanes.Count)
            {
                TLanes.Store(influence + at, TLanes.Load(influence + at) + (slope * TLanes.Load(sums + at)));
            }
        }

        int freedom = _simulation.Freedom[component];
        TLanes squares = default;
        for (int cosine = 0; cosine < freedom; cosine++)
        {
            double[] weights = _simulation.Cosines.Weights[cosine];
            TLanes projection = default;
            for (int segment = 0; segment < weights.Length; segment++)
            {
                projection += TLanes.Broadcast(weights[segment]) * TLanes.Load(influence + (segment * Lanes.Count));
            }

            squares += projection * projection;
        }

        TLanes.Store(Errors + (component * Lanes.Count), TLanes.Sqrt(squares / TLanes.Broadcast((double)freedom * _ends[^1])));
    }
}
