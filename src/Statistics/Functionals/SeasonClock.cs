namespace JabCluster.Statistics;

/// <summary>
/// The ways to count steps through the seasons. A missing month should move the season on and a night between trading days
/// should not, and the times alone cannot tell which a gap is.
/// </summary>
internal static class SeasonClock
{
    private const double MostSteps = 1e15;

    /// <param name="data">The rows.</param>
    /// <param name="dropped">The rows that each chain has lost from its start; null for none.</param>
    public static IEnumerable<IEnumerable<long>> Countings(DataSet data, IReadOnlyList<int>? dropped)
    {
        ChainSet chains = data.ChainSet;
        yield return chains
            .Lengths.SelectMany((rows, chain) => Enumerable.Range(dropped?[chain] ?? 0, rows))
            .Select(row => (long)row);

        if (data.Time is not TimeAxis time)
        {
            yield break;
        }

        double[] times = time.Values.ToArray();
        if (ByTime(times, chains) is long[] steps)
        {
            yield return steps;
        }

        if (
            time.IsDate
            && Array.TrueForAll(times, double.IsInteger)
            && ByTime(Array.ConvertAll(times, Weekdays), chains) is long[] weekdays
        )
        {
            yield return weekdays;
        }
    }

    /// <summary>
    /// A series with each missing step filled by the value before it; null if none is missing, or over a fifth.
    /// </summary>
    public static double[]? Filled(ReadOnlySpan<double> values, double[] times)
    {
        const double MostStepsForRow = 1.25;
        if (
            ByTime(times, ChainSet.One(times.Length)) is not long[] steps
            || steps[^1] < steps.Length
            || steps[^1] > MostStepsForRow * steps.Length
            || steps.Max() != steps[^1]
        )
        {
            return null;
        }

        double[] filled = new double[steps[^1] + 1];
        for (int row = 0; row < steps.Length; row++)
        {
            long end = row + 1 < steps.Length ? steps[row + 1] : filled.Length;
            for (long step = steps[row]; step < end; step++)
            {
                filled[step] = values[row];
            }
        }

        return filled;
    }

    /// <summary>The Mondays to Fridays before a day. Day 0, 1970-01-01, was a Thursday.</summary>
    private static double Weekdays(double day)
    {
        double sinceMonday = day + 3;
        double weeks = Math.Floor(sinceMonday / 7);
        return (5 * weeks) + Math.Min(sinceMonday - (7 * weeks), 5);
    }

    /// <returns>Each row's number of usual steps since the earliest time; null if the times do not advance.</returns>
    private static long[]? ByTime(double[] times, ChainSet chains)
    {
        double[] gaps =
        [
            .. chains
                .Ranges.SelectMany(chain => times[chain].Zip(times[chain].Skip(1), (early, late) => late - early))
                .Where(gap => gap > 0)
                .Order(),
        ];
        if (gaps.Length == 0)
        {
            return null;
        }

        // Months differ in length, so the step is the mean of the gaps that are near the median.
        double median = gaps[gaps.Length / 2];
        double step = Sums.Mean(Array.FindAll(gaps, gap => Math.Abs(gap - median) <= median / 4));
        double earliest = times.Min();
        if (!((times.Max() - earliest) / step < MostSteps))
        {
            return null;
        }

        long[] steps = new long[times.Length];
        for (int chain = 0; chain < chains.Count; chain++)
        {
            (double previous, long count) = (earliest, 0);
            for (int row = chains.StartOf(chain); row < chains.EndOf(chain); row++)
            {
                count += (long)Math.Round((times[row] - previous) / step);
                steps[row] = Math.Max(0, count);
                previous = times[row];
            }
        }

        return steps;
    }
}
