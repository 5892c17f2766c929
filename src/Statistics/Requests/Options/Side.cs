using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>Which ends of an interval are wanted.</summary>
[JsonConverter(typeof(OptionNameConverter<Side>))]
public enum Side
{
    /// <summary>Both ends, with equal tails.</summary>
    TwoSided,

    /// <summary>A lower bound alone.</summary>
    Lower,

    /// <summary>An upper bound alone.</summary>
    Upper,
}
