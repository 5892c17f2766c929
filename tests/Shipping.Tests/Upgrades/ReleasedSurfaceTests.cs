using System.Text.Json.Nodes;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Shipping.Tests;

/// <summary>What programs built against 0.1 rely on, and cannot be told about.</summary>
public class ReleasedSurfaceTests
{
    [Theory]
    [InlineData("Statistics")]
    [InlineData("Contracts")]
    [InlineData("Client")]
    public async Task Every_member_of_the_first_release_is_still_shipped(string project)
    {
        string released = await FirstRelease.GitAsync("show", $"{FirstRelease.Commit}:src/{project}/PublicAPI.Unshipped.txt");
        string[] shipped = await File.ReadAllLinesAsync(Path.Combine(Repository.Root, "src", project, "PublicAPI.Shipped.txt"));

        Assert.Contains("JabCluster", released, StringComparison.Ordinal);
        Assert.Empty(released.Split('\n', StringSplitOptions.RemoveEmptyEntries).Except(shipped));
    }

    /// <summary>One status or problem that 0.1 lacks would cost its client a whole list of jobs. Add a field instead.</summary>
    [Fact]
    public void A_job_has_only_the_statuses_and_problems_of_the_first_release()
    {
        Assert.Equal("queued running succeeded failed cancelled", string.Join(' ', OptionNames.All<JobStatus>()));
        Assert.Equal(
            "unexpected invalid-input too-large queue-full not-found not-finished job-failed "
                + "job-cancelled unauthorized forbidden unavailable",
            string.Join(' ', OptionNames.All<Problem>())
        );
    }

    /// <summary>A server of 0.1 refuses any other member, so a new option must be null until it is set.</summary>
    [Fact]
    public void A_default_request_has_no_member_that_the_first_release_lacks()
    {
        Assert.Equal(["guard", "kind", "level", "pseudoValues", "seed", "side", "statistic"], Members(new RunRequest()));
        Assert.Equal(["kind", "method", "overlap", "seed", "statistic"], Members(new VarianceRequest()));
        Assert.Equal(["kind", "method", "seed", "statistic"], Members(new BlockLengthRequest()));
        Assert.Equal(["analyses", "kind", "models", "runs", "schemaVersion", "seed", "sizes"], Members(new CampaignRequest()));

        static IEnumerable<string> Members(JobRequest request) =>
            JsonNode.Parse(JabJson.Write(request))!.AsObject().Select(member => member.Key).Order(StringComparer.Ordinal);
    }
}
