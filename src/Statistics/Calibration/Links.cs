namespace JabCluster.Statistics;

internal static class Links
{
    /// <summary>A value outside the statistic's range goes to the infinity on that side.</summary>
    public static double Apply(this Link link, double value) =>
        link switch
        {
            Link.Identity => value,
            Link.Log => Math.Log(Math.Max(value, 0)),
            Link.Atanh => Math.Atanh(Math.Clamp(value, -1, 1)),
        };

    public static double Undo(this Link link, double linked) =>
        link switch
        {
            Link.Identity => linked,
            Link.Log => Math.Exp(linked),
            Link.Atanh => Math.Tanh(linked),
        };

    public static double Slope(this Link link, double value) =>
        link switch
        {
            Link.Identity => 1,
            Link.Log => 1 / value,
            Link.Atanh => 1 / (1 - (value * value)),
        };
}
