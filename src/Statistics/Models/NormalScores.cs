using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

internal static class NormalScores
{
    /// <summary>The normal quantile of each value's rank, centred. Tied values share the middle of their ranks.</summary>
    public static double[] Of(ReadOnlySpan<double> values)
    {
        double[] sorted = values.ToArray();
        int[] rows = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, rows);
        double[] scores = new double[sorted.Length];
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            end = first + 1;
            while (end < sorted.Length && sorted[end] == sorted[first])
            {
                end++;
            }

            double score = Normal.InvCDF(0, 1, (first + end + 1) / 2.0 / (sorted.Length + 1));
            foreach (int row in rows.AsSpan(first..end))
            {
                scores[row] = score;
            }
        }

        Sums.Centre(scores);
        return scores;
    }
}
