namespace JabCluster.Statistics;

/// <summary>A value so far from all others that it makes much of a series' variance.</summary>
/// <param name="Row">Where it first stands, from 0.</param>
/// <param name="Count">How many rows have it, as with a code for a gap.</param>
/// <param name="Share">Their share of the squared deviations.</param>
internal sealed record Spike(int Row, int Count, double Share)
{
    public const double LeastShare = 0.25;

    private const int LeastRows = 8;

    // A value in more than one row of so many is a part of the distribution.
    private const int RowsForEachRepeat = 20;

    // The largest of n rows of Student's t with 5 degrees of freedom passes this many times n^(1/5) standard deviations
    // in about one series of 300.
    private const double Reach = 4.5;
    private const double TailPower = 0.2;

    /// <param name="values">Small enough to square.</param>
    /// <param name="leastDeviation">A floor under the other rows' standard deviation.</param>
    public static Spike? Find(ReadOnlySpan<double> values, double leastDeviation)
    {
        if (values.Length < LeastRows)
        {
            return null;
        }

        int row = Farthest(values);
        double extreme = values[row];
        int count = values.Count(extreme);
        if (count > Math.Max(1, values.Length / RowsForEachRepeat))
        {
            return null;
        }

        int others = values.Length - count;
        double sum = 0;
        foreach (double value in values)
        {
            sum += value == extreme ? 0 : value;
        }

        double mean = sum / others;
        double squares = 0;
        foreach (double value in values)
        {
            squares += value == extreme ? 0 : (value - mean) * (value - mean);
        }

        double gap = Math.Abs(extreme - mean);
        double share = count * gap * gap / ((count * gap * gap) + squares);
        double deviation = Math.Max(Math.Sqrt(squares / (others - 1)), leastDeviation);
        bool isRareFlag = count > 1 && values.IndexOfAnyExcept(extreme, values[values.IndexOfAnyExcept(extreme)]) < 0;
        return share >= LeastShare && !isRareFlag && gap > Reach * Math.Pow(values.Length, TailPower) * deviation
            ? new Spike(row, count, share)
            : null;
    }

    private static int Farthest(ReadOnlySpan<double> values)
    {
        double mean = Sums.Mean(values);
        double largest = 0;
        int farthest = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row] - mean) > largest)
            {
                (largest, farthest) = (Math.Abs(values[row] - mean), row);
            }
        }

        return farthest;
    }
}
