using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The options that every analysis of one data set shares.</summary>
public abstract record AnalysisRequest : JobRequest
{
    private protected AnalysisRequest() { }

    /// <summary>
    /// A built-in name such as <c>mean</c> or <c>ar:2</c>, a registered name, or a formula such as
    /// <c>mean(x*lag(x,1))/mean(x^2)</c>.
    /// </summary>
    public string Statistic { get; init; } = "mean";

    /// <summary>The columns in the statistic's order. Default: all of the data set's, in its order.</summary>
    [JsonPropertyName("column")]
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>How rows are resampled. Default: moving blocks.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>The exact number of bootstrap replicates. Default: about a second's work, at least 10,000.</summary>
    public long? Replicates { get; init; }

    /// <summary>The rows to drop from the start of each chain. Default: none.</summary>
    public BurnIn? BurnIn { get; init; }

    /// <summary>The rows in one cycle of seasons, whose means are fitted with the statistic. Default: no seasons.</summary>
    public int? Period { get; init; }

    /// <summary>The rows in a year, to give a statistic of returns by the year. Default: by the row.</summary>
    public double? Annualize { get; init; }
}
