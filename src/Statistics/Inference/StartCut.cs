namespace JabCluster.Statistics;

/// <summary>A data set without its burn-in.</summary>
/// <param name="Kept">What remains.</param>
/// <param name="Dropped">The rows that each chain lost.</param>
internal sealed record StartCut(DataSet Kept, IReadOnlyList<int> Dropped)
{
    public static StartCut Of(AnalysisRequest request, DataSet data) => new(data, new int[data.ChainSet.Count]);
}
