using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace JabCluster.Statistics;

/// <summary>
/// The subsampling rule of Hall, Horowitz and Jing (1995), on the influence values. Every bootstrap answer comes in closed form
/// from moving sums (exact for the variance, a one-term expansion for a cdf or quantile), so it has no simulation noise.
/// </summary>
internal static class Hhj
{
    private const int MostRounds = 10;

    public static BlockLengthChoice Choose(Analysis analysis, Target target, int pilot)
    {
        int n = analysis.Statistic.SampleSize,
            subsample = SubsampleOf(analysis.Statistic);
        double growth = Math.Pow((double)n / subsample, target.IsDistribution ? 0.25 : 1.0 / 3),
            best = 0;
        List<Warning> warnings = [];
        for (int component = 0; component < analysis.Statistic.Components.Count; component++)
        {
            Func<int, int, double[]> answers = Answers(analysis, component, target);

            // The mean squared distance from any value follows from the mean and variance over the subsamples.
            (int Length, double Mean, double Variance)[] candidates =
            [
                .. Candidates(subsample)
                    .Select(length =>
                    {
                        double[] values = answers(subsample, length);
                        return (length, Sums.Centre(values), Sums.Dot(values, values) / values.Length);
                    }),
            ];
            double chosen = pilot;
            bool isStable = false;
            for (int round = 0; round < MostRounds && !isStable; round++)
            {
                double whole = answers(n, (int)Math.Clamp(Math.Round(chosen), 1, analysis.LongestBlock))[0];
                double next =
                    growth
                    * candidates
                        .MinBy(candidate => candidate.Variance + ((candidate.Mean - whole) * (candidate.Mean - whole)))
                        .Length;
                (isStable, chosen) = (Math.Round(next) == Math.Round(chosen), next);
            }

            best = Math.Max(best, chosen);
            if (!isStable)
            {
                warnings.Add(
                    WarningKind.HhjUnstable.Saying(
                        $"The hhj selector had not settled after {MostRounds} rounds; its last choice is used."
                    )
                );
            }
        }

        return BlockLengthChoice.Selected(BlockLengthSelector.Hhj, best * analysis.Scheme.LengthFactor, analysis, warnings);
    }

    /// <summary>Refuses what <see cref="Choose"/> would, and lets the pilot stand for its choice.</summary>
    public static BlockLengthChoice Sketch(Analysis analysis, Target target, BlockLengthChoice pilot)
    {
        if (target.Kind == MeasureKind.Mean)
        {
            _ = RequireBias(analysis.Statistic);
        }

        return pilot with
        {
            Selector = BlockLengthSelector.Hhj,
        };
    }

    /// <summary>A model of its time, which no plan rests on.</summary>
    public static double Forecast(Functional statistic, Target target)
    {
        const double CandidateRow = 5e-8;
        int series = target.Kind == MeasureKind.Mean && statistic is SmoothFunctional smooth ? smooth.Map.Features : 1;
        int candidates = Candidates(SubsampleOf(statistic)).Count();
        return CandidateRow * statistic.SampleSize * statistic.Components.Count * series * candidates;
    }

    private static int SubsampleOf(Functional statistic) =>
        Math.Min(statistic.Chains.Shortest / 2, (int)Math.Round(4 * Math.Sqrt(statistic.SampleSize)));

    /// <summary>Every length up to 20, then steps of 5%, up to half the subsample.</summary>
    private static IEnumerable<int> Candidates(int subsample)
    {
        for (int length = 1; length <= subsample / 2; length += Math.Max(1, length / 20))
        {
            yield return length;
        }
    }

    /// <summary>
    /// From a subsample's length and a block length to the answer on every such subsample, on a scale that does not depend on
    /// either.
    /// </summary>
    private static Func<int, int, double[]> Answers(Analysis analysis, int component, Target target)
    {
        ChainSet chains = analysis.Statistic.Chains;
        if (target.Kind == MeasureKind.Mean)
        {
            (double Weight, double[] Series)[] parts = BiasParts(analysis.Statistic, component);
            return (subsample, length) =>
                parts
                    .Select(part =>
                        OnSubsamples(part.Series, chains, subsample, length, expansion =>
                            part.Weight * length * expansion.Variance
                        )
                    )
                    .Aggregate((sum, part) => [.. sum.Zip(part, (left, right) => left + right)]);
        }

        double[] influence = analysis.Statistic.InfluenceValues[component];
        return (subsample, length) =>
        {
            var layout = new BlockLayout(Scheme.Moving, subsample, length, subsample);
            Measure measure = target.On(component, analysis.Statistic, layout);
            double factor = target is { Kind: MeasureKind.Quantile, IsStudentized: false } ? Math.Sqrt(layout.ResampleRows) : 1;
            return OnSubsamples(influence, chains, subsample, length, expansion =>
                target.IsDistribution ? factor * expansion.Value(measure) : length * expansion.Variance
            );
        };
    }

    private static SmoothFunctional RequireBias(Functional statistic)
    {
        if (statistic is not SmoothFunctional smooth || !Edgeworth.Suits(smooth) || smooth.Map.IsLinear)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Target,
                "The hhj selector can aim at the bias only of a smooth statistic that is not a plain mean. "
                    + "Use the target variance."
            );
        }

        return smooth;
    }

    /// <summary>n times the bias is ½ tr(AΣ)ℓ: a weighted sum of the long-run variances along the Hessian's axes.</summary>
    private static (double Weight, double[] Series)[] BiasParts(Functional statistic, int component)
    {
        SmoothFunctional smooth = RequireBias(statistic);
        int features = smooth.Map.Features,
            size = features * features;
        double[] hessian = smooth.Map.Hessians().Evaluate([])[(component * size)..((component + 1) * size)];
        Evd<double> axes = Matrix<double>.Build.Dense(features, features, hessian).Evd(Symmetricity.Symmetric);
        return
        [
            .. Enumerable
                .Range(0, features)
                .Select(axis =>
                    (
                        axes.D[axis, axis] / 2,
                        Enumerable
                            .Range(0, smooth.SampleSize)
                            .Select(tuple =>
                                Enumerable.Range(0, features).Sum(i => axes.EigenVectors[i, axis] * smooth.Features[i][tuple])
                            )
                            .ToArray()
                    )
                ),
        ];
    }

    private static double[] OnSubsamples(
        double[] series,
        ChainSet chains,
        int subsample,
        int length,
        Func<Edgeworth, double> answer
    )
    {
        BlockSet moving = ChainBlocks.Of(chains, length, EvenBlocks.Moving);
        double[] blocks = moving.Means(series);
        BlockSet subsamples =
            subsample == series.Length
                ? EvenBlocks.Moving(blocks.Length, blocks.Length)
                : ChainBlocks.Of(moving.Chains, subsample - length + 1, EvenBlocks.Moving);
        double[] first = subsamples.Means(blocks),
            second = subsamples.Means(Array.ConvertAll(blocks, u => u * u)),
            third = subsamples.Means(Array.ConvertAll(blocks, u => u * u * u));
        for (int start = 0; start < first.Length; start++)
        {
            double mean = first[start],
                variance = second[start] - (mean * mean);

            // A constant subsample has no skewness; the floor keeps its expansion finite.
            bool isFlat = variance <= 1e-12 * second[start];
            first[start] = answer(
                new Edgeworth(
                    subsample / length,
                    isFlat ? 1e-100 : variance,
                    isFlat ? 0 : third[start] - (mean * ((3 * variance) + (mean * mean)))
                )
            );
        }

        return first;
    }
}
