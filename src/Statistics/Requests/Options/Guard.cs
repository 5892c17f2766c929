using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The ε added to the studentizing denominator.</summary>
[JsonConverter(typeof(OptionNameConverter<Guard>))]
public enum Guard
{
    /// <summary>The blocks' own spread over n, so units do not matter.</summary>
    Relative,

    /// <summary>1/n, as in Lahiri (2005).</summary>
    Absolute,
}
