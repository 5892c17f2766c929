namespace JabCluster.Statistics;

/// <summary>Evenly spaced blocks of one series. One that passes the end goes on from the start.</summary>
internal sealed class EvenBlocks(int sampleSize, int length, int count, int spacing) : BlockSet
{
    public override int Count => count;

    public override int Spacing => spacing;

    public override int UnusedRows => Math.Max(0, sampleSize - StartOf(count - 1) - length);

    public static EvenBlocks Moving(int sampleSize, int length) => new(sampleSize, length, sampleSize - length + 1, 1);

    public static EvenBlocks Circular(int sampleSize, int length) => new(sampleSize, length, sampleSize, 1);

    public static EvenBlocks Disjoint(int sampleSize, int length) => new(sampleSize, length, sampleSize / length, length);

    public override int StartOf(int block) => block * spacing;

    public override void Assemble(ReadOnlySpan<int> blocks, RunsResample resample)
    {
        resample.Clear();
        foreach (int block in blocks)
        {
            resample.Append(StartOf(block), length);
        }
    }

    public override void Weigh(ReadOnlySpan<int> blocks, WeightCounter counter)
    {
        foreach (int block in blocks)
        {
            counter.Add(StartOf(block), length);
        }
    }

    public override double[] Coverage(int firstDeleted = 0, int deleted = 0)
    {
        var counter = new WeightCounter(sampleSize);
        for (int block = 0; block < count; block++)
        {
            if (block < firstDeleted || block >= firstDeleted + deleted)
            {
                counter.Add(StartOf(block), length);
            }
        }

        return counter.Take();
    }

    public override double Total(ReadOnlySpan<double> series, int block)
    {
        int start = StartOf(block);
        int beforeEnd = Math.Min(length, sampleSize - start);
        return Sums.Total(series.Slice(start, beforeEnd)) + Sums.Total(series[..(length - beforeEnd)]);
    }

    public override void Means(ReadOnlySpan<double> series, Span<double> means)
    {
        double sum = 0;
        int untilFresh = 0;
        for (int block = 0; block < means.Length; block++)
        {
            // Summing afresh once in every ℓ tuples stops rounding error from building up along the series.
            if (untilFresh == 0)
            {
                sum = Total(series, block);
                untilFresh = length;
            }
            else
            {
                int start = StartOf(block);
                int last = start + length - 1;
                sum += series[last < sampleSize ? last : last - sampleSize] - series[start - 1];
            }

            means[block] = sum / length;
            untilFresh -= spacing;
        }
    }
}
