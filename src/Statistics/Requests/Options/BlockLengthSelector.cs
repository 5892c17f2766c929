using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>A rule that chooses the block length from the data.</summary>
[JsonConverter(typeof(OptionNameConverter<BlockLengthSelector>))]
public enum BlockLengthSelector
{
    /// <summary>The flat-top plug-in rule of Politis and White (2004), with its 2009 correction.</summary>
    PolitisWhite,

    /// <summary>The nonparametric plug-in of Lahiri, Furukawa and Lee (2007), which rests on the JAB.</summary>
    Nppi,

    /// <summary>The subsampling rule of Hall, Horowitz and Jing (1995).</summary>
    Hhj,
}
