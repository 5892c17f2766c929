using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Tells the warnings that only record what was asked for from those that call for care.</summary>
public static class Notices
{
    public static string Label(Warning warning) => IsNote(warning) ? "Note" : "Warning";

    internal static bool IsNote(Warning warning) => warning.Code is "sorted" or "percent" || warning.Code.StartsWith("transform-", StringComparison.Ordinal);
}
