namespace JabCluster.Campaigns.Tests;

/// <summary><see cref="JobPlan"/> accepts a large campaign on stand-ins, and must agree with the full check.</summary>
public class AcceptanceTests
{
    private const int Long = 400_000;
    private const int BytesOfSeries = sizeof(double) * Long;

    [Fact]
    public void Accepting_simulates_no_long_series()
    {
        CampaignRequest request = Study.Of(
            "{ 'ar': 0.5, 'truth': { 'quantity': 'standard-error', 'value': 1 } }",
            "{ 'name': 'a', 'blockLength': 5000 }, { 'name': 'b', 'reference': 'a' }"
        ) with
        {
            Sizes = [.. Enumerable.Range(Long, 20)],
        };

        // The first use of a kernel takes its scratch memory.
        _ = JobPlan.Create(request, null);
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = JobPlan.Create(request, null).EstimatedSeconds;
        MemoryNeed need = MemoryNeed.Of(request, 0, 0, new StatisticRegistry());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3 * BytesOfSeries);
        Assert.InRange(need.BytesPerThread, 5 * BytesOfSeries, 25 * BytesOfSeries);
    }

    [Theory]
    [InlineData("{ }", "{ 'statistic': 'correlation' }")]
    [InlineData("{ }", "{ 'statistic': 'mean(' }")]
    [InlineData("{ }", "{ 'blockLength': 200001 }")]
    [InlineData("{ }", "{ 'blockLength': 10, 'delete': 399991 }")]
    [InlineData("{ }", "{ 'replicates': 1e9 }")]
    [InlineData("{ }", "{ 'kind': 'block-length', 'method': 'hhj', 'target': 'bias' }")]
    [InlineData("{ 'transform': 'log(x)' }", "{ }")]
    [InlineData("{ }", "{ 'compare': { 'with': 'b', 'quantity': 'estimat' } }, { 'name': 'b' }")]
    public void A_mistake_in_a_long_study_is_refused_at_once_and_in_the_same_words(string model, string analyses)
    {
        CampaignRequest request = Study.Of(model, analyses, n: Long);

        Assert.Equal(
            Assert.Throws<JabInputException>(() => new Campaign(request)).Message,
            Assert.Throws<JabInputException>(() => JobPlan.Create(request, null)).Message
        );
    }

    [Fact]
    public void What_only_a_long_series_shows_is_refused_at_the_start()
    {
        // One row in 4,300 is negative.
        CampaignRequest request = Study.Of("{ 'mean': 3.5, 'transform': 'log(x)' }", "{ }", n: Long);
        var plan = JobPlan.Create(request, null);

        Assert.Equal(
            Assert.Throws<JabInputException>(() => new Campaign(request)).Message,
            Assert.Throws<JabInputException>(plan.Start).Message
        );
    }

    [Fact]
    public void What_only_a_short_series_fails_on_is_accepted()
    {
        // One row in 117,000 is not zero, and a constant series has no Sharpe ratio.
        CampaignRequest request = Study.Of(
            "{ 'transform': 'x>4.3' }",
            "{ 'statistic': 'sharpe', 'replicates': 100 }",
            n: 1_000_000
        );

        Assert.True(JobPlan.Create(request, null).EstimatedSeconds > 0);
    }

    [Fact]
    public void Stand_ins_change_no_shard_and_no_byte()
    {
        // The first cells spend the budget for full checks, and every cell has several runs in a shard.
        CampaignRequest request = Study.Of("{ 'ar': 0.7 }", "{ 'replicates': 1000 }", runs: 12) with
        {
            Sizes = [.. Enumerable.Range(20_000, 16)],
        };
        var plan = JobPlan.Create(request, null);
        var full = new Campaign(request);

        Assert.NotEqual(full.EstimatedSeconds, plan.EstimatedSeconds);
        Assert.InRange(plan.EstimatedSeconds / full.EstimatedSeconds, 0.7, 1.4);
        Assert.Equal(full.Start().State.DescribeRound(), plan.Start().DescribeRound());
        Assert.Equal(
            JabJson.Write(request.Run()),
            JabJson.Write(new LocalRunner().Run(plan.Start(), TestContext.Current.CancellationToken))
        );
    }

    [Fact]
    public void A_worker_opens_a_round_without_checking_the_cells()
    {
        CampaignRequest request = Study.Of("{ }", "{ 'replicates': 100 }", n: Long);
        byte[] description = JobPlan.Create(request, null).Start().DescribeRound();
        var worker = JobPlan.Create(request, null);

        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = worker.OpenRound(description);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, BytesOfSeries / 2);
    }
}
