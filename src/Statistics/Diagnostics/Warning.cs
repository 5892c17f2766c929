namespace JabCluster.Statistics;

/// <summary>Something that a reader of the result should know.</summary>
/// <param name="Code">A stable name for programs, such as <c>jab-unresolved</c>.</param>
/// <param name="Message">What it means and what to do.</param>
public sealed record Warning(string Code, string Message);
