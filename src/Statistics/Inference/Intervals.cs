using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// Turns one bootstrap into confidence intervals. Ends are worked out in scaled units; NaN is an end that does not exist.
/// </summary>
internal sealed class Intervals(RunRequest request, RunDesign design, Bootstrap bootstrap, List<Warning> warnings)
{
    private readonly Resampler _source = design.Source;
    private readonly double[] _lagWeights = LagWindows.Weights(
        request.Window ?? LagWindow.Parzen,
        design.Source.Layout.BlockLength
    );
    private readonly Dictionary<(int Component, double End), Measure?> _bcaQuantiles = [];
    private BlockInfluence[]? _influence;

    private BlockLayout Layout => _source.Layout;

    /// <summary>What the intervals ask of the bootstrap first.</summary>
    public IEnumerable<Measure> Questions(int component) =>
        design.Intervals.SelectMany(method =>
            method == IntervalMethod.Bca
                ? [BelowCentre(component)]
                : design.QuantilesOf(method).Select(target => target.On(component, _source))
        );

    /// <summary>What BCa asks once those are answered.</summary>
    public IEnumerable<Measure> AdjustedQuestions(int component)
    {
        foreach (double end in design.Intervals.Contains(IntervalMethod.Bca) ? design.Ends : [])
        {
            if ((_bcaQuantiles[(component, end)] = BcaQuantile(component, end)) is Measure quantile)
            {
                yield return quantile;
            }
        }
    }

    public Interval Of(IntervalMethod method, int component)
    {
        double error = method == IntervalMethod.Studentized ? StudentizingError(component) : double.NaN;
        double? End(double probability) =>
            Analysis.Finite(_source.Statistic.Components[component].ToData(ScaledEnd(method, component, probability, error)));
        (double? lower, double? upper) = (
            request.Side == Side.Upper ? null : End(design.Tail),
            request.Side == Side.Lower ? null : End(1 - design.Tail)
        );

        // Two quantiles that are tied can come out in either order.
        return lower > upper
            ? new Interval(method, request.Level, upper, lower)
            : new Interval(method, request.Level, lower, upper);
    }

    private static Measure BelowCentre(int component) => new(MeasureKind.Cdf, component);

    private double ScaledEnd(IntervalMethod method, int component, double probability, double studentizingError)
    {
        double estimate = _source.Statistic.Estimate[component],
            centre = _source.Centre[component];
        double Quantile() => bootstrap[RunDesign.QuantileOf(method, probability)!.On(component, _source)].Value;
        return method switch
        {
            // Götze and Künsch (11) prints a plus; their proof has the minus.
            IntervalMethod.Studentized => estimate - (studentizingError * Quantile()),
            IntervalMethod.Percentile => centre + Quantile(),
            IntervalMethod.Basic => estimate - (Math.Sqrt(Layout.SizeRatio) * Quantile()),
            IntervalMethod.Normal => estimate
                + (
                    Normal.InvCDF(0, 1, probability)
                    * Math.Sqrt(Layout.SizeRatio * Math.Max(0, bootstrap[Target.Variance.On(component, _source)].Value))
                ),
            IntervalMethod.Bca => _bcaQuantiles[(component, probability)] is Measure quantile
                ? centre + bootstrap[quantile].Value
                : double.NaN,
        };
    }

    /// <summary>(τ̂ + ε)/√n.</summary>
    public double StudentizingError(int component) =>
        (LongRunSd(_source.Statistic.InfluenceValues[component]) + (_source.Guards[component] * Math.Sqrt(Layout.ResampleRows)))
        / Math.Sqrt(Layout.SampleSize);

    private double LongRunSd(double[] centred)
    {
        double variance = LagWindows.LongRunCovariance(centred, centred, _lagWeights, Layout.Chains);
        if (variance < 0 && request.Window == LagWindow.Rectangular)
        {
            warnings.Add(
                WarningKind.NegativeVariance.Saying(
                    "The rectangular window gave a negative long-run variance, and its absolute value is used. "
                        + "Parzen's window is never negative."
                )
            );
        }

        return Math.Sqrt(Math.Abs(variance));
    }

    /// <summary>The probability of the BCa end that lies on this quantile of the replicates; NaN if none does.</summary>
    public double BcaEndAt(int component, double level)
    {
        (double slope, double acceleration, double constant) = BcaAdjustment(component);
        double rest =
            Normal.InvCDF(0, 1, Math.Clamp(level, 1e-15, 1 - 1e-15))
            - (2 * Normal.InvCDF(0, 1, bootstrap[BelowCentre(component)].Value))
            - constant;

        // The root of the quadratic that tends to rest/slope; past the parabola's vertex, the vertex.
        double discriminant = (slope * slope) + (4 * acceleration * rest);
        return Normal.CDF(0, 1, discriminant < 0 ? -slope / (2 * acceleration) : 2 * rest / (slope + Math.Sqrt(discriminant)));
    }

    /// <summary>The coefficients of z and z² in an end's adjusted normal quantile, and its shift.</summary>
    private (double Slope, double Acceleration, double Shift) BcaAdjustment(int component)
    {
        BlockInfluence influence = (_influence ??= BlockInfluence.Of(_source.Statistic, Layout))[component];
        double[] centred = [.. influence.Values];
        double shift = Math.Sqrt(Layout.ResampleRows) * Sums.Centre(centred) / influence.BlockSd;
        double acceleration = influence.Skewness / (6 * Math.Sqrt(Layout.BlocksPerResample));
        return (LongRunSd(centred) * Math.Sqrt(Layout.SizeRatio) / influence.BlockSd, acceleration, shift);
    }

    /// <summary>
    /// Götze and Künsch (12), with every influence value taken at the centre θ̃, which makes it equivariant (their §3).
    /// </summary>
    private Measure? BcaQuantile(int component, double end)
    {
        double[] roots = bootstrap.Sample.Sorted(component);
        if (roots.Length > 1 && roots[^1] - roots[0] <= _source.RootTie(component))
        {
            // Every quantile of equal replicates is the same.
            return Target.Quantile(end, isStudentized: false).On(component, _source);
        }

        (double slope, double acceleration, double constant) = BcaAdjustment(component);
        double below = bootstrap[BelowCentre(component)].Value;
        double z = Normal.InvCDF(0, 1, end);
        double adjusted = (slope * z) + (acceleration * z * z) + (2 * Normal.InvCDF(0, 1, below)) + constant;
        double level = double.IsFinite(adjusted) ? Normal.CDF(0, 1, adjusted) : double.NaN;
        if (Math.Min(level, 1 - level) * bootstrap.Replicates >= 1 && Math.Abs(below - 0.5) < 0.45)
        {
            return Target.Quantile(level, isStudentized: false).On(component, _source);
        }

        string reason =
            Math.Abs(below - 0.5) < 0.45
                ? "its adjusted level lies beyond the most extreme replicate"
                : "almost all replicates lie on one side of the centre";
        warnings.Add(
            WarningKind.BcaUndefined.Saying(
                $"An end of the BCa interval for '{_source.Statistic.Components[component].Name}' does not exist: "
                    + $"{reason}. Use more replicates or another interval."
            )
        );
        return null;
    }
}
