using JabCluster.Statistics.Campaigns;

namespace JabCluster.Statistics.Jobs;

/// <summary>Finds the workflow for each kind of request.</summary>
internal static class Workflows
{
    public static PreparedJob Prepare(JobRequest request, DataSet? data, StatisticRegistry? statistics) =>
        (request, data) switch
        {
            (RunRequest run, not null) => RunWorkflow.Prepare(run, data, statistics),
            (VarianceRequest variance, not null) => VarianceWorkflow.Prepare(variance, data, statistics),
            (BlockLengthRequest length, not null) => BlockLengthWorkflow.Prepare(length, data, statistics),
            (CampaignRequest campaign, null) => new Campaign(campaign, statistics).Prepared(),
            (CampaignRequest, _) => throw new JabInputException("A campaign simulates its own data, so it takes none."),
            _ => throw new JabInputException("This kind of request needs data."),
        };
}
