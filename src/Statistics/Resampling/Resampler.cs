namespace JabCluster.Statistics;

/// <summary>A statistic under a scheme: the source of bootstrap replicates. Everything it gives is in the components' scaled units.</summary>
internal abstract class Resampler
{
    /// <summary>Values of T* this close count as equal, whatever the rounding.</summary>
    public const double Tie = 1e-9;

    private readonly Lazy<double[]> _centre;

    /// <param name="statistic">The statistic.</param>
    /// <param name="layout">The scheme and its blocks.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="guard">Null when replicates are not studentized.</param>
    protected Resampler(Functional statistic, BlockLayout layout, long seed, Guard? guard)
    {
        (Statistic, Layout, Seed, IsStudentized) = (statistic, layout, seed, guard is not null);
        _centre = new(() => Array.ConvertAll(Centres(DeletionPlan.Whole), centres => centres[0]));
        Guards = new double[Components];
        BlockInfluence[] influence = guard == Guard.Relative ? BlockInfluence.Of(statistic, layout) : [];
        for (int component = 0; component < Components && IsStudentized; component++)
        {
            double unit = statistic.TypicalInfluence(component);

            // When all blocks agree, τ̃ is rounding error; a guard of the data's size then puts every T* at zero.
            double size =
                guard == Guard.Absolute ? 1 / statistic.Components[component].Scale
                : influence[component].BlockSd > 1e-12 * unit ? influence[component].BlockSd
                : Math.Max(unit, 1);
            Guards[component] = size / layout.SampleSize / Math.Sqrt(layout.ResampleRows);
        }
    }

    public Functional Statistic { get; }

    public BlockLayout Layout { get; }

    public long Seed { get; }

    public bool IsStudentized { get; }

    public int Components => Statistic.Components.Count;

    /// <summary>θ̃.</summary>
    public double[] Centre => _centre.Value;

    /// <summary>ε/√n₁, so that T* = (θ* − θ̃) / (√variance + guard) with variance = τ*²/n₁.</summary>
    public double[] Guards { get; }

    /// <summary>A model of one plain replicate's time, for planning.</summary>
    public abstract double ReplicateSeconds { get; }

    public static Resampler For(Functional statistic, BlockLayout layout, long seed, Guard? guard) =>
        layout.Scheme == Scheme.Tapered ? TableResampler.Tapered(statistic, layout, seed)
        : statistic is SmoothFunctional smooth
        && layout.HasPlainBlocks
        && BlockTable.Fits(smooth.Map.Features, layout.BlockCount, guard is not null)
            ? TableResampler.Of(smooth, layout, seed, guard)
        : new WeightResampler(statistic, layout, seed, guard);

    /// <summary>Values of θ* this close count as equal.</summary>
    public double RootTie(int component) =>
        (Tie * Statistic.TypicalInfluence(component) / Math.Sqrt(Layout.ResampleRows))
        + (1e-15 * Math.Abs(Centre[component]))
        + 1e-150;

    /// <summary>θ̃ of each component on each collection.</summary>
    public abstract double[][] Centres(DeletionPlan collections);

    /// <summary>A model of one replicate's time over this many coupled collections.</summary>
    public abstract double CoupledSeconds(int collections);

    /// <summary>The most collections that one coupled shard should cover.</summary>
    public abstract int CoupledSliceSize { get; }

    public abstract PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes>;

    public abstract CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes>;
}
