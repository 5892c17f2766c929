namespace JabCluster.Campaigns.Tests;

public class RunningTests
{
    private const string Cheap = "{ 'kind': 'variance', 'method': 'influence' }";

    /// <summary>It has all three steps: a simulated truth, the runs, and the estimates' shape.</summary>
    private static readonly CampaignRequest Mixed = Study.Of(
        "{ 'ar': 0.5, 'innovations': 't:5' }, { 'transform': 'x > 1.5' }",
        "{ 'replicates': 64, 'shape': true }, { 'kind': 'variance', 'method': 'all', 'replicates': 64, 'statistic': 'ar:1' }",
        runs: 250,
        n: 30,
        more: "'truthSeries': 8"
    );

    [Fact]
    public void Threads_do_not_change_a_byte()
    {
        (List<RunValue> alone, List<RunValue> shared) = ([], []);
        CampaignResult result = Mixed.Run(threads: 1, alone.Add);
        Assert.Equal(JabJson.Write(result), JabJson.Write(Mixed.Run(threads: 4, shared.Add)));
        Assert.Equal(alone, shared);
        Assert.Equal(result.Cells.Sum(cell => cell.Failed), alone.Count(value => value.Failure is not null));
        Assert.NotEqual(0, result.Cells[3].Failed);
    }

    [Fact]
    public void A_coordinator_that_restarts_after_every_shard_and_a_separate_worker_give_the_same_bytes()
    {
        JobPlan coordinator = JobPlan.Create(Mixed, null),
            worker = JobPlan.Create(JabJson.ReadRequest(JabJson.Write(Mixed)), null);
        JobState state = coordinator.Start();
        List<string> phases = [];
        while (state.Result is null)
        {
            phases.Add(state.Progress().Phase);
            byte[] tally = worker.OpenRound(state.DescribeRound()).Run(state.MergedShards, TestContext.Current.CancellationToken);
            Assert.True(state.Accept(state.Round, state.MergedShards, tally));
            state = coordinator.Resume(state.Checkpoint());
        }

        Assert.Equal(["true values", "runs", "shape"], phases.Distinct());
        Assert.Equal(JabJson.Write(Mixed.Run()), JabJson.Write(state.Result));
    }

    [Fact]
    public void A_stopped_campaign_keeps_its_runs_and_says_how_many()
    {
        CampaignRequest request = Study.Of("{ 'ar': 0.5 }", Cheap, runs: 1000);
        CampaignJob job = new Campaign(request).Start();
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            new LocalRunner { Threads = 1, AfterShard = _ => stop.Cancel() }.Run(job.State, stop.Token)
        );

        CampaignResult partial = job.SoFar();
        long kept = partial.Cells[0].Runs;
        Assert.InRange(kept, 1, 999);
        Assert.Contains(
            $"{kept} of its 1,000 runs",
            partial.Warnings.Single(warning => warning.Code == "incomplete").Message,
            StringComparison.Ordinal
        );
        Assert.Equal((request with { Runs = kept }).Run().Cells[0].Measures, partial.Cells[0].Measures);

        CampaignJob resumed = new Campaign(request).Start(job.State.Checkpoint());
        Assert.Equal(kept, resumed.State.Progress().Done);
        Assert.Equal(
            JabJson.Write(request.Run()),
            JabJson.Write(new LocalRunner().Run(resumed.State, TestContext.Current.CancellationToken))
        );
    }

    [Fact]
    public void A_campaign_can_study_a_statistic_of_your_own()
    {
        CampaignCell cell = Study
            .Of("{ 'scale': 2 }", "{ 'kind': 'variance', 'statistic': 'power', 'blockLength': 1 }", more: "'truthSeries': 16")
            .Run(statistics: new StatisticRegistry().Add("power", new MeanSquare()))
            .Cells[0];
        cell.Find("estimate", "mean").IsNear(4);
        Assert.Equal(4, cell.Truths[0].Value!.Value, 4 * cell.Truths[0].MonteCarloError!.Value);
    }

    [Fact]
    public void Any_run_can_be_regenerated_and_analyses_share_their_data_sets()
    {
        CampaignRequest request = Study.Of("{ 'ar': 0.5 }", $"{Cheap}, {{ 'replicates': 200 }}", runs: 30);
        List<RunValue> values = [];
        request.Run(eachValue: values.Add);
        double? Value(int cell, long run, string quantity) =>
            values.Single(value => (value.Cell, value.Run, value.Quantity) == (cell, run, quantity)).Value;
        Assert.All(Enumerable.Range(1, 30), run => Assert.Equal(Value(1, run, "estimate"), Value(2, run, "estimate")));

        (DataSet data, AnalysisRequest analysis) = new Campaign(request).Regenerate(2, 17);
        Assert.Equal(
            Value(2, 17, "studentized interval upper"),
            Jab.Run(data, (RunRequest)analysis, cancellation: TestContext.Current.CancellationToken)
                .Estimates[0]
                .Intervals[0]
                .Upper
        );
        Assert.Equal(
            30,
            Enumerable.Range(1, 30).Select(run => new Campaign(request).Regenerate(2, run).Request.Seed).Distinct().Count()
        );
        Assert.Throws<JabInputException>(() => new Campaign(request).Regenerate(2, 31));
    }

    [Fact]
    public void A_cell_keeps_its_numbers_when_others_are_added_but_not_under_another_seed()
    {
        CampaignRequest alone = Study.Of("{ 'name': 'a', 'ar': 0.5 }", Cheap);
        CampaignRequest grown = Study.Of(
            "{ 'ma': 0.2 }, { 'name': 'renamed', 'ar': [0.50] }",
            $"{{ 'kind': 'block-length' }}, {Cheap}"
        ) with
        {
            Sizes = [20, 50],
        };
        Assert.Equal(alone.Run().Cells[0].Measures, grown.Run().Cell("renamed", 50, "variance").Measures);
        Assert.NotEqual(alone.Run().Cells[0].Measures[0], (alone with { Seed = 2 }).Run().Cells[0].Measures[0]);
    }

    [Fact]
    public void State_does_not_grow_with_the_runs()
    {
        int CheckpointBytes(long runs)
        {
            CampaignJob job = new Campaign(Study.Of("{ }, { 'ar': 0.5 }", Cheap, runs, n: 10)).Start();
            new LocalRunner().Run(job.State, TestContext.Current.CancellationToken);
            return job.State.Checkpoint().Length;
        }

        Assert.InRange(CheckpointBytes(10_000) - CheckpointBytes(1000), 0, 600);

        JobPlan huge = JobPlan.Create(Study.Of("{ }, { 'ar': 0.5 }", Cheap, runs: 1_000_000_000, n: 10), null);
        JobState state = huge.Start();
        Assert.Equal(2_000_000_000, state.Progress().Total);
        Assert.InRange(
            huge.OpenRound(state.DescribeRound()).Run(state.Shards - 1, TestContext.Current.CancellationToken).Length,
            100,
            5000
        );
    }

    private sealed class MeanSquare : CustomStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            (double sum, double total) = (0, 0);
            for (int row = 0; row < weights.Length; row++)
            {
                (sum, total) = (sum + (weights[row] * Math.Pow(columns[0].Values.Span[row], 2)), total + weights[row]);
            }

            values[0] = sum / total;
        }
    }
}
