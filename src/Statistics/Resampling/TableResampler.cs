namespace JabCluster.Statistics;

/// <summary>Resamples a function of block means by adding rows of a table, so a replicate costs b look-ups and never n.</summary>
internal sealed class TableResampler : Resampler
{
    private readonly Deferred<double[][]> _blockMeans;
    private readonly Deferred<BlockTable> _table;

    private TableResampler(
        BoundStatistic bound,
        BlockLayout layout,
        long seed,
        Guard? guard,
        SmoothMap map,
        Func<double[][]> blockMeans
    )
        : base(bound, layout, seed, guard)
    {
        Map = map;
        Tape = Statistic.IsStretched
            ? map.TypicalOfResample(IsStudentized)
            : map.OfResample(layout.BlocksPerResample, IsStudentized);
        Columns = BlockTable.ColumnsFor(map.Features, IsStudentized);
        _blockMeans = new(blockMeans);
        _table = new(() => new BlockTable(_blockMeans.Value, IsStudentized, null));
    }

    public SmoothMap Map { get; }

    /// <summary>Of the table: the features, and for studentizing their products in pairs.</summary>
    public int Columns { get; }

    /// <summary>From a resample's sums to its components and their variances.</summary>
    public Tape Tape { get; }

    /// <summary>Whether it is a mean in all but name, for which the coupled sweep has a loop of its own.</summary>
    public bool IsMean => Map is { IsLinear: true, Features: 1 } && Components == 1;

    private int Pairs => (Columns + 1) / 2;

    private int RowBytes => BlockTable.StrideFor(Columns) * sizeof(double);

    public static TableResampler Of(BoundStatistic bound, BlockLayout layout, long seed, Guard? guard)
    {
        var statistic = (SmoothFunctional)bound.Functional;
        return new(bound, layout, seed, guard, statistic.Map, () =>
            Array.ConvertAll(statistic.Features, feature => layout.Blocks.Means(feature))
        );
    }

    /// <summary>θ̂ plus the mean of tapered blocks of influence values (Paparoditis and Politis 2001, 2002).</summary>
    public static TableResampler Tapered(BoundStatistic bound, BlockLayout layout, long seed)
    {
        Functional statistic = bound.Functional;
        double[] taper = Tapers.Weights(Taper.Trapezoid, layout.BlockLength);
        double norm = Math.Sqrt(layout.BlockLength * Sums.Dot(taper, taper));
        var graph = new ExpressionGraph();
        var map = new SmoothMap(
            [.. statistic.Estimate.Select((estimate, component) => graph.Input(component) + estimate)],
            statistic.Components.Count
        );
        return new(bound, layout, seed, null, map, () =>
            Array.ConvertAll(statistic.InfluenceValues, values =>
                Enumerable
                    .Range(0, layout.BlockCount)
                    .Select(block => Sums.Dot(taper, values.AsSpan(layout.Blocks.StartOf(block))) / norm)
                    .ToArray()
            )
        );
    }

    /// <summary>A small table is cheaper to rebuild for each shard than to pin.</summary>
    public BlockTable OpenTable(Scratch scratch) =>
        (long)Layout.BlockCount * Columns < 16_384 ? new BlockTable(_blockMeans.Value, IsStudentized, scratch) : _table.Value;

    /// <summary>The draws index the table's rows, and its columns are copied to the tape's first registers.</summary>
    public void RequireMatch(BlockTable table)
    {
        KernelChecks.Require(table.Blocks == Layout.BlockCount && Layout.BlocksPerResample > 0);
        KernelChecks.Require(table.Columns == Columns && Tape.NewRegisters().Length >= Columns);
        KernelChecks.Require(Tape.Outputs.Length == (IsStudentized ? 2 : 1) * Components);
    }

    /// <returns>Null where the draws are the scheme's own, in its order.</returns>
    public SegmentedOrder? NewOrder() => SegmentedOrder.For(Seed, Layout.BlockCount, Layout.BlocksPerResample, RowBytes);

    public unsafe LaneDraws<TLanes> OpenDraws<TLanes>(Scratch scratch, uint* sharedIndices = null)
        where TLanes : unmanaged, ILanes<TLanes> =>
        new(Seed, Purpose.Blocks, Layout.BlockCount, scratch, NewOrder(), sharedIndices);

    public override double[][] Centres(DeletionPlan deletions)
    {
        double[][] means = Array.ConvertAll(_blockMeans.Value, feature => deletions.Means(feature));
        double[][] centres = [.. Statistic.Components.Select(_ => new double[deletions.CollectionCount])];
        for (int collection = 0; collection < deletions.CollectionCount; collection++)
        {
            double[] values = Map.Values.Evaluate(Array.ConvertAll(means, feature => feature[collection]));
            for (int component = 0; component < values.Length; component++)
            {
                centres[component][collection] = values[component];
            }
        }

        return centres;
    }

    public override double ReplicateSeconds(CostModel costs) =>
        costs.TableReplicate + (Layout.BlocksPerResample * DrawSeconds(costs)) + TapeSeconds(costs);

    // The sweep's sums should stay in the second-level cache.
    public static int SliceSizeFor(int columns, int draws) =>
        Math.Max(256, (1 << 20) / (2 * ((columns + 1) / 2) * sizeof(double) * (draws <= 256 ? 1 : Lanes.Count)));

    public override int CoupledSliceSize(CostModel costs) => SliceSizeFor(Columns, Layout.BlocksPerResample);

    public override double CoupledSeconds(int collections, CostModel costs)
    {
        double eachDraw = DrawSeconds(costs) + costs.SpareDraw + (costs.CoupledDrawPair * Pairs);
        double evaluating = IsMean ? 0 : TapeSeconds(costs) + (costs.WindowComponent * Components);
        double eachCollection = (costs.WindowPair * Pairs) + evaluating;
        return costs.CoupledReplicate + (Layout.BlocksPerResample * eachDraw) + (collections * eachCollection);
    }

    public override PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new TablePackSampler<TLanes>(this, OpenTable(scratch), scratch, cancellation);

    public override CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation) =>
        new TableCoupledSampler<TLanes>(this, windows, scratch);

    private double TapeSeconds(CostModel costs) => costs.VectorTapeStep * Tape.Code.Length;

    private double DrawSeconds(CostModel costs)
    {
        double inCache = costs.TableDraw + (costs.TableRowByte * RowBytes);
        double megabytes = 1e-6 * RowBytes * Layout.BlockCount;
        if (megabytes < 1)
        {
            return inCache;
        }

        bool drawsBySegment = SegmentedOrder.SegmentsFor(Layout.BlockCount, Layout.BlocksPerResample, RowBytes) >= 32;
        return inCache * (megabytes < 8 || drawsBySegment ? costs.PastSecondCache : costs.PastThirdCache);
    }
}
