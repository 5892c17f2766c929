using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// A multiple of the variance of a statistic over stretches that are left out (the jackknife) or taken alone (subseries).
/// </summary>
internal sealed class StretchEstimator(
    Functional statistic,
    string name,
    double outside,
    double[] change,
    int spacing,
    double factor
) : VarianceEstimator
{
    private readonly int _components = statistic.Components.Count;
    private readonly Placements _stretches = new(statistic.Chains, change.Length, spacing);
    private Tally? _total;

    private int Stretches => _stretches.Count;

    /// <summary>Künsch (2.3)–(2.6).</summary>
    public static StretchEstimator Jackknife(Functional statistic, double[] weights)
    {
        double kept = statistic.SampleSize - Sums.Total(weights);
        var estimator = new StretchEstimator(
            statistic,
            "jackknife",
            1,
            Array.ConvertAll(weights, weight => -weight),
            1,
            kept * kept / statistic.SampleSize / Sums.Dot(weights, weights)
        );
        if (statistic.InfluenceKind == InfluenceKind.Shape)
        {
            estimator.Warnings.Add(
                WarningKind.JackknifeQuantile.Saying(
                    "The jackknife is unreliable for a sample quantile unless blocks are long. Prefer the bootstrap methods."
                )
            );
        }

        return estimator;
    }

    /// <summary>Carlstein (1986); Künsch (2.13).</summary>
    public static StretchEstimator Subseries(Functional statistic, int length, bool overlap)
    {
        var estimator = new StretchEstimator(
            statistic,
            "subseries",
            0,
            Tapers.Weights(Taper.None, length),
            overlap ? 1 : length,
            (double)length / statistic.SampleSize
        );
        if (length < 10 && statistic is not SmoothFunctional { Map.IsLinear: true })
        {
            estimator.Warnings.Add(
                WarningKind.ShortSubseries.Saying(
                    $"Subseries of length {length} are too short for a statistic that is not a mean, "
                        + $"which biases their standard error. Give a longer {Mention.BlockLength}, or use the jackknife."
                )
            );
        }

        return estimator;
    }

    public override double Seconds(CostModel costs) => Stretches * statistic.StretchSeconds(change.Length, costs);

    public override IEnumerable<Step> Steps(Planner planner)
    {
        double seconds = Seconds(planner.Costs);
        long shards = planner.Settle("shards", ShardSizes.PartsFor(planner.Costs, Stretches, seconds / Stretches, seconds));
        var step = new FoldStep(name, shards, (shard, context) =>
            Sum((int)(shard * Stretches / shards), (int)((shard + 1) * Stretches / shards), context.Cancellation)
        );
        yield return step;
        _total = step.Total;
        if (_total.Counts[0] < Stretches)
        {
            Warnings.Add(
                WarningKind.UndefinedStretches.Saying(
                    $"The statistic is undefined on {Stretches - _total.Counts[0]:N0} of the {Stretches:N0} stretches "
                        + $"of the {name} method, which therefore gives no standard error. Try another block length."
                )
            );
        }
    }

    public override double Covariance(int component, int other)
    {
        double[] sums = _total!.Values;
        double covariance =
            factor * (sums[((component + 1) * _components) + other] - (sums[component] * sums[other] / Stretches)) / Stretches;
        if (_total.Counts[0] < Stretches)
        {
            return double.NaN;
        }

        return component == other ? Math.Max(0, covariance) : covariance;
    }

    /// <summary>
    /// The defined stretches; the sums of their distances from the estimate; the sums of those distances' products.
    /// </summary>
    private Tally Sum(int from, int to, CancellationToken cancellation)
    {
        Action<int, double[]> evaluate = statistic.StretchEvaluator(outside, change);
        double[] values = new double[_components],
            sums = new double[_components * (_components + 1)],
            estimate = statistic.Estimate;
        long defined = 0;
        for (int stretch = from; stretch < to; stretch++)
        {
            cancellation.ThrowIfCancellationRequested();
            evaluate(_stretches.StartOf(stretch), values);
            defined += double.IsFinite(Sums.Total(values)) ? 1 : 0;
            for (int i = 0; i < _components; i++)
            {
                sums[i] += values[i] - estimate[i];
                for (int j = 0; j < _components; j++)
                {
                    sums[((i + 1) * _components) + j] += (values[i] - estimate[i]) * (values[j] - estimate[j]);
                }
            }
        }

        return new Tally([defined], sums);
    }
}
