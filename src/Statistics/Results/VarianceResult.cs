using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The answer to a <see cref="VarianceRequest"/>.</summary>
public sealed record VarianceResult : AnalysisResult
{
    /// <summary>The method requested.</summary>
    public VarianceMethod Method { get; init; }

    /// <summary>The number of bootstrap replicates; null when no method resamples.</summary>
    public long? Replicates { get; init; }

    /// <summary>One for each component, method by method.</summary>
    public IReadOnlyList<VarianceEstimate> Estimates { get; init; } = [];

    /// <summary>The covariance matrix of a vector statistic, when one method was asked for and it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<IReadOnlyList<double?>>? Covariance { get; init; }
}

/// <summary>One component's standard error by one method.</summary>
/// <param name="Name">The component.</param>
/// <param name="Method">The method.</param>
/// <param name="Value">The component's value on the data.</param>
/// <param name="StandardError">Its standard error.</param>
public sealed record VarianceEstimate(string Name, VarianceMethod Method, double Value, double? StandardError)
{
    /// <summary>Resampling methods: the Monte Carlo error of the standard error.</summary>
    public double? MonteCarloError { get; init; }

    /// <summary>How many independent rows would give the same error; null where the data do not show it.</summary>
    public double? EffectiveSize { get; init; }

    /// <summary>
    /// How many rows count as one: the sum of the influence values' autocorrelations over all lags on both sides.
    /// </summary>
    public double? AutocorrelationTime { get; init; }

    /// <summary>Truncated: the distance from the estimate at which replicates were clipped.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Truncation { get; init; }

    /// <summary>Truncated: how many replicates were clipped.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Clipped { get; init; }
}
