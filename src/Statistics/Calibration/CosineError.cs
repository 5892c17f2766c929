namespace JabCluster.Statistics;

/// <summary>
/// A long-run variance from the slowest ν cosines of a series (Lazarus, Lewis, Stock and Watson 2018). With it a studentized mean
/// is nearly Student's t on ν degrees of freedom. The series is first summed over short segments, which saves most of the work.
/// </summary>
internal sealed class CosineError
{
    private const int LeastFreedom = 3;
    private const int MostFreedom = 200;
    private const int SegmentsPerCosine = 4;

    public CosineError(ChainSet chains, int mostFreedom)
    {
        SampleSize = chains.Total;
        ChainSet groups = Grouped(chains);

        // Chains have no common time, so the slowest waves of all are the differences between their means.
        int contrasts = Math.Min(groups.Count - 1, mostFreedom);
        (int Group, int Number)[] cosines = SlowestCosines(groups, mostFreedom - contrasts);
        var segments = new ChainSet(
            groups.Lengths.Select(
                (rows, group) => Math.Clamp(SegmentsPerCosine * cosines.Count(cosine => cosine.Group == group), 1, rows)
            )
        );
        Ends = [.. Enumerable.Range(0, groups.Count).SelectMany(group => EndsIn(groups, group, segments.Lengths[group]))];
        Weights =
        [
            .. Enumerable.Range(1, contrasts).Select(group => ContrastWeights(segments.RangeOf(group))),
            .. cosines.Select(cosine => CosineWeights(cosine.Number, segments.RangeOf(cosine.Group))),
        ];
    }

    public int SampleSize { get; }

    /// <summary>Where each segment ends.</summary>
    public int[] Ends { get; }

    /// <summary>By cosine, then segment. They ignore the series' level, and give white noise its own variance.</summary>
    public double[][] Weights { get; }

    /// <summary>ν: as many cosines as are slower than the series' own dependence.</summary>
    public static int FreedomFor(Dependence dependence)
    {
        // A short series may hide a slow part, which fewer cosines see more of.
        double byLength = Math.Min((dependence.SampleSize / 7.5) - 3, 0.55 * Math.Pow(dependence.SampleSize, 2.0 / 3));
        double byDependence = 0.6 * Math.Pow(dependence.CautiousSize, 2.0 / 3);
        int usual = (int)Math.Clamp(Math.Min(byLength, byDependence), LeastFreedom, MostFreedom);
        int betweenChains = Math.Min(dependence.Chains - 1, MostFreedom);
        return dependence.ChainsDiffer ? betweenChains : Math.Max(usual, betweenChains);
    }

    /// <summary>The standard error of the series' mean.</summary>
    public double Of(ReadOnlySpan<double> series, int freedom)
    {
        double squares = Projections(series, freedom).Sum(cosine => Math.Pow(cosine, 2));
        return Math.Sqrt(squares / freedom / SampleSize);
    }

    /// <summary>How much of each of the slowest cosines the series holds.</summary>
    public double[] Projections(ReadOnlySpan<double> series, int freedom)
    {
        double[] sums = new double[Ends.Length];
        for (int segment = 0; segment < sums.Length; segment++)
        {
            sums[segment] = Sums.Total(series[StartOf(segment)..Ends[segment]]);
        }

        return [.. Weights.Take(freedom).Select(weights => Sums.Dot(weights, sums))];
    }

    /// <summary>With more chains than can be used, neighbours are taken together.</summary>
    private static ChainSet Grouped(ChainSet chains)
    {
        int groups = Math.Min(chains.Count, MostFreedom + 1);
        int StartOfGroup(int group) => chains.StartOf(group * chains.Count / groups);
        return new ChainSet(Enumerable.Range(0, groups).Select(group => StartOfGroup(group + 1) - StartOfGroup(group)));
    }

    private static (int Group, int Number)[] SlowestCosines(ChainSet groups, int count) =>
        [
            .. groups
                .Lengths.SelectMany(
                    (rows, group) =>
                        Enumerable.Range(1, Math.Min(count, rows - 1)).Select(number => (Group: group, Number: number))
                )
                .OrderBy(cosine => (double)cosine.Number / groups.Lengths[cosine.Group])
                .Take(count),
        ];

    private static IEnumerable<int> EndsIn(ChainSet groups, int group, int segments) =>
        Enumerable
            .Range(1, segments)
            .Select(segment => groups.StartOf(group) + (int)((long)segment * groups.Lengths[group] / segments));

    private int StartOf(int segment) => segment == 0 ? 0 : Ends[segment - 1];

    /// <summary>One chain's mean against that of all before it (Helmert's contrast).</summary>
    private double[] ContrastWeights(Range segments)
    {
        double before = StartOf(segments.Start.Value);
        double own = StartOf(segments.End.Value) - before;
        double norm = Math.Sqrt((1 / before) + (1 / own));
        double[] weights = new double[Ends.Length];
        weights.AsSpan(..segments.Start).Fill(-1 / before / norm);
        weights.AsSpan(segments).Fill(1 / own / norm);
        return weights;
    }

    private double[] CosineWeights(int cosine, Range segments)
    {
        (int first, int end) = (segments.Start.Value, segments.End.Value);
        int origin = StartOf(first);
        int rows = StartOf(end) - origin;
        double[] weights = new double[Ends.Length];
        double sum = 0;
        double squares = 0;
        for (int segment = first; segment < end; segment++)
        {
            int length = Ends[segment] - StartOf(segment);
            double weight = weights[segment] = double.CosPi(cosine * (Ends[segment] - origin - (length / 2.0)) / rows);
            sum += length * weight;
            squares += length * weight * weight;
        }

        double mean = sum / rows;
        double norm = Math.Sqrt(squares - (sum * mean));
        foreach (ref double weight in weights.AsSpan(segments))
        {
            weight = (weight - mean) / norm;
        }

        return weights;
    }
}
