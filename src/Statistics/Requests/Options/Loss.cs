using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>How a forecast's error counts.</summary>
[JsonConverter(typeof(OptionNameConverter<Loss>))]
public enum Loss
{
    /// <summary>Its square.</summary>
    Squared,

    /// <summary>Its size.</summary>
    Absolute,
}
