namespace JabCluster.Statistics;

/// <summary>When each row was observed. It labels reports, and is what a trend and seasons are measured on.</summary>
/// <param name="Name">The column it came from.</param>
/// <param name="Values">One value a row: a year or other number, or days since 1970-01-01 for dates.</param>
/// <param name="IsDate">Whether the values are days since 1970-01-01.</param>
public sealed record TimeAxis(string Name, ReadOnlyMemory<double> Values, bool IsDate);
