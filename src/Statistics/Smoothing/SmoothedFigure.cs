namespace JabCluster.Statistics;

/// <summary>A smoothed JAB variance, and what smoothing may have done to it.</summary>
/// <param name="Simulated">With its Monte Carlo error alone.</param>
/// <param name="Bias">An estimate of what the soft step's width adds.</param>
/// <param name="GrainError">What a lattice in the data may add, which the soft step hides.</param>
internal sealed record SmoothedFigure(JabVariance Simulated, double Bias = 0, double GrainError = 0)
{
    /// <summary>A probe's second step is this much wider than its first.</summary>
    public const double Widening = 1.4;

    // The bias goes as the fourth power of the width.
    private const double GrowthOfBias = Widening * Widening * Widening * Widening;

    /// <summary>With all three in its error.</summary>
    public JabVariance Reported =>
        Simulated with
        {
            Error = Math.Sqrt((Simulated.Error * Simulated.Error) + (Bias * Bias)) + GrainError,
        };

    public static SmoothedFigure OfProbes(JabVariance narrow, JabVariance wide, Probe probe, LinearBlocks linear)
    {
        double grain = linear.Grain(probe.Measure, probe.Point);
        double grainError = narrow.WithGrain(grain, linear.Values.Length, linear.Deletions.DeletedBlocks).Error - narrow.Error;
        return new SmoothedFigure(narrow, (wide.Variance - narrow.Variance) / (GrowthOfBias - 1), grainError);
    }

    /// <summary>A wide step that gives no figure at all counts as biased.</summary>
    public bool IsBiased(double share) => !double.IsFinite(Bias) || Matters(Bias, share);

    public bool IsGrainy(double share) => Matters(GrainError, share);

    /// <summary>Whether an error stands out from the noise, and exceeds a share of the variance.</summary>
    private bool Matters(double error, double share) => Math.Abs(error) > Math.Max(Simulated.Error, share * Simulated.Variance);
}
