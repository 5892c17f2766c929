namespace JabCluster.Statistics;

/// <summary>A one-sided p-value.</summary>
/// <param name="Value">The chance.</param>
/// <param name="Error">Its Monte Carlo standard error; zero where no simulation decides it.</param>
internal readonly record struct TailChance(double Value, double Error = 0)
{
    /// <summary>The data count as one more series, so it is never zero (Davison and Hinkley 1997, 4.11).</summary>
    public static TailChance Simulated(long atLeastAsExtreme, long series)
    {
        double share = (1.0 + atLeastAsExtreme) / (series + 1);
        return new TailChance(share, Math.Sqrt(share * (1 - share) / series));
    }

    public static TailChance Larger(TailChance first, TailChance second) => first.Value >= second.Value ? first : second;
}

/// <summary>
/// What the data say about every candidate value of one component. Intervals and p-values are both read off it.
/// </summary>
internal abstract class ConfidenceCurve
{
    /// <summary>The series that were simulated; 0 if none were needed.</summary>
    public abstract int Series { get; }

    public abstract double? StandardError { get; }

    /// <summary>Evidence against a value as being too low: small for values under the lower end.</summary>
    public abstract TailChance TooLow(double value);

    public abstract TailChance TooHigh(double value);

    /// <summary>Where <see cref="TooLow"/> passes <paramref name="tail"/>; null if it is never that small.</summary>
    public abstract double? Lower(double tail);

    public abstract double? Upper(double tail);

    /// <summary>The smaller of the two chances, if it is too small for the simulation to count and can be extrapolated.</summary>
    public virtual double? FarTail(double value) => null;

    /// <summary>How many of the sorted values are at most this one.</summary>
    public static int AtMost(ReadOnlySpan<double> sorted, double value)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = sorted[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    protected static int AtLeast(ReadOnlySpan<double> sorted, double value) =>
        sorted.Length - AtMost(sorted, Math.BitDecrement(value));
}
