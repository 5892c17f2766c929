using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>The simulated law of (estimate − truth) / standard error.</summary>
/// <param name="Sorted">One for each series on which the statistic has a value.</param>
/// <param name="ErrorFactor">The estimates' standard deviation over their mean standard error.</param>
/// <param name="Misses">The estimates less the truth, sorted for themselves.</param>
internal sealed record Pivots(double[] Sorted, double ErrorFactor, double[] Misses)
{
    /// <summary>Past this a series had next to no spread, as when a rare event never came, and bounds nothing.</summary>
    public const double Unbounded = 100;

    private const double FarthestMisses = 2;

    // With more undefined series than this, the model does not suit the statistic.
    private const double MostUndefinedShare = 0.1;

    /// <returns>Null if the model does not suit the statistic.</returns>
    public static Pivots? Of(SimulatedEstimates simulated, Link link)
    {
        double truth = link.Apply(simulated.Truth);
        List<double> pivots = new(simulated.Estimates.Length);
        List<double> misses = new(simulated.Estimates.Length);
        double squares = 0;
        double sum = 0;
        double errors = 0;
        for (int series = 0; series < simulated.Estimates.Length; series++)
        {
            double estimate = simulated.Estimates[series];
            double miss = link.Apply(estimate) - truth;
            double error = simulated.Errors[series] * link.Slope(estimate);
            if (double.IsFinite(miss) && double.IsFinite(error) && (miss != 0 || error > 0))
            {
                pivots.Add(Math.Clamp(miss / error, -Unbounded, Unbounded));
                misses.Add(miss);
                sum += miss;
                squares += miss * miss;
                errors += error;
            }
        }

        if (pivots.Count < (1 - MostUndefinedShare) * simulated.Estimates.Length || !(errors > 0))
        {
            return null;
        }

        double sd = Math.Sqrt(Math.Max(0, squares - (sum * sum / pivots.Count)) / (pivots.Count - 1));
        return new Pivots(
            BucketSort.Sorted(CollectionsMarshal.AsSpan(pivots)),
            sd / (errors / pivots.Count),
            BucketSort.Sorted(CollectionsMarshal.AsSpan(misses))
        );
    }

    /// <summary>
    /// Each side as far out as it is, or as both together. Persistent columns are fitted with unequal persistence by chance,
    /// which skews the simulated law in a direction that the data do not have.
    /// </summary>
    public Pivots AtLeastSymmetric()
    {
        double[] mirrored = BucketSort.Sorted([.. Sorted, .. Sorted.Select(pivot => -pivot)]);
        return this with
        {
            Sorted =
            [
                .. Sorted.Select(
                    (pivot, rank) =>
                        2 * rank < Sorted.Length ? Math.Min(pivot, mirrored[(2 * rank) + 1]) : Math.Max(pivot, mirrored[2 * rank])
                ),
            ],
        };
    }

    /// <summary>
    /// On the log scale, the data's own error coming out large by chance would put an end at many thousand times the estimate. No
    /// end need lie farther than twice the simulated miss of the same rank.
    /// </summary>
    /// <param name="error">The data's standard error, on the link's scale.</param>
    public Pivots Tempered(double error)
    {
        double farthest = FarthestMisses / error;
        return this with
        {
            Sorted =
            [
                .. Sorted.Zip(Misses, (pivot, miss) =>
                    Math.Clamp(pivot, Math.Min(0, farthest * miss), Math.Max(0, farthest * miss))
                ),
            ],
        };
    }
}
