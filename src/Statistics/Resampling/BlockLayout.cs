namespace JabCluster.Statistics;

/// <summary>How a scheme cuts n tuples into blocks, and how many a resample draws.</summary>
/// <param name="Scheme">The scheme.</param>
/// <param name="SampleSize">n.</param>
/// <param name="BlockLength">ℓ.</param>
/// <param name="ResampleSize">The rows that a resample aims at: n, unless it is an m-out-of-n bootstrap.</param>
internal sealed record BlockLayout(Scheme Scheme, int SampleSize, int BlockLength, int ResampleSize)
{
    /// <summary>Whether a resample is b equally likely blocks of the data themselves, which studentizing and the JAB need.</summary>
    public bool HasPlainBlocks => Scheme is Scheme.Moving or Scheme.Circular or Scheme.Nonoverlapping or Scheme.Iid;

    /// <summary>N.</summary>
    public int BlockCount =>
        Scheme switch
        {
            Scheme.Moving or Scheme.Tapered => SampleSize - BlockLength + 1,
            Scheme.Nonoverlapping => SampleSize / BlockLength,
            _ => SampleSize,
        };

    /// <summary>b.</summary>
    public int BlocksPerResample => ResampleSize / BlockLength;

    /// <summary>n₁, the rows of a resample.</summary>
    public int ResampleRows => Scheme is Scheme.Stationary or Scheme.Weighted ? ResampleSize : BlocksPerResample * BlockLength;

    /// <summary>n₁/n, which turns a resample's variance into the estimate's.</summary>
    public double SizeRatio => (double)ResampleRows / SampleSize;

    /// <summary>The tuples between the starts of neighbouring blocks.</summary>
    public int Spacing => Scheme == Scheme.Nonoverlapping ? BlockLength : 1;

    /// <summary>Records a stretch in an array of n + 1 steps, whose running sum gives each tuple's weight. It may wrap.</summary>
    public static void Mark(Span<int> steps, int start, int length, int times = 1)
    {
        int tuples = steps.Length - 1,
            end = start + length;
        steps[start] += times;
        if (end > tuples)
        {
            steps[0] += times;
            end -= tuples;
        }

        steps[end] -= times;
    }

    public static void Accumulate(ReadOnlySpan<int> steps, Span<double> weights)
    {
        for (int tuple = 0, weight = 0; tuple < weights.Length; tuple++)
        {
            weights[tuple] = weight += steps[tuple];
        }
    }

    /// <summary>How many blocks cover each tuple, leaving out some consecutive ones. A statistic of these weights is the centre θ̃.</summary>
    public double[] Coverage(int firstDeleted = 0, int deleted = 0)
    {
        int[] steps = new int[SampleSize + 1];
        for (int block = 0, blocks = BlockCount, spacing = Spacing; block < blocks; block++)
        {
            Mark(steps, block * spacing, BlockLength, block >= firstDeleted && block < firstDeleted + deleted ? 0 : 1);
        }

        double[] weights = new double[SampleSize];
        Accumulate(steps, weights);
        return weights;
    }

    /// <summary>The mean of a series over each block.</summary>
    public double[] BlockMeans(ReadOnlySpan<double> series)
    {
        double[] means = new double[BlockCount];
        BlockMeans(series, means);
        return means;
    }

    public void BlockMeans(ReadOnlySpan<double> series, Span<double> means)
    {
        double sum = 0;
        for (int block = 0, spacing = Spacing, untilFresh = 0; block < means.Length; block++, untilFresh -= spacing)
        {
            int start = block * spacing,
                last = start + BlockLength - 1;

            // Summing afresh once in every ℓ tuples stops rounding error from building up along the series.
            if (untilFresh == 0)
            {
                int inside = Math.Min(BlockLength, SampleSize - start);
                (sum, untilFresh) = (
                    Sums.Total(series.Slice(start, inside)) + Sums.Total(series[..(BlockLength - inside)]),
                    BlockLength
                );
            }
            else
            {
                sum += series[last < SampleSize ? last : last - SampleSize] - series[start - 1];
            }

            means[block] = sum / BlockLength;
        }
    }
}
