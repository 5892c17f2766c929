using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Finds the workflow for each kind of analysis of one data set.</summary>
internal static class AnalysisWorkflows
{
    public static PreparedJob Prepare(AnalysisRequest request, DataSet data, StatisticRegistry? statistics, CostModel costs) =>
        request switch
        {
            RunRequest run => RunWorkflow.Prepare(run, data, statistics, costs),
            VarianceRequest variance => VarianceWorkflow.Prepare(variance, data, statistics, costs),
            BlockLengthRequest length => BlockLengthWorkflow.Prepare(length, data, statistics, costs),
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no workflow."),
        };
}
