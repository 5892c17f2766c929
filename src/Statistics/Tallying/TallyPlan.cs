namespace JabCluster.Statistics;

/// <summary>
/// What one tallied bootstrap measures, and where each figure lies in a shard's tally. A tally is a list of fields, each with one
/// entry for every collection of the shard's slice. Counts begin with each component's defined replicates; values end with the
/// extremes.
/// </summary>
internal sealed class TallyPlan
{
    /// <summary>G: the replicates fall into this many independent groups, whose disagreement measures the noise.</summary>
    public const int MostGroups = 32;

    public const int PlainBins = 1024;

    private readonly Deferred<CoupledWindows>[] _windows;

    public TallyPlan(
        Resampler source,
        IReadOnlyList<Measure> measures,
        JabMethod method,
        DeletionPlan deletions,
        double[][] centres,
        Planner planner,
        bool keepsAtoms = false
    )
    {
        KeepsAtoms = keepsAtoms;
        Source = source;
        Measures = measures;
        Method = method;
        Deletions = deletions;
        Centres = centres;
        Planner = planner;
        KernelChecks.Require(
            measures.All(measure => (uint)Math.Max(measure.Component, measure.OtherComponent) < source.Components)
        );
        Ties = [.. measures.Select(measure => measure.Tie(source))];
        Bins = method == JabMethod.Off ? PlainBins : BinsOfWindow(deletions.CollectionCount);

        FirstCount = new int[measures.Count];
        FirstSum = new int[measures.Count];
        QuantileNumber = new int[measures.Count];
        CountFields = source.Components;
        for (int i = 0; i < measures.Count; i++)
        {
            MeasureKind kind = measures[i].Kind;
            FirstCount[i] = CountFields;
            FirstSum[i] = SumFields;
            QuantileNumber[i] = Quantiles;
            CountFields += kind switch
            {
                MeasureKind.Cdf or MeasureKind.Covariance => 1,
                MeasureKind.Quantile => 1 + Bins,
                MeasureKind.Mean or MeasureKind.Variance => 0,
            };
            SumFields += kind switch
            {
                MeasureKind.Mean or MeasureKind.Variance => 2,
                MeasureKind.Covariance => 3,
                MeasureKind.Cdf or MeasureKind.Quantile => 0,
            };
            Quantiles += kind == MeasureKind.Quantile ? 1 : 0;
        }

        Slices = deletions.Slices((int)planner.Settle("slices", SlicesFor(source, method, deletions, planner.Costs)));
        _windows = Array.ConvertAll(Slices, slice => new Deferred<CoupledWindows>(() =>
            new CoupledWindows(deletions, slice, centres, source.Layout.BlockCount)
        ));
    }

    public Resampler Source { get; }

    /// <summary>Keeps the cuts of this tally's shards.</summary>
    public Planner Planner { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>Reuse, coupled, or off for the whole collection alone.</summary>
    public JabMethod Method { get; }

    public DeletionPlan Deletions { get; }

    /// <summary>θ̃ by component, then collection.</summary>
    public double[][] Centres { get; }

    public CollectionSlice[] Slices { get; }

    public double[] Ties { get; }

    /// <summary>
    /// A reported quantile is binned finely. Many windows get fewer bins each; few windows mean few blocks, whose replicates are
    /// lumpy.
    /// </summary>
    public int Bins { get; }

    /// <summary>
    /// A cdf has the count at or below its point; a quantile the count below its bracket, then its bins; a covariance its
    /// replicates.
    /// </summary>
    public int[] FirstCount { get; }

    /// <summary>A mean or variance has Σx and Σx²; a covariance Σx, Σy and Σxy.</summary>
    public int[] FirstSum { get; }

    /// <summary>
    /// Quantile q has brackets from q · collections on, and extremes (−least, greatest) from <see cref="FirstExtreme"/> on.
    /// </summary>
    public int[] QuantileNumber { get; }

    public int CountFields { get; }

    public int SumFields { get; }

    public int Quantiles { get; }

    /// <summary>
    /// Whether each bin has its own extremes, and not just each bracket, so that a value that repeats is found exactly.
    /// </summary>
    public bool KeepsAtoms { get; }

    /// <summary>How many pairs of extremes a quantile has.</summary>
    public int ExtremePairs => KeepsAtoms ? Bins : 1;

    /// <summary>The sums, and then the extremes.</summary>
    public int ValueFields => FirstExtreme(Quantiles);

    /// <summary>Roughly what a shard sends; most counts take one byte.</summary>
    public long TallyBytes => (long)Slices[0].Count * (CountFields + (sizeof(double) * ValueFields));

    public static TallyPlan Plain(Resampler source, IReadOnlyList<Measure> measures, Planner planner, bool keepsAtoms = false) =>
        new(
            source,
            measures,
            JabMethod.Off,
            DeletionPlan.Whole,
            Array.ConvertAll(source.Centre, centre => new[] { centre }),
            planner,
            keepsAtoms
        );

    public static int BinsOfWindow(int collections) => Math.Clamp(2048 / collections, 16, 128);

    public int FirstExtreme(int quantile) => SumFields + (2 * ExtremePairs * quantile);

    public CoupledWindows WindowsOf(int slice) => _windows[slice].Value;

    public static int SlicesFor(Resampler source, JabMethod method, DeletionPlan deletions, CostModel costs) =>
        method == JabMethod.Coupled ? ((deletions.CollectionCount - 1) / source.CoupledSliceSize(costs)) + 1 : 1;

    /// <summary>A model of one replicate's time on one slice.</summary>
    public static double Seconds(Resampler source, JabMethod method, int collections, int measures, CostModel costs) =>
        method switch
        {
            JabMethod.Coupled => source.CoupledSeconds(collections, costs) + (costs.CoupledMeasure * collections * measures),
            JabMethod.Reuse => source.ReplicateSeconds(costs)
                + (costs.ReuseDraw * source.Layout.BlocksPerResample)
                + (costs.ReuseBlock * source.Layout.BlockCount)
                + (costs.ReuseMeasure * collections * measures),
            JabMethod.Off => source.ReplicateSeconds(costs) + (costs.PlainMeasure * measures),
            JabMethod.Auto or JabMethod.Edgeworth or JabMethod.Exact or JabMethod.Smoothed =>
                throw new ArgumentOutOfRangeException(nameof(method), method, "It is not tallied here."),
        };
}
