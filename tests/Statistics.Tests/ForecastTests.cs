using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class ForecastTests
{
    private static readonly DataSet Long = DataSet.Of(Series.Autoregressive(3000, 0.5, seed: 1));

    [Fact]
    public void A_statistic_that_declares_no_cost_is_timed_for_the_estimate_alone()
    {
        const int Replicates = 50_000;
        var pause = TimeSpan.FromMilliseconds(2);
        var request = new RunRequest
        {
            Statistic = "own",
            BlockLength = 5,
            Replicates = Replicates,
        };
        var slow = new CountedMean(pause);
        var plan = JobPlan.Create(request, Series.Nile, new StatisticRegistry().Add("own", slow));
        var quick = JobPlan.Create(request, Series.Nile, new StatisticRegistry().Add("own", new CountedMean(TimeSpan.Zero)));

        // A sleep is never short, however busy the machine.
        Assert.True(plan.EstimatedSeconds >= Replicates * pause.TotalSeconds);
        Assert.InRange(slow.Calls, 2, 10);
        Assert.Equal(quick.Start().DescribeRound(), plan.Start().DescribeRound());
    }

    [Fact]
    public void A_numerical_derivative_waits_for_the_start()
    {
        var statistic = new CountedMean(TimeSpan.Zero);
        var plan = JobPlan.Create(new RunRequest { Statistic = "own" }, Long, new StatisticRegistry().Add("own", statistic));
        Assert.Equal(1, statistic.Calls);

        _ = plan.Start();

        Assert.True(statistic.Calls > 2 * Long.Rows);
    }

    [Fact]
    public void A_choice_that_waits_gives_the_same_result_and_the_same_refusal()
    {
        var request = new BlockLengthRequest { Method = BlockLengthSelector.Hhj };
        JobResult atOnce = AnalysisWorkflows
            .Prepare(request, Long, null, CostModel.Current)
            .Start()
            .RunHere(Planner.Fresh(), default);

        Assert.Equal(JabJson.Write(atOnce), JabJson.Write(JobPlan.Create(request, Long).Start().Result!));
        Assert.Equal(
            "not-defined",
            Assert.Throws<JabInputException>(() => JobPlan.Create(request with { Target = "bias" }, Long)).Code
        );
    }

    [Fact]
    public void A_default_smoothed_jab_is_expected_to_grow_past_its_first_replicates()
    {
        var request = new RunRequest { Statistic = "ar:2" };
        PreparedJob open = AnalysisWorkflows.Prepare(request, Long, null, CostModel.Current);
        PreparedJob set = AnalysisWorkflows.Prepare(request with { Replicates = 2000 }, Long, null, CostModel.Current);

        Assert.InRange(open.Forecast() / open.PlannedSeconds, 5, 25);
        Assert.InRange(set.Forecast() / set.PlannedSeconds, 1, 2.5);
    }

    private sealed class CountedMean(TimeSpan pause) : CustomStatistic
    {
        private int _calls;

        public int Calls => _calls;

        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            Interlocked.Increment(ref _calls);
            if (pause > TimeSpan.Zero)
            {
                Thread.Sleep(pause);
            }

            values[0] = Sums.Dot(weights, columns[0].Values.Span) / Sums.Total(weights);
        }
    }
}
