using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>A block bootstrap: estimate, intervals, and the jackknife-after-bootstrap (JAB) error of its answers.</summary>
public sealed record RunRequest : AnalysisRequest
{
    /// <summary>A length or a selector. Default: Politis–White.</summary>
    public BlockLength? BlockLength { get; init; }

    /// <summary>What keeps the studentizing denominator from zero.</summary>
    public Guard Guard { get; init; }

    /// <summary>The intervals wanted. Default: studentized where it is defined, else percentile.</summary>
    [JsonPropertyName("interval")]
    public IReadOnlyList<IntervalMethod>? Intervals { get; init; }

    /// <summary>The confidence level, between 0 and 1.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Two-sided intervals, or one bound.</summary>
    public Side Side { get; init; }

    /// <summary>Whether to give the calibrated interval. Default: yes, but no in a campaign.</summary>
    public bool? Calibrate { get; init; }

    /// <summary>A value to test each component against. The p-value obeys <see cref="Side"/>.</summary>
    public double? Null { get; init; }

    /// <summary>The rows of each path that <c>drawdown</c> is simulated over. Default: as many as the data have.</summary>
    public int? Horizon { get; init; }

    /// <summary>The lag window of the studentizing variance. Default: Parzen's, over twice the block length.</summary>
    public LagWindow? Window { get; init; }

    /// <summary>
    /// <c>cdf:X</c> and <c>quantile:A</c> of the studentized replicate, <c>root-cdf:X</c> and <c>root-quantile:A</c> of the
    /// unstudentized one, <c>variance</c> and <c>bias</c>. Default: the intervals' quantiles and <c>variance</c>.
    /// </summary>
    [JsonPropertyName("target")]
    public IReadOnlyList<string>? Targets { get; init; }

    /// <summary>
    /// How the JAB is computed. Default: <see cref="JabMethod.Auto"/> where JAB is defined, else off with a note.
    /// </summary>
    public JabMethod? Jab { get; init; }

    /// <summary>
    /// The number m of consecutive blocks that each JAB window deletes. Default: from <see cref="DeleteConstant"/>.
    /// </summary>
    public int? Delete { get; init; }

    /// <summary>C in m = C·n^(1/3)·ℓ^(2/3) (Lahiri 4.2). Default: 0.5.</summary>
    public double? DeleteConstant { get; init; }

    /// <summary>Add replicates until every JAB variance has at most this relative Monte Carlo error.</summary>
    public double? Precision { get; init; }

    /// <summary>Where <see cref="Precision"/> gives up. Default: a thousand times the default number of replicates.</summary>
    public long? MaxReplicates { get; init; }

    /// <summary>Also return each deleted window's pseudo-value and a histogram of the replicates.</summary>
    public bool PseudoValues { get; init; }
}
