namespace JabCluster.Statistics;

/// <summary>
/// What a smoothed JAB's shards share. A tally has two fields for each component: the sums of root − linear part, and of the
/// difference of their squares. Then come two for each reach of each probe: the sums of the differences of the steps, and of
/// their slopes. Each field has one entry for every collection of the shard's slice.
/// </summary>
internal sealed class SmoothedPlan
{
    private readonly Deferred<CoupledWindows>[] _windows;

    public SmoothedPlan(
        TableResampler source,
        IReadOnlyList<Measure> measures,
        DeletionPlan deletions,
        double[][] centres,
        Planner planner
    )
    {
        Source = source;
        Measures = measures;
        Deletions = deletions;
        Planner = planner;
        Centres = centres;
        Linear =
        [
            .. Enumerable
                .Range(0, source.Components)
                .Select(component => LinearBlocks.OfInfluence(source, component, deletions))
                .OfType<LinearBlocks>(),
        ];
        Slices = deletions.Slices(
            (int)planner.Settle("slices", TallyPlan.SlicesFor(source, JabMethod.Coupled, deletions, planner.Costs))
        );
        _windows = Array.ConvertAll(Slices, slice => new Deferred<CoupledWindows>(() =>
            new CoupledWindows(deletions, slice, centres, source.Layout.BlockCount)
        ));
    }

    public TableResampler Source { get; }

    public IReadOnlyList<Measure> Measures { get; }

    public DeletionPlan Deletions { get; }

    public Planner Planner { get; }

    /// <summary>θ̃ by component, then collection.</summary>
    public double[][] Centres { get; }

    /// <summary>Each component's linear part; fewer if some have none.</summary>
    public LinearBlocks[] Linear { get; }

    public CollectionSlice[] Slices { get; }

    /// <summary>A model of one replicate's time on one slice.</summary>
    public static double Seconds(TableResampler source, int collections, int measures, CostModel costs) =>
        source.CoupledSeconds(collections, costs)
        + (collections * measures * (costs.SmoothedMeasure + (costs.TangentColumn * source.Columns)));

    public CoupledWindows WindowsOf(int slice) => _windows[slice].Value;

    public int FirstFieldOfProbe(int probe) => (2 * Source.Components) + (4 * probe);

    /// <summary>The slopes, on the column sums, of each component's linear part and then of each probe's tangent.</summary>
    public double[][] Planes(Probe[] probes)
    {
        double[] gradients = Source.Map.Gradients.Evaluate(new double[Source.Map.Features]);
        IEnumerable<double[]> ofComponents = gradients
            .Select(slope => slope / Source.Layout.BlocksPerResample)
            .Chunk(Source.Map.Features);
        return [.. ofComponents, .. probes.Select(probe => probe.Tangent.Slopes)];
    }
}
