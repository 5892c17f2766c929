namespace JabCluster.Statistics;

/// <summary>
/// What one tallied bootstrap measures, and where each figure lies in a shard's tally. A tally is a list of fields, each with one entry
/// for every collection of the shard's slice. Counts begin with each component's defined replicates; values end with the extremes.
/// </summary>
internal sealed class TallyPlan
{
    /// <summary>G: the replicates fall into this many independent groups, whose disagreement measures the noise.</summary>
    public const int MostGroups = 32;

    private readonly Lazy<CoupledWindows>[] _windows;

    public TallyPlan(
        Resampler source,
        IReadOnlyList<Measure> measures,
        JabMethod method,
        DeletionPlan collections,
        double[][] centres
    )
    {
        (Source, Measures, Method, Deletions, Centres) = (source, measures, method, collections, centres);
        Ties = [.. measures.Select(measure => measure.Tie(source))];
        (FirstCount, FirstSum, QuantileNumber) = (new int[measures.Count], new int[measures.Count], new int[measures.Count]);
        Bins = method == JabMethod.Off ? 1024 : Math.Clamp(2048 / collections.CollectionCount, 16, 128);
        CountFields = source.Components;
        for (int i = 0; i < measures.Count; i++)
        {
            MeasureKind kind = measures[i].Kind;
            (FirstCount[i], FirstSum[i], QuantileNumber[i]) = (CountFields, SumFields, Quantiles);
            CountFields += kind switch
            {
                MeasureKind.Cdf or MeasureKind.Covariance => 1,
                MeasureKind.Quantile => 1 + Bins,
                _ => 0,
            };
            SumFields += kind switch
            {
                MeasureKind.Mean or MeasureKind.Variance => 2,
                MeasureKind.Covariance => 3,
                _ => 0,
            };
            Quantiles += kind == MeasureKind.Quantile ? 1 : 0;
        }

        int slices = method == JabMethod.Coupled ? ((collections.CollectionCount - 1) / source.CoupledSliceSize) + 1 : 1;
        int First(int slice) => (int)((long)slice * collections.CollectionCount / slices);
        Slices =
        [
            .. Enumerable.Range(0, slices).Select(slice => new CollectionSlice(First(slice), First(slice + 1) - First(slice))),
        ];
        _windows = Array.ConvertAll(Slices, slice => new Lazy<CoupledWindows>(() =>
            new CoupledWindows(collections, slice, centres, source.Layout.BlockCount)
        ));
    }

    public Resampler Source { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>Reuse, coupled, or off for the whole collection alone.</summary>
    public JabMethod Method { get; }

    public DeletionPlan Deletions { get; }

    /// <summary>θ̃ by component, then collection.</summary>
    public double[][] Centres { get; }

    public CollectionSlice[] Slices { get; }

    public double[] Ties { get; }

    /// <summary>A reported quantile is binned finely. Many windows get fewer bins each; few windows mean few blocks, whose replicates are lumpy.</summary>
    public int Bins { get; }

    /// <summary>A cdf has the count at or below its point; a quantile the count below its bracket, then its bins; a covariance its replicates.</summary>
    public int[] FirstCount { get; }

    /// <summary>A mean or variance has Σx and Σx²; a covariance Σx, Σy and Σxy.</summary>
    public int[] FirstSum { get; }

    /// <summary>Quantile q has brackets from q · collections on, and extremes (−least, greatest) in the fields from SumFields + 2q.</summary>
    public int[] QuantileNumber { get; }

    public int CountFields { get; }

    public int SumFields { get; }

    public int Quantiles { get; }

    /// <summary>Roughly what a shard sends; most counts take one byte.</summary>
    public long TallyBytes => (long)Slices[0].Count * (CountFields + (sizeof(double) * (SumFields + (2 * Quantiles))));

    public static TallyPlan Plain(Resampler source, IReadOnlyList<Measure> measures) =>
        new(source, measures, JabMethod.Off, DeletionPlan.Whole, Array.ConvertAll(source.Centre, centre => new[] { centre }));

    public CoupledWindows WindowsOf(int slice) => _windows[slice].Value;

    /// <summary>A model of one replicate's time on one slice, for planning.</summary>
    public static double Seconds(Resampler source, JabMethod method, int collections, int measures) =>
        method switch
        {
            JabMethod.Coupled => source.CoupledSeconds(collections) + (3e-10 * collections * measures),
            JabMethod.Reuse => source.ReplicateSeconds
                + (5e-10 * source.Layout.BlocksPerResample)
                + (3e-11 * source.Layout.BlockCount)
                + (1.5e-10 * collections * measures),
            _ => source.ReplicateSeconds + (1.5e-9 * measures),
        };
}
