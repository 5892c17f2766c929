using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>The weights of a long-run variance's autocovariances.</summary>
[JsonConverter(typeof(OptionNameConverter<LagWindow>))]
public enum LagWindow
{
    /// <summary>Parzen's window over twice the block length; never negative.</summary>
    Parzen,

    /// <summary>Weight one on lags below the block length.</summary>
    Rectangular,

    /// <summary>1 − k/ℓ, as in Newey–West.</summary>
    Bartlett,
}
