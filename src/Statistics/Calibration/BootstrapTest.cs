using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>Without calibration, a p-value inverts the run's first interval. Ties count against rejection.</summary>
internal sealed class BootstrapTest(RunDesign design, Bootstrap bootstrap, Intervals intervals, double nullValue)
{
    private readonly Resampler _source = design.Source;
    private readonly IntervalMethod _method = design.Intervals[0];

    public IEnumerable<Measure> Questions(int component) => _method == IntervalMethod.Normal ? [] : Shares(component);

    public NullTest Of(int component, Interval interval)
    {
        (TailChance tooLow, TailChance tooHigh) = Tails(component);
        return NullTests.Of(design.Request, tooLow, tooHigh, interval.Lower, interval.Upper);
    }

    private (TailChance TooLow, TailChance TooHigh) Tails(int component)
    {
        if (_method == IntervalMethod.Normal)
        {
            Answer variance = bootstrap[Target.Variance.On(component, _source)];
            double z = Miss(component) / Math.Sqrt(_source.Layout.SizeRatio * variance.Value);
            double error = Math.Abs(Normal.PDF(0, 1, z) * z * variance.Error / (2 * variance.Value));
            return (new(Normal.CDF(0, 1, -z), error), new(Normal.CDF(0, 1, z), error));
        }

        Answer[] shares = Array.ConvertAll(Shares(component), share => bootstrap[share]);
        long defined = shares[0].Defined;
        var atLeast = TailChance.Simulated(defined - (long)Math.Round(shares[0].Value * defined), defined);
        var atMost = TailChance.Simulated((long)Math.Round(shares[1].Value * defined), defined);
        return _method switch
        {
            IntervalMethod.Studentized or IntervalMethod.Basic => (atLeast, atMost),
            IntervalMethod.Percentile => (atMost, atLeast),
            IntervalMethod.Bca => (
                atMost with
                {
                    Value = intervals.BcaEndAt(component, atMost.Value),
                },
                atLeast with
                {
                    Value = 1 - intervals.BcaEndAt(component, 1 - atLeast.Value),
                }
            ),
            IntervalMethod.Normal => throw new UnreachableException(),
        };
    }

    /// <summary>θ̂ less the null value, scaled.</summary>
    private double Miss(int component)
    {
        Component part = _source.Statistic.Components[component];
        return _source.Statistic.Estimate[component] - ((nullValue - part.Offset) / part.Scale);
    }

    /// <summary>The shares of replicates below, and at or below, the one that would put an end on the null value.</summary>
    private Measure[] Shares(int component)
    {
        double miss = Miss(component);
        double point = _method switch
        {
            IntervalMethod.Studentized => miss / intervals.StudentizingError(component),
            IntervalMethod.Basic => miss / Math.Sqrt(_source.Layout.SizeRatio),
            IntervalMethod.Percentile or IntervalMethod.Bca => _source.Statistic.Estimate[component]
                - miss
                - _source.Centre[component],
            IntervalMethod.Normal => throw new UnreachableException(),
        };
        var atMost = new Measure(
            MeasureKind.Cdf,
            component,
            Math.Clamp(point, -1e100, 1e100),
            _method == IntervalMethod.Studentized
        );
        return [atMost with { Argument = atMost.Argument - (2 * atMost.Tie(_source)) }, atMost];
    }
}
