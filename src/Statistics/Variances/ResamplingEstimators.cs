using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A method that reads its answer off a bootstrap, which all such methods share.</summary>
internal abstract class ResamplingEstimator(Bootstrap bootstrap) : VarianceEstimator
{
    protected Bootstrap Bootstrap => bootstrap;

    protected Resampler Source => bootstrap.Source;

    /// <summary>What it needs to know about a pair of components. Its own steps have run.</summary>
    public abstract IEnumerable<Measure> Questions(int component, int other);

    public sealed override double Covariance(int component, int other)
    {
        double covariance = Source.Layout.SizeRatio * OfResample(component, other).Value;
        return component == other ? Math.Max(0, covariance) : covariance;
    }

    public override VarianceEstimate WithDetails(int component, VarianceEstimate estimate)
    {
        Answer variance = OfResample(component, component);
        return estimate with
        {
            MonteCarloError =
                estimate.StandardError == 0 ? 0 : Analysis.Finite(estimate.StandardError * variance.Error / (2 * variance.Value)),
        };
    }

    protected abstract Answer OfResample(int component, int other);
}

internal sealed class BootstrapEstimator(Bootstrap bootstrap) : ResamplingEstimator(bootstrap)
{
    public override IEnumerable<Measure> Questions(int component, int other) => [Measure.Covariance(component, other)];

    protected override Answer OfResample(int component, int other) => Bootstrap[Measure.Covariance(component, other)];
}

/// <summary>The variance of θ* − θ̂ clipped to ±a (Shao 2.2–2.3).</summary>
internal sealed class TruncatedEstimator(Bootstrap bootstrap, double? truncation) : ResamplingEstimator(bootstrap)
{
    public const int ScaleReplicates = 2000;

    private const double ShareOfEstimate = 0.1;

    private Bootstrap? _scale;

    /// <summary>
    /// The default a comes from a small bootstrap with a seed of its own, so that it depends on the data alone.
    /// </summary>
    public override IEnumerable<Step> Steps(Planner planner)
    {
        if (truncation is not null)
        {
            return [];
        }

        _scale = new Bootstrap(ResamplingPaths.Open(Source.Bound, Source.Layout, seed: 0, guard: null), planner);
        return _scale.Begin(ScaleReplicates);
    }

    public override IEnumerable<Measure> Questions(int component, int other) => [Clipped(component, other), .. Edges(component)];

    public override VarianceEstimate WithDetails(int component, VarianceEstimate estimate)
    {
        Answer[] atMost = Array.ConvertAll(Edges(component), edge => Bootstrap[edge]);
        return base.WithDetails(component, estimate) with
        {
            Truncation = Analysis.Finite(Reach(component) * Source.Statistic.Components[component].Scale),
            Clipped = atMost[0].Defined == 0 ? 0 : (long)Math.Round((atMost[0].Value + 1 - atMost[1].Value) * atMost[0].Defined),
        };
    }

    protected override Answer OfResample(int component, int other) => Bootstrap[Clipped(component, other)];

    private Measure Clipped(int component, int other) =>
        new(MeasureKind.Covariance, component)
        {
            OtherComponent = other,
            Clip = Clip(component),
            OtherClip = Clip(other),
        };

    /// <summary>The shares of replicates below the lower edge, ties apart, and at or below the upper.</summary>
    private Measure[] Edges(int component) =>
        [
            new(MeasureKind.Cdf, component, Clip(component).Lower - (2 * Source.RootTie(component))),
            new(MeasureKind.Cdf, component, Clip(component).Upper),
        ];

    /// <summary>Roots are measured from θ̃, and Shao clips about θ̂.</summary>
    private Bracket Clip(int component)
    {
        double estimate = Source.Statistic.Estimate[component] - Source.Centre[component],
            reach = Reach(component);
        return new Bracket(estimate - reach, estimate + reach);
    }

    /// <summary>
    /// a = max(ρ|θ̂|, c) (Shao §4). Here c is some robust standard errors, and more as n₁ grows, so that √n₁·a grows as his (3.6)
    /// asks.
    /// </summary>
    private double Reach(int component)
    {
        Component part = Source.Statistic.Components[component];
        if (_scale is null)
        {
            return truncation!.Value / part.Scale;
        }

        double[] roots = _scale.Sample.Sorted(component);
        double sd =
            _scale.Sample.RobustSd(component) is double robust && robust > Source.RootTie(component) ? robust
            : roots.Length > 0 ? roots[^1] - roots[0]
            : 0;
        double floor = sd * Math.Max(4, Math.Sqrt(Math.Sqrt(Source.Layout.ResampleRows)));
        return Math.Max(ShareOfEstimate * Math.Abs(part.ToData(Source.Statistic.Estimate[component])) / part.Scale, floor);
    }
}

/// <summary>The bootstrap's quartile range over the normal's (Shao §4(ii)).</summary>
internal sealed class QuantileSpreadEstimator(Bootstrap bootstrap) : ResamplingEstimator(bootstrap)
{
    public override bool HasCovariances => false;

    public override IEnumerable<Measure> Questions(int component, int other) => Quartiles(component);

    protected override Answer OfResample(int component, int other)
    {
        Answer[] quartiles = Array.ConvertAll(Quartiles(component), quartile => Bootstrap[quartile]);
        (Answer lower, Answer upper) = (quartiles[0], quartiles[1]);
        double sd = (upper.Value - lower.Value) / (2 * OrderedColumn.NormalQuartile);

        // The two quartiles of one sample have correlation 1/3.
        double error =
            Math.Sqrt((lower.Error * lower.Error) + (upper.Error * upper.Error) - (2 * lower.Error * upper.Error / 3))
            / (2 * OrderedColumn.NormalQuartile);
        return new Answer(sd * sd, 2 * sd * error, lower.Defined);
    }

    private static Measure[] Quartiles(int component) =>
        [new(MeasureKind.Quantile, component, 0.25), new(MeasureKind.Quantile, component, 0.75)];
}
