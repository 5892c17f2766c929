using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>Where a soft step reads the law of a root or T*, and where a second reads that of its linear part.</summary>
/// <param name="Measure">The cdf or quantile that it serves.</param>
/// <param name="Point">The middle of the step.</param>
/// <param name="Unit">The spread of the replicates.</param>
/// <param name="LinearPoint">The like point of the linear part, in its standard deviations.</param>
/// <param name="Reach">Half the step's width, in the spread of either.</param>
internal sealed record Probe(Measure Measure, double Point, double Unit, double LinearPoint, double Reach)
{
    // Effects have more fine structure in the middle of a law than in its tails.
    private const double ReachInMiddle = 0.9;
    private const double ReachInTail = 1.2;
    private const double StartOfTail = 1.5;

    // The Cornish–Fisher term fails where one block dwarfs the rest.
    private const double MostCorrection = 0.5;
    private const double MostExtremeLevel = 1e-6;

    /// <param name="measure">A cdf or quantile.</param>
    /// <param name="bootstrap">One that has answered it.</param>
    /// <param name="linear">The component's linear part.</param>
    public static Probe For(Measure measure, Bootstrap bootstrap, LinearBlocks linear)
    {
        double value = bootstrap[measure].Value;
        (double point, double level) = measure.Kind == MeasureKind.Cdf ? (measure.Argument, value) : (value, measure.Argument);
        double z = Normal.InvCDF(0, 1, Math.Clamp(level, MostExtremeLevel, 1 - MostExtremeLevel));
        double skewness = linear.Values.Average(block => block * block * block) / Math.Sqrt(linear.Draws);
        double correction = Math.Clamp(skewness * ((z * z) - 1) / 6, -MostCorrection, MostCorrection);
        return new Probe(
            measure,
            point,
            bootstrap.Sample.RobustSd(measure.Component, measure.IsStudentized),
            z + correction,
            Math.Abs(z) < StartOfTail ? ReachInMiddle : ReachInTail
        );
    }

    public Probe Scaled(double factor) => this with { Reach = factor * Reach };

    /// <summary>The linear part's point on a collection, as a value of z. It follows the collection's spread as T* does.</summary>
    public double LinearLimit(LinearBlocks linear, int collection)
    {
        double variance = Measure.IsStudentized ? linear.Variance(collection) : 1;
        return linear.Means[collection] + (LinearPoint * Math.Sqrt(variance / linear.Draws));
    }
}
