using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Sorts replicates in about linear time. In a campaign of small bootstraps, a comparison sort costs more than drawing them.
/// </summary>
internal static class BucketSort
{
    private const int MostInserted = 16;

    /// <param name="values">Finite numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        double least = double.MaxValue,
            greatest = double.MinValue;
        foreach (double value in values)
        {
            (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
        }

        int[] ends = new int[(2 * values.Length) + 2];
        double perUnit = 2 * values.Length / (greatest - least);
        if (!double.IsNormal(perUnit))
        {
            double[] all = values.ToArray();
            Array.Sort(all);
            return all;
        }

        foreach (double value in values)
        {
            ends[1 + (int)((value - least) * perUnit)]++;
        }

        bool isCrowded = false;
        for (int bucket = 1; bucket < ends.Length; bucket++)
        {
            isCrowded |= ends[bucket] > MostInserted;
            ends[bucket] += ends[bucket - 1];
        }

        double[] sorted = new double[values.Length];
        foreach (double value in values)
        {
            sorted[ends[(int)((value - least) * perUnit)]++] = value;
        }

        for (int bucket = 0, start = 0; isCrowded && bucket < ends.Length; start = ends[bucket++])
        {
            sorted.AsSpan(start, ends[bucket] - start > MostInserted ? ends[bucket] - start : 0).Sort();
        }

        // Nothing is now more than a bucket away from its place.
        for (int next = 1; next < sorted.Length; next++)
        {
            double value = sorted[next];
            int at = next;
            for (; at > 0 && sorted[at - 1] > value; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = value;
        }

        return sorted;
    }
}
