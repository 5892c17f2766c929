using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The calibrated interval or one of the bootstrap's, as tables, sentences and plots all take it.</summary>
/// <param name="Name">Its method.</param>
/// <param name="Level">Its confidence level.</param>
/// <param name="Lower">Null where it has none.</param>
/// <param name="Upper">Likewise.</param>
/// <param name="StandardError">The standard error that goes with it.</param>
/// <param name="Side">Which ends were asked for.</param>
internal sealed record ShownInterval(string Name, double Level, double? Lower, double? Upper, double? StandardError, Side Side)
{
    private const string Calibrated = "calibrated";

    public string Label => double.IsNaN(Level) ? "" : $"{Figures.Percent(Level)} {Name}";

    /// <summary>The one to lead with comes first.</summary>
    public static List<ShownInterval> AllOf(Estimate estimate)
    {
        Side side = SideOf(estimate);
        List<ShownInterval> all =
        [
            .. estimate.Intervals.Select(interval => new ShownInterval(
                OptionNames.Of(interval.Method),
                interval.Level,
                interval.Lower,
                interval.Upper,
                estimate.StandardError,
                side
            )),
        ];
        if (estimate.Calibrated is CalibratedInterval lead)
        {
            all.Insert(0, new(Calibrated, lead.Level, lead.Lower, lead.Upper, lead.StandardError, side));
        }

        // A client drops the intervals that it does not know, and the estimate must still show.
        return all.Count > 0 ? all : [new("unknown", double.NaN, null, null, estimate.StandardError, side)];
    }

    public string LowerText(double? scale) => Side == Side.Upper ? "" : EndText(Lower, scale);

    public string UpperText(double? scale) => Side == Side.Lower ? "" : EndText(Upper, scale);

    /// <summary>Such as "3 to 5" or "3 or more"; null if it claims nothing.</summary>
    public string? InWords(double? scale) =>
        (Lower, Upper) switch
        {
            (double lower, double upper) => $"{Figures.Beside(lower, scale)} to {Figures.Beside(upper, scale)}",
            (double lower, null) when Side == Side.Lower || Name == Calibrated => $"{Figures.Beside(lower, scale)} or more",
            (null, double upper) when Side == Side.Upper || Name == Calibrated => $"{Figures.Beside(upper, scale)} or less",
            _ => null,
        };

    /// <summary>A result does not hold its request, but an end that no interval has was not asked for.</summary>
    private static Side SideOf(Estimate estimate)
    {
        bool hasLower = estimate.Calibrated?.Lower is not null || estimate.Intervals.Any(interval => interval.Lower is not null);
        bool hasUpper = estimate.Calibrated?.Upper is not null || estimate.Intervals.Any(interval => interval.Upper is not null);
        if (hasLower == hasUpper)
        {
            return Side.TwoSided;
        }

        return hasLower ? Side.Lower : Side.Upper;
    }

    private string EndText(double? end, double? scale) => end is null && Name == Calibrated ? "open" : Figures.Beside(end, scale);
}
