namespace JabCluster.Statistics;

/// <summary>
/// A comparison of one statistic between columns: each one's difference from a benchmark, whether any beats it, and which of them
/// may be the best. Every column that <see cref="AnalysisRequest.Columns"/> names is a candidate; by default all are.
/// </summary>
public sealed record CompareRequest : AnalysisRequest
{
    /// <summary>The column that the others are measured against. Default: the first.</summary>
    public string? Benchmark { get; init; }

    /// <summary>
    /// Which way is better. Default: lower for losses, higher for <c>sharpe</c> and <c>sortino</c>; otherwise it is required.
    /// </summary>
    public Better? Better { get; init; }

    /// <summary>The column of outcomes. The candidates are then forecasts of it, and their losses are compared.</summary>
    public string? Actual { get; init; }

    /// <summary>How a forecast's error counts. Default with <see cref="Actual"/>: squared.</summary>
    public Loss? Loss { get; init; }

    /// <summary>Whether to find the model confidence set. Default: yes, up to 1,000 columns.</summary>
    public bool? ConfidenceSet { get; init; }

    /// <summary>
    /// Whether to calibrate; without it, the published procedures are used. Default: yes, but no in a campaign.
    /// </summary>
    public bool? Calibrate { get; init; }

    /// <summary>The confidence level of the simultaneous intervals and of the confidence set, between 0 and 1.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>A length or a selector, for a comparison that is not calibrated. Default: Politis–White.</summary>
    public BlockLength? BlockLength { get; init; }

    /// <summary>What keeps the studentizing denominator from zero, in a comparison that is not calibrated.</summary>
    public Guard Guard { get; init; }

    /// <summary>The lag window of the studentizing variance, in a comparison that is not calibrated.</summary>
    public LagWindow? Window { get; init; }
}
