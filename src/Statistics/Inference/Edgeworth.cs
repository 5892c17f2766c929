using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// The one-term expansion of one component's bootstrap law (Götze and Künsch 7, Lahiri 5.14), and the delta method for its
/// moments.
/// </summary>
/// <param name="BlocksPerResample">b.</param>
/// <param name="Variance">σ² = a′Σa, with a the gradient and Σ the covariance of the blocks.</param>
/// <param name="Third">E(a′(U − mean))³.</param>
/// <param name="Curvature">a′ΣAΣa, with A the Hessian.</param>
/// <param name="Trace">tr(AΣ).</param>
internal sealed record Edgeworth(int BlocksPerResample, double Variance, double Third, double Curvature = 0, double Trace = 0)
{
    /// <summary>The third moments of the features grow with their cube.</summary>
    public const int MostFeatures = 21;

    public static bool Suits(Functional statistic) => statistic is SmoothFunctional { Map.Features: <= MostFeatures };

    /// <summary>By component, then collection.</summary>
    public static Edgeworth[][] Of(SmoothFunctional statistic, BlockLayout layout, DeletionPlan deletions)
    {
        var moments = new BlockMoments(Array.ConvertAll(statistic.Features, feature => layout.Blocks.Means(feature)), deletions);
        int features = statistic.Map.Features;
        Tape hessians = statistic.Map.Hessians();
        Edgeworth[][] expansions = [.. statistic.Components.Select(_ => new Edgeworth[deletions.CollectionCount])];
        for (int collection = 0; collection < deletions.CollectionCount; collection++)
        {
            double[] mean = moments.Mean(collection),
                slopes = statistic.Map.Gradients.Evaluate(mean),
                curves = hessians.Evaluate(mean),
                covariance = moments.Covariance(collection);
            for (int component = 0; component < expansions.Length; component++)
            {
                double[] gradient = slopes[(component * features)..((component + 1) * features)];
                double[] hessian = curves[(component * features * features)..((component + 1) * features * features)],
                    pull = Times(covariance, gradient);
                double variance = Sums.Dot(gradient, pull),
                    level = Sums.Dot(gradient, mean);
                double third = moments.RawThird(collection, gradient) - (level * ((3 * variance) + (level * level)));
                expansions[component][collection] = new Edgeworth(
                    layout.BlocksPerResample,
                    variance,
                    third,
                    Sums.Dot(pull, Times(hessian, pull)),
                    Sums.Dot(hessian, covariance)
                );
            }
        }

        return expansions;
    }

    public double Value(Measure measure)
    {
        double error = measure.IsStudentized ? 1 : Math.Sqrt(Variance / BlocksPerResample);
        switch (measure.Kind)
        {
            case MeasureKind.Cdf:
                double x = measure.Argument / error;
                return Normal.CDF(0, 1, x) + (Correction(x, measure.IsStudentized) * Normal.PDF(0, 1, x));
            case MeasureKind.Quantile:
                double z = Normal.InvCDF(0, 1, measure.Argument);
                return error * (z - Correction(z, measure.IsStudentized));
            case MeasureKind.Mean:
                return Trace / 2 / BlocksPerResample;
            case MeasureKind.Variance:
                return Variance / BlocksPerResample;
            default:
                throw new ArgumentOutOfRangeException(nameof(measure), measure.Kind, "It has no expansion.");
        }
    }

    private static double[] Times(double[] matrix, double[] vector) =>
        [.. vector.Select((_, row) => Sums.Dot(vector, matrix.AsSpan(row * vector.Length)))];

    /// <summary>q(x)/√b, from the first and third cumulants of the studentized or the plain root.</summary>
    private double Correction(double x, bool isStudentized)
    {
        double sigma = Math.Sqrt(Variance),
            skewness = Third / (sigma * Variance),
            curvature = Curvature / (sigma * Variance),
            trace = Trace / sigma;
        (double first, double third) = isStudentized
            ? (((trace - skewness) / 2) - curvature, (-2 * skewness) - (3 * curvature))
            : (trace / 2, skewness + (3 * curvature));
        return -(first + (third * ((x * x) - 1) / 6)) / Math.Sqrt(BlocksPerResample);
    }
}
