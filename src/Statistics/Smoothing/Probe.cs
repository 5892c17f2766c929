namespace JabCluster.Statistics;

/// <summary>A soft step that reads the law of a root or T* near one point, and that of its tangent there.</summary>
/// <param name="Measure">The cdf or quantile that it serves.</param>
/// <param name="Point">The middle of the step.</param>
/// <param name="Spread">That of the replicates.</param>
/// <param name="Reach">Half the step's width.</param>
/// <param name="Tangent">What is taken off each count.</param>
internal sealed record Probe(Measure Measure, double Point, double Spread, double Reach, Tangent Tangent)
{
    // In spreads. Effects have more fine structure in the middle of a law than in its tails.
    private const double ReachInMiddle = 0.9;
    private const double ReachInTail = 1.2;
    private const double StartOfTail = 1.5;

    /// <param name="measure">A cdf or quantile.</param>
    /// <param name="bootstrap">One that has answered it.</param>
    /// <param name="plan">The statistic and its collections.</param>
    /// <returns>Null if the replicates hardly vary.</returns>
    public static Probe? For(Measure measure, Bootstrap bootstrap, SmoothedPlan plan)
    {
        // T* ≤ 0 says only that the root is, and the root is nearer to a plane.
        measure = measure is { Kind: MeasureKind.Cdf, Argument: 0 } ? measure with { IsStudentized = false } : measure;
        double point = measure.Kind == MeasureKind.Cdf ? measure.Argument : bootstrap[measure].Value;
        double spread = bootstrap.Sample.RobustSd(measure.Component, measure.IsStudentized);
        double reach = spread * (Math.Abs(point) < StartOfTail * spread ? ReachInMiddle : ReachInTail);
        Tangent? tangent =
            spread > 0 && double.IsFinite(point)
                ? Tangent.At(plan.Source, measure, point, plan.Deletions, plan.Centres[measure.Component])
                : null;
        return tangent is null ? null : new Probe(measure, point, spread, reach, tangent);
    }

    /// <summary>The reach of a second step, whose difference from the first shows the bias.</summary>
    public double WideReach => SmoothedFigure.Widening * Reach;

    public double[] Reaches => [Reach, WideReach];
}
