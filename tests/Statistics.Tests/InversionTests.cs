using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class InversionTests
{
    private static readonly string[] AllKinds =
    [
        "quantile:0.025",
        "quantile:0.9",
        "cdf:0",
        "cdf:-1.2",
        "root-quantile:0.8",
        "root-cdf:0.5",
        "variance",
    ];

    // From tests/references/exact_quantile.py.
    [Theory]
    [InlineData("ar1-800.csv", "x", 8, 18, "quantile:0.975", 1.96764623518, 2.96225357e-4)]
    [InlineData("sunspots.csv", "sunspots", 4, 6, "quantile:0.975", 1.9011592, 2.4575276e-3)]
    [InlineData("returns.csv", "dax", 1, 6, "quantile:0.025", -1.94250916, 1.732686e-4)]
    // From tests/references/exact_cdf.py.
    [InlineData("sunspots.csv", "sunspots", 4, 6, "cdf:0", 0.5076824742686475, 6.794857273209812e-06)]
    public void Answers_match_an_independent_inversion(
        string file,
        string column,
        int length,
        int delete,
        string name,
        double value,
        double variance
    )
    {
        TargetResult target = Series.Load(file, column).Run(Exact(length, name) with { Delete = delete }).Estimates[0].Targets[0];

        Checks.Close(value, target.Value, 1e-6);
        Checks.Close(variance, target.Jab!.Variance, 1e-4);
        Assert.Equal((0, JabMethod.Exact, true), (target.MonteCarloError, target.Jab.Method, target.Jab.Resolved));
        Assert.InRange(target.NumericalError!.Value, 0, 1e-4);
    }

    [Theory]
    [InlineData(1, Scheme.Moving, 5, Guard.Relative)]
    [InlineData(2, Scheme.Circular, 6, Guard.Absolute)]
    [InlineData(3, Scheme.Nonoverlapping, 3, Guard.Relative)]
    [InlineData(4, Scheme.Iid, 1, Guard.Relative)]
    public void Every_kind_of_target_agrees_with_a_long_coupled_run(int seed, Scheme scheme, int length, Guard guard)
    {
        DataSet data = Series.Of([
            .. Series.Autoregressive(scheme == Scheme.Iid ? 30 : 90, 0.4, seed).Select(value => Math.Exp(value / 2)),
        ]);

        AssertAgreesWithCoupled(data, Exact(length, AllKinds) with { Scheme = scheme, Guard = guard }, mayDecline: false);
    }

    [Theory]
    [InlineData("0/1", 1)]
    [InlineData("0/1", 4)]
    [InlineData("0/1 and one odd value", 1)]
    [InlineData("jittered 0/1", 1)]
    [InlineData("counts", 1)]
    [InlineData("three values", 1)]
    [InlineData("rare events", 1)]
    [InlineData("outlier of 12", 2)]
    [InlineData("outlier of a million", 2)]
    [InlineData("normal", 12)]
    [InlineData("normal", 20)]
    public void On_awkward_data_it_is_right_or_declines(string kind, int length)
    {
        double[] normal = Series.Autoregressive(60, 0, seed: 7);
        double Row(double value, int row) =>
            kind switch
            {
                "0/1" => value > 0.3 ? 1 : 0,
                "0/1 and one odd value" => row == 9 ? Math.PI / 10 : Convert.ToDouble(value > 0.3),
                "jittered 0/1" => Convert.ToDouble(value > 0.3) + (1e-4 * value),
                "counts" => Math.Round(Math.Abs(2 * value)),
                "three values" => value > 0.5 ? Math.Sqrt(7) : Convert.ToDouble(value > -0.5),
                "rare events" => row % 20 == 3 ? value : 0,
                "outlier of 12" => row == 30 ? 12 : value,
                "outlier of a million" => row == 30 ? 1e6 : value,
                _ => value,
            };

        DataSet data = Series.Of([.. normal.Select(Row)]);
        Assert.All(["quantile:0.05", "cdf:0", "root-quantile:0.9"], (string target) =>
            AssertAgreesWithCoupled(data, Exact(length, target), mayDecline: true)
        );
    }

    [Theory]
    [InlineData(0.5, 400)]
    [InlineData(0.01, 20_000)]
    public void A_lattice_is_refused_and_auto_then_counts_replicates(double chance, int rows)
    {
        var random = new Random(1);
        DataSet data = Series.Of([.. Enumerable.Range(0, rows).Select(_ => Convert.ToDouble(random.NextDouble() < chance))]);

        Assert.Contains("Jab = Auto", data.Refusal(Exact(1, "cdf:0")), StringComparison.Ordinal);
        TargetResult target = data.Run(Exact(1, "cdf:0") with { Jab = JabMethod.Auto, Replicates = 500 }).Estimates[0].Targets[0];
        Assert.Contains(target.Jab!.Method, new[] { JabMethod.Reuse, JabMethod.Coupled, JabMethod.Smoothed });
        Assert.Null(target.NumericalError);
    }

    [Fact]
    public void Rounded_readings_are_no_obstacle_to_a_studentized_quantile()
    {
        double[] values = Series.Autoregressive(800, 0.5, seed: 2);
        JabResult JabOf(IEnumerable<double> rows) =>
            Series.Of([.. rows]).Run(Exact(8, "quantile:0.975")).Estimates[0].Targets[0].Jab!;

        Checks.Close(JabOf(values).Variance!.Value, JabOf(values.Select(value => Math.Round(value, 1))).Variance, 0.05);
    }

    [Fact]
    public void Moments_match_full_enumeration_even_on_a_lattice()
    {
        DataSet data = Series.Load("tiny.csv", "hit");
        Estimate estimate = data.Run(Exact(5, "variance", "bias") with { Delete = 3 }).Estimates[0];
        (double value, double variance) = new ExactBootstrap(data, "mean", Scheme.Moving, 5).Of("variance", 3);

        Checks.Close(value, estimate.Targets[0].Value, 1e-12);
        Checks.Close(variance, estimate.Targets[0].Jab!.Variance, 1e-10);
        Assert.Equal(
            (0, 0, true),
            (estimate.Targets[1].Value, estimate.Targets[1].Jab!.Variance, estimate.Targets[1].Jab!.Resolved)
        );
    }

    [Fact]
    public void A_difference_of_means_is_one_mean_and_negating_it_mirrors_the_answers()
    {
        DataSet returns = Series.Load("returns.csv", "dax", "ftse");
        TargetResult Of(string statistic, string target) =>
            returns.Run(Exact(5, target) with { Statistic = statistic }).Estimates[0].Targets[0];
        TargetResult inside = Of("mean(dax-ftse)", "quantile:0.1");
        TargetResult mirrored = Of("1000+3*(mean(ftse)-mean(dax))", "quantile:0.9");

        Checks.Close(-inside.Value!.Value, mirrored.Value, 1e-8);
        Checks.Close(inside.Jab!.Variance!.Value, mirrored.Jab!.Variance, 1e-5);
    }

    // The one-term expansion errs by about 1/√b of the variance, so it is an independent check where b is large.
    [Fact]
    public void A_long_series_keeps_its_digits()
    {
        DataSet data = Series.Of(Series.Autoregressive(200_000, 0, seed: 3));
        RunRequest request = Exact(1, "cdf:0", "quantile:0.975") with { Replicates = 64 };
        IEnumerable<double?> Variances(JabMethod method) =>
            data.Run(request with { Jab = method }).Estimates[0].Targets.Select(target => target.Jab!.Variance);

        Assert.All(Variances(JabMethod.Edgeworth).Zip(Variances(JabMethod.Exact)), pair =>
            Checks.Close(pair.First!.Value, pair.Second, 0.01)
        );
    }

    [Fact]
    public void A_long_series_of_counts_has_exact_answers_and_an_approximate_JAB()
    {
        DataSet data = Series.Of([.. Series.Autoregressive(150_000, 0, seed: 3).Select(value => Math.Round(2 * value))]);
        TargetResult target = data.Run(Exact(1, "quantile:0.975") with { Jab = JabMethod.Auto }).Estimates[0].Targets[0];

        Assert.Equal((JabMethod.Edgeworth, 0), (target.Jab!.Method, target.MonteCarloError));
        Assert.Equal(1.96, target.Value!.Value, 0.001);
    }

    [Fact]
    public void The_intervals_of_an_exact_run_do_not_depend_on_the_seed()
    {
        RunRequest request = Exact(4, "cdf:0") with { Intervals = Enum.GetValues<IntervalMethod>() };
        Estimate first = Series.Sunspots.Run(request).Estimates[0];
        Estimate simulated = Series.Sunspots.Run(request with { Jab = JabMethod.Off, Replicates = 2_000_000 }).Estimates[0];

        Assert.Equal(first.Intervals, Series.Sunspots.Run(request with { Seed = 2 }).Estimates[0].Intervals);
        Assert.All(first.Intervals.Zip(simulated.Intervals), pair =>
            Assert.Equal(pair.Second.Upper!.Value, pair.First.Upper!.Value, 0.015 * first.StandardError!.Value)
        );
    }

    [Fact]
    public void Replicates_that_were_asked_for_are_all_drawn()
    {
        JobState job = JobPlan.Create(Exact(4) with { Replicates = 300_000 }, Series.Sunspots).Start();
        var result = (RunResult)new LocalRunner().Run(job, TestContext.Current.CancellationToken);

        Assert.InRange(job.ReplicatesDrawn, 300_000, 340_000);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "exact-disagrees");
    }

    [Fact]
    public void Replicates_that_disagree_with_an_exact_answer_raise_a_warning()
    {
        var design = new RunDesign(Exact(4), new Analysis(Exact(4), Series.Sunspots, null), 4);
        var bootstrap = new Bootstrap(design.Source, Planner.Fresh());
        bootstrap.AdoptExact(design.Measures[0], Answer.Exact(-3, 0, null));
        foreach (Step step in bootstrap.Begin(10_000).Concat(bootstrap.Ask(design.Measures)))
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, default));
        }

        Assert.Contains(ReplicateChecks.Of(bootstrap), warning => warning.Code == "exact-disagrees");
    }

    [Fact]
    public void Another_statistic_is_refused() =>
        Assert.Contains("one mean", Series.Nile.Refusal(Exact(4) with { Statistic = "sd" }), StringComparison.Ordinal);

    [Fact]
    public void Nppi_on_a_mean_does_not_depend_on_the_seed()
    {
        var request = new BlockLengthRequest { Method = BlockLengthSelector.Nppi, Target = "quantile:0.95" };
        DataSet data = Series.Load("ar1-800.csv", "x");
        var first = (BlockLengthResult)data.Execute(request);

        Assert.Equal(first.Unrounded, ((BlockLengthResult)data.Execute(request with { Seed = 2 })).Unrounded);
        Assert.DoesNotContain(first.Warnings, warning => warning.Code.StartsWith("nppi", StringComparison.Ordinal));
    }

    [Fact]
    public void Our_own_cosines_and_sines_match_the_frameworks()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10_000; trial++)
        {
            double turns = 2000 * (random.NextDouble() - 0.5);
            Assert.Equal(double.CosPi(2 * turns), UnitCircle.At(turns).Real, 2e-15);
            Assert.Equal(double.SinPi(2 * turns), UnitCircle.At(turns).Imaginary, 2e-15);
        }
    }

    private static RunRequest Exact(int length, params string[] targets) =>
        new()
        {
            BlockLength = length,
            Jab = JabMethod.Exact,
            Targets = targets,
            Calibrate = false,
        };

    private static void AssertAgreesWithCoupled(DataSet data, RunRequest request, bool mayDecline)
    {
        Estimate exact;
        try
        {
            exact = data.Run(request).Estimates[0];
        }
        catch (JabInputException refusal) when (mayDecline)
        {
            Assert.Contains("does not suit these data", refusal.Message, StringComparison.Ordinal);
            return;
        }

        Estimate coupled = data.Run(
            request with
            {
                Jab = JabMethod.Coupled,
                Replicates = 3_000_000,
                Intervals = [IntervalMethod.Normal],
            }
        ).Estimates[0];
        Assert.All(exact.Targets.Zip(coupled.Targets), pair =>
        {
            (TargetResult inverted, TargetResult simulated) = pair;
            Assert.Equal(
                simulated.Value!.Value,
                inverted.Value!.Value,
                (4 * simulated.MonteCarloError!.Value) + inverted.NumericalError!.Value
            );
            Assert.Equal(
                simulated.Jab!.Variance!.Value,
                inverted.Jab!.Variance!.Value,
                (4 * simulated.Jab.VarianceError!.Value) + inverted.Jab.VarianceError!.Value
            );
            Assert.InRange(simulated.Jab.VarianceError.Value, 0, inverted.Jab.Variance.Value / 4);
        });
    }
}
