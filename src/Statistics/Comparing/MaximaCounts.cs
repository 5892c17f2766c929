namespace JabCluster.Statistics;

/// <summary>
/// All that a comparison keeps of its replicates. These are whole numbers, so they do not depend on how the work was cut, and
/// there are as many of them after a thousand replicates as after a billion.
/// </summary>
internal sealed class MaximaCounts(int items, long[]? counts = null)
{
    // The largest pivot is counted in bins that share the leading bits of a double: 512 to an octave, from 1/16 to 4,096.
    private const int DroppedBits = 52 - 9;
    private const int Bins = 16 << 9;
    private static readonly long FirstBin = BitConverter.DoubleToInt64Bits(1.0 / 16) >> DroppedBits;

    public long[] All { get; } = counts ?? new long[SizeFor(items)];

    public ref long Replicates => ref All[0];

    /// <summary>The replicates whose lead reaches the data's.</summary>
    public ref long Superior => ref All[1];

    /// <summary>For each item, the replicates whose own pivot reaches its size.</summary>
    public Span<long> Alone => All.AsSpan(2, items);

    /// <summary>For each item, how many more replicates' running maxima reach its size than reach the last item's.</summary>
    public Span<long> Rises => All.AsSpan(2 + items, items + 1);

    private Span<long> Histogram => All.AsSpan(^Bins);

    public double SuperiorityPValue => PValue(Superior);

    public static int SizeFor(int items) => 3 + (2 * items) + Bins;

    public void CountLargest(double size) =>
        Histogram[(int)Math.Clamp((BitConverter.DoubleToInt64Bits(size) >> DroppedBits) - FirstBin, 0, Bins - 1)]++;

    public double PValueAlone(int item) => PValue(Alone[item]);

    /// <summary>The step-down p-values of Romano and Wolf (2016): none is below that of a larger statistic.</summary>
    public double[] StepDownPValues()
    {
        double[] values = new double[items];
        long reached = 0;
        for (int item = 0; item < items; item++)
        {
            reached += Rises[item];
            values[item] = PValue(reached);
        }

        for (int item = items - 2; item >= 0; item--)
        {
            values[item] = Math.Max(values[item], values[item + 1]);
        }

        return values;
    }

    /// <summary>What the largest pivot stays below with this chance, rounded up by at most 0.2%; null if none is known.</summary>
    public double? Critical(double level)
    {
        double rank = Math.Ceiling((Replicates + 1) * level * (1 - 1e-12));
        long below = 0;
        for (int bin = 0; bin < Bins - 1; bin++)
        {
            below += Histogram[bin];
            if (below >= rank)
            {
                return BitConverter.Int64BitsToDouble((FirstBin + bin + 1) << DroppedBits);
            }
        }

        return null;
    }

    private double PValue(long reached) => (reached + 1.0) / (Replicates + 1);
}
