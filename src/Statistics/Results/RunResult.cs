using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The answer to a <see cref="RunRequest"/>.</summary>
public sealed record RunResult : AnalysisResult
{
    /// <summary>The number of bootstrap replicates behind the answers.</summary>
    public long Replicates { get; init; }

    /// <summary>
    /// The rows of each path of a drawdown; null for any other statistic. Where it is set, the interval, the standard error and
    /// the targets describe the paths, and not the error of an estimate.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Horizon { get; init; }

    /// <summary>One for each component of the statistic.</summary>
    public IReadOnlyList<Estimate> Estimates { get; init; } = [];

    /// <summary>The bootstrap covariance matrix of a vector statistic.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<IReadOnlyList<double?>>? Covariance { get; init; }

    /// <inheritdoc/>
    public override JobResult AsRequested(JobRequest request) =>
        request is RunRequest { PseudoValues: true } ? this : this with { Estimates = [.. Estimates.Select(WithoutDetails)] };

    private static Estimate WithoutDetails(Estimate estimate) =>
        estimate with
        {
            Distribution = null,
            Targets =
            [
                .. estimate.Targets.Select(target =>
                    target.Jab is null ? target : target with { Jab = target.Jab with { Windows = null } }
                ),
            ],
        };
}

/// <summary>One component of a statistic and what the bootstrap says of it.</summary>
/// <param name="Name">The component, such as <c>mean</c> or <c>ar1</c>.</param>
/// <param name="Value">Its value on the data.</param>
/// <param name="StandardError">The root of the bootstrap variance.</param>
/// <param name="Intervals">The confidence intervals, in the order requested.</param>
/// <param name="Targets">The bootstrap's answers and their errors, in the order requested.</param>
public sealed record Estimate(
    string Name,
    double Value,
    double? StandardError,
    IReadOnlyList<Interval> Intervals,
    IReadOnlyList<TargetResult> Targets
)
{
    /// <summary>The interval to report; null if it was turned off, or the statistic has no influence values.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CalibratedInterval? Calibrated { get; init; }

    /// <summary>The test of <see cref="RunRequest.Null"/>, if there is one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NullTest? Test { get; init; }

    /// <summary>How many independent rows would give the same error; null where the data do not show it.</summary>
    public double? EffectiveSize { get; init; }

    /// <summary>
    /// How many rows count as one: the sum of the influence values' autocorrelations over all lags on both sides.
    /// </summary>
    public double? AutocorrelationTime { get; init; }

    /// <summary>The rank-normalised split R-hat, which is near 1 if the chains agree; null for one series.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RHat { get; init; }

    /// <summary>Replicates on which the component has no value; they count in no answer.</summary>
    public long UndefinedReplicates { get; init; }

    /// <summary>The shape of the bootstrap distribution, on request.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Histogram? Distribution { get; init; }
}

/// <summary>A confidence interval. An end is null when it was not asked for or does not exist.</summary>
/// <param name="Method">How it was made.</param>
/// <param name="Level">The confidence level.</param>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public sealed record Interval(IntervalMethod Method, double Level, double? Lower, double? Upper);

/// <summary>An interval whose coverage was checked by simulation from a model of the data.</summary>
/// <param name="Level">The confidence level.</param>
/// <param name="Lower">Null where it was not asked for, or the data cannot bound it.</param>
/// <param name="Upper">Likewise.</param>
/// <param name="StandardError">The standard error, corrected by the same simulation.</param>
public sealed record CalibratedInterval(double Level, double? Lower, double? Upper, double? StandardError);

/// <summary>A test that a component has a given value.</summary>
/// <param name="Null">The value.</param>
/// <param name="PValue">The smallest 1 − level at which the interval excludes it; null where there is no interval.</param>
/// <param name="MonteCarloError">The p-value's standard error from simulation.</param>
public sealed record NullTest(double Null, double? PValue, double? MonteCarloError)
{
    /// <summary>Among many series, the p-value that controls false discoveries (Benjamini and Hochberg 1995).</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? AdjustedPValue { get; init; }
}

/// <summary>One answer of the bootstrap.</summary>
/// <param name="Target">Which answer, such as <c>quantile:0.975</c>.</param>
/// <param name="Value">The answer.</param>
/// <param name="MonteCarloError">Its standard error from using finitely many replicates.</param>
/// <param name="Jab">How much it would vary over new data sets; null when JAB is off.</param>
public sealed record TargetResult(string Target, double? Value, double? MonteCarloError, JabResult? Jab)
{
    /// <summary>For an exact answer, which has no Monte Carlo error: about how far off its arithmetic may be.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? NumericalError { get; init; }
}

/// <summary>Equal bins over the middle 99.8% of the first replicates of θ*.</summary>
/// <param name="Lower">Where the first bin starts.</param>
/// <param name="BinWidth">The width of a bin.</param>
/// <param name="Counts">The replicates in each bin.</param>
/// <param name="Replicates">The replicates looked at, those outside the bins included.</param>
public sealed record Histogram(double Lower, double BinWidth, IReadOnlyList<int> Counts, int Replicates);
