using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The shape of the jackknife's deletion weights.</summary>
[JsonConverter(typeof(OptionNameConverter<Taper>))]
public enum Taper
{
    /// <summary>Whole rows are deleted.</summary>
    None,

    /// <summary>Cosine ramps at both ends (Künsch 5.1).</summary>
    SplitCosine,

    /// <summary>Straight ramps over 43% of the block at each end.</summary>
    Trapezoid,
}
