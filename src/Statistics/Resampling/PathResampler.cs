namespace JabCluster.Statistics;

/// <summary>Gives the drawdowns of paths of the layout's rows: from a table if they are made of fixed blocks.</summary>
internal sealed class PathResampler : Resampler
{
    // A model's burn-in is simulated however short the path is.
    private const double LeastShareOfSeries = 0.25;

    private readonly Deferred<PathTable> _table;
    private readonly DirectResampler? _series;

    public PathResampler(BoundStatistic bound, BlockLayout layout, long seed)
        : base(bound, layout, seed, guard: null)
    {
        _table = new(() => new PathTable((Drawdown)Statistic, layout));
        _series = layout.Scheme.Form == ResampleForm.Blocks ? null : new(bound, layout, seed, guard: null, readsSeries: true);
    }

    public override double ReplicateSeconds(CostModel costs)
    {
        if (_series is null)
        {
            double eachDraw = costs.PathDraw * CacheFactor(costs);
            return (2 * costs.TableReplicate) + (Layout.BlocksPerResample * eachDraw);
        }

        // A model prices its draw by the rows of the data, and a path has its own.
        double drawing = Layout.Scheme.DrawSeconds(Layout, costs);
        drawing *= Layout.Scheme.Form == ResampleForm.Series ? Math.Max(LeastShareOfSeries, Layout.SizeRatio) : 1;
        return drawing + (Layout.ResampleRows * (costs.CustomRow + (costs.CopiedValue * Bound.Columns.Count)));
    }

    /// <summary>Zero: a path's drawdown is reported as it is.</summary>
    public override double[][] Centres(DeletionPlan deletions) => [new double[deletions.CollectionCount]];

    public override PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        _series?.OpenPacks<TLanes>(scratch, cancellation)
        ?? new PathPackSampler<TLanes>(_table.Value, Layout, Seed, scratch, cancellation);

    public override double CoupledSeconds(int collections, CostModel costs) => throw NoJab();

    public override int CoupledSliceSize(CostModel costs) => throw NoJab();

    public override CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation) =>
        throw NoJab();

    private static NotSupportedException NoJab() => new("Paths have no JAB.");

    private double CacheFactor(CostModel costs)
    {
        double megabytes = 1e-6 * PathTable.RowSize * sizeof(double) * Layout.BlockCount;
        return megabytes switch
        {
            < 1 => 1,
            < 8 => costs.PastSecondCache,
            _ => costs.PastThirdCache,
        };
    }
}
