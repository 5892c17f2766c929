using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>Which values of a statistic win a comparison.</summary>
[JsonConverter(typeof(OptionNameConverter<Better>))]
public enum Better
{
    /// <summary>Smaller values, as of a loss.</summary>
    Lower,

    /// <summary>Larger values, as of a return.</summary>
    Higher,
}
