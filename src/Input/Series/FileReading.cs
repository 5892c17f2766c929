using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>What one file gave.</summary>
/// <param name="Data">The chosen columns, each once.</param>
/// <param name="Columns">Their names in the statistic's order.</param>
/// <param name="Counts">The rows kept and left out.</param>
internal sealed record FileReading(DataSet Data, IReadOnlyList<string> Columns, RowCounts Counts)
{
    public string? Benchmark { get; init; }

    public string? Actual { get; init; }

    /// <param name="data">Its own data, or those joined with other files'.</param>
    public FileData As(DataSet data) => new(data, Columns) { Benchmark = Benchmark, Actual = Actual };
}
