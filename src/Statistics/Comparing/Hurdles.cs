namespace JabCluster.Statistics;

/// <summary>What the replicates are measured against: the data's own statistic for each item.</summary>
/// <param name="Sizes">The studentized sizes, from the smallest.</param>
/// <param name="Handicaps">What the test of superiority adds to each item's pivots.</param>
/// <param name="Lead">The largest studentized gain.</param>
internal sealed record Hurdles(double[] Sizes, double[] Handicaps, double Lead)
{
    /// <param name="ratios">Studentized gains, in the order of their sizes.</param>
    /// <param name="rows">The sample size.</param>
    public static Hurdles OfGains(double[] ratios, int rows)
    {
        // Hansen (2005): a rival this far behind is taken to be truly worse, so that it does not blunt the test.
        double hopeless = -Math.Sqrt(2 * Math.Log(Math.Log(rows)));
        return new Hurdles(
            Array.ConvertAll(ratios, ratio => Tied(Math.Abs(ratio))),
            Array.ConvertAll(ratios, ratio => ratio < hopeless ? ratio : 0),
            Tied(ratios.Max())
        );
    }

    public static Hurdles OfSet(Elimination elimination) =>
        new(Array.ConvertAll(elimination.Statistics, Tied), new double[elimination.Statistics.Length], 0);

    /// <summary>How many of the sizes a pivot reaches.</summary>
    public int Reach(double size) => ConfidenceCurve.AtMost(Sizes, size);

    // A replicate that equals the data's statistic but for rounding has reached it.
    private static double Tied(double statistic) => statistic * (1 - Resampler.Tie);
}
