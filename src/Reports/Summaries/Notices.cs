using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Tells the warnings that only record a choice from those that call for care.</summary>
public static class Notices
{
    public static string Label(Warning warning) => warning.Severity == WarningSeverity.Note ? "Note" : "Warning";

    internal static Wording WordingOf(Warning warning) => WarningKind.WordingOf(warning.Code, warning.Message);
}
