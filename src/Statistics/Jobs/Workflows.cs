namespace JabCluster.Statistics.Jobs;

/// <summary>Finds the workflow for each kind of request.</summary>
internal static class Workflows
{
    public static PreparedJob Prepare(JobRequest request, DataSet? data, StatisticRegistry? statistics) =>
        throw new NotSupportedException($"No workflow runs a {request.GetType().Name}.");
}
