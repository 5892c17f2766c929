using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>An estimator of a statistic's variance.</summary>
[JsonConverter(typeof(OptionNameConverter<VarianceMethod>))]
public enum VarianceMethod
{
    /// <summary>The block jackknife (Künsch 2.3–2.6).</summary>
    Jackknife,

    /// <summary>A lag window on the influence values (Künsch 2.14).</summary>
    Influence,

    /// <summary>Carlstein's subseries (Künsch 2.13).</summary>
    Subseries,

    /// <summary>The variance of the replicates.</summary>
    Bootstrap,

    /// <summary>The variance of clipped replicates (Shao 2.2–2.3).</summary>
    Truncated,

    /// <summary>The replicates' interquartile range over the normal's (Shao §4).</summary>
    QuantileSpread,

    /// <summary>Every method that is defined for the statistic.</summary>
    All,
}
