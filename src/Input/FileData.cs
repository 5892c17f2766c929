using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>What a file gave.</summary>
/// <param name="Data">The chosen columns, each once.</param>
/// <param name="Columns">Their names in the statistic's order, for <see cref="AnalysisRequest.Columns"/>.</param>
public sealed record FileData(DataSet Data, IReadOnlyList<string> Columns);
