using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>How replicates become a confidence interval.</summary>
[JsonConverter(typeof(OptionNameConverter<IntervalMethod>))]
public enum IntervalMethod
{
    /// <summary>Bootstrap-t (Götze and Künsch 1996).</summary>
    Studentized,

    /// <summary>Quantiles of the replicates.</summary>
    Percentile,

    /// <summary>Quantiles of the replicates, reflected about the estimate.</summary>
    Basic,

    /// <summary>The estimate plus a normal quantile times the standard error.</summary>
    Normal,

    /// <summary>Bias-corrected and accelerated, for dependent data (Götze and Künsch 12).</summary>
    Bca,
}
