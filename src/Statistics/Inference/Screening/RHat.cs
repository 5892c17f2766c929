using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// The rank-normalised split R-hat of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Chains of unequal length count
/// by their rows, as they do in the estimate.
/// </summary>
/// <param name="Value">The larger of the bulk and the folded value; infinite if the chains differ and none moves.</param>
/// <param name="IsBeyondChance">Whether it is above the bar, and higher than chains this short and slow would be anyway.</param>
internal sealed record RHat(double Value, bool IsBeyondChance)
{
    public const double Bar = 1.05;

    /// <summary>Each half of a chain needs a variance.</summary>
    public const int LeastRows = 4;

    private const double Chance = 0.003;

    /// <returns>Null if the values are constant, or fewer than two chains are long enough.</returns>
    public static RHat? Of(ReadOnlySpan<double> values, ChainSet chains)
    {
        // The middle row of an odd chain is in neither half.
        Range[] used = [.. chains.Ranges.Where((_, chain) => chains.Lengths[chain] >= LeastRows)];
        if (used.Length < 2)
        {
            return null;
        }

        var split = new ChainSet(used.Select(range => (range.End.Value - range.Start.Value) / 2 * 2));
        double[] sorted = new double[split.Total];
        for (int chain = 0; chain < used.Length; chain++)
        {
            int half = split.Lengths[chain] / 2;
            values[used[chain]][..half].CopyTo(sorted.AsSpan(split.StartOf(chain)));
            values[used[chain]][^half..].CopyTo(sorted.AsSpan(split.StartOf(chain) + half));
        }

        int[] rows = [.. Enumerable.Range(0, sorted.Length)];
        double[] scores = new double[sorted.Length];
        RHat? bulk = OfRanks(sorted, rows, scores, split);
        if (bulk is { Value: > Bar, IsBeyondChance: false })
        {
            // Ranks cannot show how far apart two chains lie once they no longer overlap, but the values can.
            for (int rank = 0; rank < rows.Length; rank++)
            {
                scores[rows[rank]] = sorted[rank];
            }

            bulk = bulk with { IsBeyondChance = OfScores(Standardized.InPlace(scores).Values, split).IsBeyondChance };
        }

        double median = (sorted[(sorted.Length / 2) - 1] / 2) + (sorted[sorted.Length / 2] / 2);
        foreach (ref double value in sorted.AsSpan())
        {
            value = Math.Abs(value - median);
        }

        return Larger(bulk, OfRanks(sorted, rows, scores, split));
    }

    private static RHat? Larger(RHat? bulk, RHat? folded) =>
        bulk is null || folded is null
            ? bulk
            : new RHat(Math.Max(bulk.Value, folded.Value), bulk.IsBeyondChance || folded.IsBeyondChance);

    /// <summary>Sorts the values with their rows, and compares the chains by Blom's normal scores.</summary>
    private static RHat? OfRanks(double[] values, int[] rows, double[] scores, ChainSet chains)
    {
        Array.Sort(values, rows);
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end] == values[first])
            {
                end++;
            }

            double rank = (first + end + 1) / 2.0;
            double score = Normal.InvCDF(0, 1, (rank - 0.375) / (values.Length + 0.25));
            foreach (int row in rows.AsSpan(first..end))
            {
                scores[row] = score;
            }
        }

        return values[0] == values[^1] ? null : OfScores(scores, chains);
    }

    private static RHat OfScores(double[] scores, ChainSet chains)
    {
        var halves = new ChainSet(chains.Lengths.SelectMany(length => new[] { length / 2, length / 2 }));
        double grandMean = Sums.Mean(scores);
        double between = 0;
        double within = 0;
        foreach (Range range in halves.Ranges)
        {
            // A constant half must have no variance at all, which its rounded mean would give it.
            ReadOnlySpan<double> half = scores.AsSpan(range);
            double mean = half.ContainsAnyExcept(half[0]) ? Sums.Mean(half) : half[0];
            between += half.Length * (mean - grandMean) * (mean - grandMean);
            foreach (double score in half)
            {
                within += (score - mean) * (score - mean);
            }
        }

        double ofMeans = between / scores.Length * halves.Count / (halves.Count - 1);
        double ofRows = within / (scores.Length - halves.Count);
        double value = Math.Sqrt(((within / scores.Length) + ofMeans) / ofRows);
        return new RHat(value, value > Bar && (within == 0 || ChanceOf(ofMeans / ofRows, scores, chains) < Chance));
    }

    /// <summary>The F test of the halves' means, given the dependence within the chains.</summary>
    private static double ChanceOf(double ratio, double[] scores, ChainSet chains)
    {
        double squares = 0;

        foreach (Range range in chains.Ranges)
        {
            Span<double> chain = scores.AsSpan(range);
            Sums.Centre(chain);
            squares += Sums.Dot(chain, chain);
        }

        double products = chains.LaggedProduct(scores, scores, lag: 1);
        double chainRows = (double)scores.Length / chains.Count;
        double time = Math.Max(
            (Dependence.Of(scores, chains)?.CautiousTime ?? 1),
            Persistence.CautiousTime(products / squares, chainRows, scores.Length)
        );

        int halves = 2 * chains.Count;
        double expected = time / (chainRows / 2);
        return 1 - FisherSnedecor.CDF(halves - 1, halves + (scores.Length / time), ratio / expected);
    }
}
