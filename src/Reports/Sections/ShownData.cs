using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A result's data, for the plots that are drawn from them.</summary>
internal sealed class ShownData(AnalysisResult result, ResultSetting setting)
{
    private readonly Deferred<ShownChain[]> _chains = new(() => ShownChain.AllOf(result, setting.Data?.Time));
    private readonly Deferred<Analysis?> _analysis = new(() => Bind(setting));

    public AnalysisResult Result => result;

    public IReadOnlyList<ShownChain> Chains => _chains.Value;

    public KeptRows Kept => new(Chains);

    public string? Selection => setting.Data?.Selection;

    /// <summary>The series that the statistic read, whole; none if the data are not at hand.</summary>
    public DataColumn[] Columns =>
        [
            .. AnalysisSummary
                .Series(result)
                .Select(input => setting.Data?.Columns.FirstOrDefault(column => column.Name == input.Column))
                .OfType<DataColumn>()
                .Distinct(),
        ];

    /// <summary>The statistic bound as the job bound it; null without the request and the data, or for a user's own.</summary>
    public Analysis? Analysis => _analysis.Value;

    private static Analysis? Bind(ResultSetting setting)
    {
        try
        {
            return setting is { Request: AnalysisRequest request, Data: DataSet data }
                ? new Analysis(request, data, registry: null)
                : null;
        }
        catch (JabInputException)
        {
            return null;
        }
    }
}
