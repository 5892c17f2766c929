using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>What a file gave.</summary>
/// <param name="Data">The chosen columns, each once.</param>
/// <param name="Columns">Their names in the statistic's order, for <see cref="AnalysisRequest.Columns"/>.</param>
public sealed record FileData(DataSet Data, IReadOnlyList<string> Columns);

/// <summary>A column as the start of its file shows it, for choosing among them.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Position">Its place from 1, which <see cref="ReadOptions.Columns"/> also takes.</param>
/// <param name="IsNumeric">Whether it holds numbers.</param>
/// <param name="IsSeries">Whether those are more than dates or row numbers.</param>
/// <param name="FirstCells">Its first few cells.</param>
public sealed record ColumnPreview(string Name, int Position, bool IsNumeric, bool IsSeries, IReadOnlyList<string> FirstCells);
