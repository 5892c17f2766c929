using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class OrderedStatisticTests
{
    private static readonly StatisticRegistry Registry = new StatisticRegistry()
        .Add("steps-up", new Ordered(StepsUp))
        .Add("ordered-mean", new Ordered(rows => rows.Average()))
        .Add("slow-mean", new Ordered(rows => rows.Average(), seconds: 1e-3))
        .Add("free-mean", new Ordered(rows => rows.Average(), seconds: 0));

    private static readonly RunRequest Plain = new()
    {
        Statistic = "ordered-mean",
        BlockLength = 5,
        Replicates = 2000,
        Targets = ["variance"],
        Intervals = [IntervalMethod.Normal],
    };

    [Fact]
    public void Its_bootstrap_variance_is_that_over_all_orders_of_all_blocks()
    {
        double[] rows = [3, 1, 4, 1.5, 5, 9];
        double[][] blocks = [.. Enumerable.Range(0, 5).Select(start => rows[start..(start + 2)])];
        double[] all =
        [
            .. from first in blocks from second in blocks from third in blocks select StepsUp([.. first, .. second, .. third]),
        ];
        double exact = all.Average(value => Math.Pow(value - all.Average(), 2));

        RunResult result = Series
            .Of(rows)
            .Run(Plain with { Statistic = "steps-up", BlockLength = 2, Replicates = 100_000 }, Registry);

        TargetResult variance = result.Estimates[0].Targets[0];
        Assert.Equal(3, result.Estimates[0].Value);
        Checks.WithinError(exact, variance.Value, variance.MonteCarloError, exact / 100);
    }

    [Theory]
    [InlineData(Scheme.Moving)]
    [InlineData(Scheme.Circular)]
    [InlineData(Scheme.Nonoverlapping)]
    [InlineData(Scheme.Iid)]
    [InlineData(Scheme.Stationary)]
    public void It_is_given_the_resamples_that_the_built_in_mean_gets(Scheme scheme)
    {
        RunRequest request = Plain with { Scheme = scheme, BlockLength = scheme == Scheme.Iid ? 1 : 7 };

        double builtIn = Series
            .Nile.Run(request with { Statistic = "mean", Jab = JabMethod.Off })
            .Estimates[0]
            .StandardError!.Value;

        Checks.Close(builtIn, Series.Nile.Run(request, Registry).Estimates[0].StandardError, 1e-9);
    }

    [Fact]
    public void By_default_it_gets_a_percentile_interval_and_says_what_is_left_out()
    {
        RunResult result = Series.Nile.Run(new RunRequest { Statistic = "steps-up", Replicates = 2000 }, Registry);

        Assert.Equal(IntervalMethod.Percentile, result.Estimates[0].Intervals[0].Method);
        Assert.Equal(Series.Nile.Select(new BlockLengthRequest()).BlockLength, result.BlockLength);
        Assert.Equal(
            ["length-from-columns", "not-studentized", "jab-skipped", "no-effective-size", "not-calibrated"],
            result.Warnings.Select(warning => warning.Code).Except(["non-stationary"])
        );
    }

    [Fact]
    public void Every_variance_method_that_keeps_the_order_agrees_with_the_built_in_mean()
    {
        var request = new VarianceRequest
        {
            Method = VarianceMethod.All,
            BlockLength = 10,
            Replicates = 2000,
        };
        VarianceResult builtIn = Series.Nile.Variance(request);

        VarianceResult ordered = Series.Nile.Variance(request with { Statistic = "ordered-mean" }, Registry);

        Assert.Equal(2, ordered.Warnings.Count(warning => warning.Code == "method-skipped"));
        Assert.Equal(4, ordered.Estimates.Count);
        Assert.All(ordered.Estimates, estimate =>
            Checks.Close(
                builtIn.Estimates.Single(other => other.Method == estimate.Method).StandardError!.Value,
                estimate.StandardError,
                1e-8
            )
        );
    }

    [Fact]
    public void What_needs_weights_is_refused_with_the_option_at_fault()
    {
        (AnalysisRequest Request, string Option)[] refused =
        [
            (Plain with { Scheme = Scheme.Weighted }, "scheme"),
            (Plain with { Scheme = Scheme.Tapered }, "scheme"),
            (Plain with { Intervals = [IntervalMethod.Bca] }, "interval"),
            (Plain with { Intervals = [IntervalMethod.Studentized] }, "interval"),
            (Plain with { Jab = JabMethod.Coupled }, "jab"),
            (Plain with { BlockLength = BlockLengthSelector.Hhj }, "blockLength"),
            (Plain with { BlockLength = BlockLengthSelector.Nppi }, "blockLength"),
            (new VarianceRequest { Statistic = "ordered-mean", Method = VarianceMethod.Jackknife }, "method"),
            (new VarianceRequest { Statistic = "ordered-mean", Method = VarianceMethod.Influence }, "method"),
        ];
        Assert.All(refused, entry =>
        {
            JabInputException refusal = Assert.Throws<JabInputException>(() =>
                JobPlan.Create(entry.Request, Series.Nile, Registry)
            );
            Assert.Equal(("not-defined", entry.Option), (refusal.Code, refusal.Option));
        });
    }

    [Fact]
    public void Its_declared_cost_sets_the_estimate_of_work_and_the_cut_of_shards()
    {
        JobPlan PlanOf(string name) => JobPlan.Create(Plain with { Statistic = name }, Series.Nile, Registry);

        Assert.InRange(PlanOf("slow-mean").EstimatedSeconds / (2000 * 1e-3), 1, 1.5);
        Assert.Equal(1, PlanOf("ordered-mean").Start().Shards);
        Assert.InRange(PlanOf("slow-mean").Start().Shards, 100, 101);
        Assert.Equal("out-of-range", Assert.Throws<JabInputException>(() => PlanOf("free-mean")).Code);
    }

    [Fact]
    public void It_gives_the_same_bytes_on_any_number_of_threads()
    {
        RunRequest request = Plain with { Statistic = "slow-mean", Scheme = Scheme.Stationary, Replicates = 20_000 };
        string On(int threads) =>
            JabJson.Write(
                new LocalRunner { Threads = threads }.Run(
                    JobPlan.Create(request, Series.Nile, Registry).Start(),
                    TestContext.Current.CancellationToken
                )
            );

        Assert.Equal(On(1), On(3));
    }

    private static double StepsUp(double[] rows) => rows.Zip(rows[1..]).Count(pair => pair.Second > pair.First);

    private sealed class Ordered(Func<double[], double> statistic, double? seconds = null) : OrderedStatistic
    {
        public override double? EstimatedSeconds(int rows) => seconds;

        public override void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values) =>
            values[0] = statistic(series[0].Values.ToArray());
    }
}
