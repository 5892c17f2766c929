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

    public CosineError(int sampleSize, int mostFreedom)
    {
        SampleSize = sampleSize;
        int segments = Math.Min(sampleSize, SegmentsPerCosine * mostFreedom);
        Ends = [.. Enumerable.Range(1, segments).Select(segment => (int)((long)segment * sampleSize / segments))];
        Weights = [.. Enumerable.Range(1, mostFreedom).Select(WeightsOf)];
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
        return (int)Math.Clamp(Math.Min(byLength, byDependence), LeastFreedom, MostFreedom);
    }

    /// <summary>The standard error of the series' mean.</summary>
    public double Of(ReadOnlySpan<double> series, int freedom)
    {
        double[] sums = new double[Ends.Length];
        for (int segment = 0; segment < sums.Length; segment++)
        {
            sums[segment] = Sums.Total(series[StartOf(segment)..Ends[segment]]);
        }

        double squares = Weights.Take(freedom).Sum(weights => Math.Pow(Sums.Dot(weights, sums), 2));
        return Math.Sqrt(squares / freedom / SampleSize);
    }

    private int StartOf(int segment) => segment == 0 ? 0 : Ends[segment - 1];

    private double[] WeightsOf(int cosine)
    {
        double[] weights = new double[Ends.Length];
        double sum = 0;
        double squares = 0;
        for (int segment = 0; segment < weights.Length; segment++)
        {
            int length = Ends[segment] - StartOf(segment);
            double weight = weights[segment] = double.CosPi(cosine * (Ends[segment] - (length / 2.0)) / SampleSize);
            sum += length * weight;
            squares += length * weight * weight;
        }

        double mean = sum / SampleSize;
        double norm = Math.Sqrt(squares - (sum * mean));
        return Array.ConvertAll(weights, weight => (weight - mean) / norm);
    }
}
