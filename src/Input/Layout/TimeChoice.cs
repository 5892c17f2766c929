namespace JabCluster.Input;

/// <summary>What dates a table's rows.</summary>
/// <param name="Column">The time column, or the year of a date that has several.</param>
/// <param name="Split">That date's columns.</param>
/// <param name="Finer">Columns such as a quarter, which tell apart the rows that share a time.</param>
internal sealed record TimeChoice(FileColumn Column, SplitDate? Split, List<FileColumn> Finer)
{
    /// <summary>Whether the options named it.</summary>
    public bool WasAskedFor { get; init; }
}
