using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>How each deleted window's bootstrap answer is found.</summary>
[JsonConverter(typeof(OptionNameConverter<JabMethod>))]
public enum JabMethod
{
    /// <summary>The cheapest method that resolves the figures, by a fixed rule of the job's size.</summary>
    Auto,

    /// <summary>Keep the replicates that drew no deleted block.</summary>
    Reuse,

    /// <summary>Redraw only the deleted blocks of each replicate.</summary>
    Coupled,

    /// <summary>A one-term expansion: an approximation free of simulation noise.</summary>
    Edgeworth,

    /// <summary>No jackknife-after-bootstrap.</summary>
    Off,

    /// <summary>For one mean: inverts the bootstrap's law, so that the targets and their JAB have no simulation noise.</summary>
    Exact,

    /// <summary>For a smooth statistic: coupled replicates, with most of their noise taken away.</summary>
    Smoothed,
}
