namespace JabCluster.Reports;

/// <summary>A colour by name; the style sheet gives each a value for light and for dark.</summary>
public enum Ink
{
    Blue,
    Orange,
    Green,
    Purple,
    Red,
    Teal,

    /// <summary>For references and noise.</summary>
    Grey,
}
