namespace JabCluster.Statistics;

/// <summary>Adds runs up in an array of n + 1 steps, whose running sum is each tuple's weight.</summary>
internal static class WeightSteps
{
    /// <summary>Records a run, which may wrap.</summary>
    public static void Mark(Span<int> steps, int start, int length)
    {
        int tuples = steps.Length - 1;
        int end = start + length;
        steps[start]++;
        if (end > tuples)
        {
            steps[0]++;
            end -= tuples;
        }

        steps[end]--;
    }

    public static void Accumulate(ReadOnlySpan<int> steps, Span<double> weights)
    {
        int weight = 0;
        for (int tuple = 0; tuple < weights.Length; tuple++)
        {
            weight += steps[tuple];
            weights[tuple] = weight;
        }
    }
}
