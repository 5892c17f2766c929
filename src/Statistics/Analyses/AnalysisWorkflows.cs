using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Finds the workflow for each kind of analysis of one data set.</summary>
internal static class AnalysisWorkflows
{
    public static PreparedJob Prepare(AnalysisRequest request, DataSet data, StatisticRegistry? statistics) =>
        request switch
        {
            RunRequest run => RunWorkflow.Prepare(run, data, statistics),
            VarianceRequest variance => VarianceWorkflow.Prepare(variance, data, statistics),
            BlockLengthRequest length => BlockLengthWorkflow.Prepare(length, data, statistics),
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no workflow."),
        };
}
