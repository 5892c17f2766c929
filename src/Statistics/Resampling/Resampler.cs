namespace JabCluster.Statistics;

/// <summary>
/// A statistic under a scheme: the source of bootstrap replicates. Everything it gives is in the components' scaled units.
/// </summary>
internal abstract class Resampler
{
    /// <summary>Values of T* this close count as equal, whatever the rounding.</summary>
    public const double Tie = 1e-9;

    private readonly Deferred<double[]> _centre;
    private readonly Deferred<double[]> _guards;

    /// <param name="bound">The statistic.</param>
    /// <param name="layout">The scheme and its blocks.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="guard">Null when replicates are not studentized.</param>
    protected Resampler(BoundStatistic bound, BlockLayout layout, long seed, Guard? guard)
    {
        Bound = bound;
        Layout = layout;
        Seed = seed;
        IsStudentized = guard is not null;
        _centre = new(() => Array.ConvertAll(Centres(DeletionPlan.Whole), centres => centres[0]));
        _guards = new(() =>
            guard is Guard kind
                ? Array.ConvertAll(GuardSizes(kind), size => size / layout.SampleSize / Math.Sqrt(layout.ResampleRows))
                : new double[Components]
        );
    }

    public BoundStatistic Bound { get; }

    public Functional Statistic => Bound.Functional;

    public BlockLayout Layout { get; }

    public long Seed { get; }

    public bool IsStudentized { get; }

    public int Components => Statistic.Components.Count;

    /// <summary>θ̃.</summary>
    public double[] Centre => _centre.Value;

    /// <summary>ε/√n₁, so that T* = (θ* − θ̃) / (√variance + guard) with variance = τ*²/n₁.</summary>
    public double[] Guards => _guards.Value;

    /// <summary>A model of one plain replicate's time, for planning.</summary>
    public abstract double ReplicateSeconds(CostModel costs);

    /// <summary>Values of θ* this close count as equal.</summary>
    public double RootTie(int component) =>
        (Tie * Statistic.TypicalInfluence(component) / Math.Sqrt(Layout.ResampleRows))
        + (1e-15 * Math.Abs(Centre[component]))
        + 1e-150;

    /// <summary>θ̃ of each component on each collection.</summary>
    public abstract double[][] Centres(DeletionPlan deletions);

    /// <summary>A model of one replicate's time over this many coupled collections.</summary>
    public abstract double CoupledSeconds(int collections, CostModel costs);

    /// <summary>The most collections that one coupled shard should cover.</summary>
    public abstract int CoupledSliceSize(CostModel costs);

    public abstract PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes>;

    public abstract CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes>;

    /// <summary>n·ε for each component.</summary>
    private double[] GuardSizes(Guard guard) =>
        guard switch
        {
            Guard.Absolute => [.. Statistic.Components.Select(component => 1 / component.Scale)],
            Guard.Relative => [.. BlockInfluence.Of(Statistic, Layout).Select(RelativeGuardSize)],
        };

    private double RelativeGuardSize(BlockInfluence influence, int component)
    {
        // When all blocks agree, τ̃ is rounding error; a guard of the data's size then puts every T* at zero.
        double typical = Statistic.TypicalInfluence(component);
        return influence.BlockSd > 1e-12 * typical ? influence.BlockSd : Math.Max(typical, 1);
    }
}
