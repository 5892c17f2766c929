using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Tells the warnings that only record a choice from those that call for care.</summary>
public static class Notices
{
    public static string Label(Warning warning) => IsNote(warning) ? "Note" : "Warning";

    /// <summary>The warnings, less those that <see cref="RunSummary.JabVerdict"/> already puts into words.</summary>
    public static IReadOnlyList<Warning> Of(JobResult result) =>
        [
            .. result.Warnings.Where(warning =>
                result is not RunResult || warning.Code is not ("jab-unresolved" or "jab-edgeworth")
            ),
        ];

    internal static bool IsNote(Warning warning) =>
        warning.Code
            is "sorted"
                or "percent"
                or "not-studentized"
                or "jab-skipped"
                or "jab-windows"
                or "method-skipped"
                or "unused-rows"
        || warning.Code.StartsWith("transform-", StringComparison.Ordinal);
}
