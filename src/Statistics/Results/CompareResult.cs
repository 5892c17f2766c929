using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The answer to a <see cref="CompareRequest"/>.</summary>
public sealed record CompareResult : AnalysisResult
{
    /// <summary>The bootstrap replicates behind the answers, or the simulated data sets if they are calibrated.</summary>
    public long Replicates { get; init; }

    /// <summary>Whether the answers were calibrated by simulation from a model of the data. They then use no blocks.</summary>
    public bool Calibrated { get; init; }

    /// <summary>The confidence level of the simultaneous intervals and of the confidence set.</summary>
    public double Level { get; init; }

    /// <summary>The column that the others are measured against.</summary>
    public string Benchmark { get; init; } = "";

    /// <summary>Which way is better.</summary>
    public Better Better { get; init; }

    /// <summary>The column of outcomes; null unless forecasts were turned into losses.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Actual { get; init; }

    /// <summary>The loss; null unless forecasts were turned into losses.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Loss? Loss { get; init; }

    /// <summary>The p-value of "no candidate is better than the benchmark" (Hansen 2005).</summary>
    public double SuperiorityPValue { get; init; }

    /// <summary>One for each column in their order, the benchmark among them.</summary>
    public IReadOnlyList<Candidate> Candidates { get; init; } = [];
}

/// <summary>One column of a comparison. The benchmark has null for its comparisons with itself.</summary>
/// <param name="Name">The column.</param>
/// <param name="Value">Its statistic.</param>
public sealed record Candidate(string Name, double Value)
{
    /// <summary>Its statistic less the benchmark's.</summary>
    public double? Difference { get; init; }

    /// <summary>The lower end for the difference. The intervals of all candidates hold together at the level.</summary>
    public double? Lower { get; init; }

    /// <summary>The upper end for the difference.</summary>
    public double? Upper { get; init; }

    /// <summary>The two-sided p-value of no difference, as if it were the only comparison.</summary>
    public double? PValue { get; init; }

    /// <summary>The same, allowing for all the comparisons (Romano and Wolf 2005).</summary>
    public double? AdjustedPValue { get; init; }

    /// <summary>The p-value of its being among the best (Hansen, Lunde and Nason 2011); null without a confidence set.</summary>
    public double? ConfidenceSetPValue { get; init; }

    /// <summary>Whether the data leave open that it is the best; null without a confidence set.</summary>
    public bool? InConfidenceSet { get; init; }

    /// <summary>Whether a p-value is at most one less the level. That difference is seldom exact in binary.</summary>
    internal static bool Rejects(double? pValue, double level) => pValue <= (1 - level) * (1 + 1e-9);
}
