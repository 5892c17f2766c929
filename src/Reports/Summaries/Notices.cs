using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Tells the warnings that only record a choice from those that call for care.</summary>
public static class Notices
{
    public static string Label(Warning warning) => warning.Severity == WarningSeverity.Note ? "Note" : "Warning";

    /// <summary>The warnings, less those that <see cref="RunSummary.JabVerdict"/> already puts into words.</summary>
    public static IReadOnlyList<Warning> Of(JobResult result) =>
        [.. result.Warnings.Where(warning => result is not RunResult || !IsInVerdict(WarningKind.Of(warning.Code)))];

    private static bool IsInVerdict(WarningKind? kind) => kind == WarningKind.JabUnresolved || kind == WarningKind.JabEdgeworth;
}
