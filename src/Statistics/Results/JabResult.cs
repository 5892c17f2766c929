using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>
/// The jackknife-after-bootstrap variance of one bootstrap answer: how much that answer would vary over new data sets.
/// It is not the error of an interval's end point.
/// </summary>
public sealed record JabResult
{
    /// <summary>The method used: exact, smoothed, reuse, coupled or edgeworth.</summary>
    public JabMethod Method { get; init; }

    /// <summary>The number m of blocks that each window deletes.</summary>
    public int Delete { get; init; }

    /// <summary>The variance with simulation noise removed. It may be negative while unresolved.</summary>
    public double? Variance { get; init; }

    /// <summary>
    /// The error of <see cref="Variance"/>: from simulation, and from smoothing or inversion. Null for the Edgeworth
    /// approximation.
    /// </summary>
    public double? VarianceError { get; init; }

    /// <summary>The textbook value (Lahiri 2.7), noise included; null for the Edgeworth approximation.</summary>
    public double? RawVariance { get; init; }

    /// <summary>Whether the variance exceeds three times its error, or is exact.</summary>
    public bool Resolved { get; init; }

    /// <summary>The root of the variance, once resolved.</summary>
    public double? StandardError { get; init; }

    /// <summary>While unresolved: the root of the variance (if positive) plus three times its error.</summary>
    public double? StandardErrorUpperBound { get; init; }

    /// <summary>While unresolved: roughly how many replicates would resolve it.</summary>
    public long? ReplicatesNeeded { get; init; }

    /// <summary>While unresolved: the Edgeworth approximation of the variance, where there is one.</summary>
    public double? EdgeworthVariance { get; init; }

    /// <summary>Each deleted window's part in the variance, on request.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DeletedWindow>? Windows { get; init; }
}

/// <summary>What deleting one stretch of blocks does to a bootstrap answer.</summary>
/// <param name="FirstRow">The first row that the deleted blocks cover, counting from 1.</param>
/// <param name="LastRow">The last such row; circular blocks wrap on past it.</param>
/// <param name="Effect">The answer without these blocks, less the answer with them.</param>
/// <param name="EffectError">The effect's Monte Carlo standard error, or an exact one's numerical error.</param>
/// <param name="PseudoValue">The jackknife pseudo-value.</param>
public sealed record DeletedWindow(int FirstRow, int LastRow, double Effect, double EffectError, double PseudoValue);
