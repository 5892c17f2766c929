using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>How rows are resampled.</summary>
[JsonConverter(typeof(OptionNameConverter<Scheme>))]
public enum Scheme
{
    /// <summary>Overlapping blocks (Künsch 1989).</summary>
    Moving,

    /// <summary>Overlapping blocks that wrap around the end.</summary>
    Circular,

    /// <summary>Disjoint blocks from the start.</summary>
    Nonoverlapping,

    /// <summary>Single rows, for independent data.</summary>
    Iid,

    /// <summary>Wrapping blocks of geometric length (Politis and Romano 1994).</summary>
    Stationary,

    /// <summary>Tapered moving blocks of influence values (Paparoditis and Politis 2001).</summary>
    Tapered,

    /// <summary>Correlated positive random weights (Künsch 2.12).</summary>
    Weighted,

    /// <summary>New series from a fitted autoregression with resampled residuals (Bühlmann 1997).</summary>
    Sieve,

    /// <summary>Influence values times correlated normal multipliers (Shao 2010).</summary>
    Wild,
}
