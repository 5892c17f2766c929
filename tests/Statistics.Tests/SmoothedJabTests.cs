namespace JabCluster.Statistics.Tests;

public class SmoothedJabTests
{
    private static readonly DataSet Skewed = new([
        new("x", Series.Autoregressive(240, 0.4, seed: 1).Select(value => Math.Exp(value / 3)).ToArray()),
        new("y", Series.Autoregressive(240, 0.4, seed: 2)),
    ]);

    [Fact]
    public void For_a_mean_it_is_near_the_exact_figure_and_its_error_bar_is_honest_over_200_seeds()
    {
        const int Seeds = 200;
        RunRequest request = Smoothed(
            "mean",
            2000,
            "quantile:0.025",
            "quantile:0.975",
            "cdf:1",
            "cdf:0",
            "root-quantile:0.9"
        ) with
        {
            Columns = ["x"],
        };
        IReadOnlyList<TargetResult> exact = Skewed.Run(request with { Jab = JabMethod.Exact }).Estimates[0].Targets;
        Estimate[] runs =
        [
            .. Enumerable.Range(1, Seeds).Select(seed => ((RunResult)Skewed.Execute(request with { Seed = seed })).Estimates[0]),
        ];

        Assert.All(exact.Index(), target =>
        {
            double truth = target.Item.Jab!.Variance!.Value;
            JabResult[] jabs = Array.ConvertAll(runs, run => run.Targets[target.Index].Jab!);
            Checks.Close(truth, jabs.Average(jab => jab.Variance), 0.08);
            Assert.InRange(
                jabs.Count(jab => Math.Abs(jab.Variance!.Value - truth) <= 2 * jab.VarianceError),
                0.88 * Seeds,
                Seeds
            );
            Assert.InRange(jabs.Average(jab => jab.VarianceError)!.Value, 0, 0.3 * truth);
        });
    }

    [Theory]
    [InlineData("sd", "x")]
    [InlineData("sharpe", "y")]
    [InlineData("correlation", "x,y")]
    [InlineData("ar:1", "x")]
    public void Other_statistics_agree_with_a_long_coupled_run(string statistic, string columns)
    {
        RunRequest request = Smoothed(statistic, 40_000, "quantile:0.05", "root-quantile:0.9", "variance") with
        {
            Columns = columns.Split(','),
            BlockLength = 8,
        };
        JabResult[] Jabs(RunRequest asked) =>
            [.. Skewed.Run(asked).Estimates.SelectMany(estimate => estimate.Targets).Select(target => target.Jab!)];

        Assert.All(Jabs(request).Zip(Jabs(request with { Jab = JabMethod.Coupled, Replicates = 700_000 })), pair =>
        {
            (JabResult smoothed, JabResult coupled) = pair;
            double error = double.Hypot(smoothed.VarianceError!.Value, coupled.VarianceError!.Value);
            Assert.Equal(coupled.Variance!.Value, smoothed.Variance!.Value, 4 * error);
            Assert.InRange(error, 0, 0.2 * coupled.Variance.Value);
        });
    }

    // The bias of a variance is minus the variance of the mean, on every collection.
    [Fact]
    public void The_JAB_of_a_variances_bias_is_that_of_the_means_variance()
    {
        RunRequest request = Smoothed("variance", 100_000, "bias") with { Columns = ["x"] };
        JabResult smoothed = Skewed.Run(request).Estimates[0].Targets[0].Jab!;
        double exact = Skewed
            .Run(request with { Statistic = "mean", Jab = JabMethod.Exact, Targets = ["variance"] })
            .Estimates[0]
            .Targets[0]
            .Jab!.Variance!.Value;

        Checks.WithinError(exact, smoothed.Variance, smoothed.VarianceError, exact / 10);
    }

    [Theory]
    [InlineData("ar1-800.csv", "x", "mean", JabMethod.Exact)]
    [InlineData("ar1-800.csv", "x", "sd", JabMethod.Smoothed)]
    [InlineData("returns.csv", "dax", "mean", JabMethod.Exact)]
    [InlineData("returns.csv", "dax", "sharpe", JabMethod.Smoothed)]
    [InlineData("returns.csv", "dax,ftse", "correlation", JabMethod.Smoothed)]
    [InlineData("nile.csv", "flow", "sd", JabMethod.Coupled)]
    public void The_defaults_resolve_every_figure(string file, string columns, string statistic, JabMethod method)
    {
        RunResult result = Series.Load(file, columns.Split(',')).Run(new RunRequest { Statistic = statistic, Calibrate = false });

        Assert.All(result.Estimates[0].Targets, target =>
            Assert.Equal((method, true), (target.Jab!.Method, target.Jab.Resolved))
        );
    }

    [Fact]
    public void A_precision_finer_than_the_first_steps_bias_narrows_them()
    {
        RunRequest request = Smoothed("mean", 1000, "cdf:0") with { Columns = ["x"] };
        double exact = Skewed.Run(request with { Jab = JabMethod.Exact }).Estimates[0].Targets[0].Jab!.Variance!.Value;
        JabResult jab = Skewed.Run(request with { Precision = 0.005 }).Estimates[0].Targets[0].Jab!;

        Checks.WithinError(exact, jab.Variance, jab.VarianceError, 0.005 * exact);
    }

    [Theory]
    [InlineData("median", 5, "smooth function")]
    [InlineData("sd", 40, "at least 10 blocks")]
    [InlineData("mean(x>1)", 1, "few values")]
    [InlineData("sqrt(mean(x)-0.95)", 5, "undefined")]
    public void What_it_cannot_do_is_refused_with_a_fix_that_works(string statistic, int length, string reason)
    {
        RunRequest request = Smoothed(statistic, 2000) with
        {
            Columns = statistic.Contains('(', StringComparison.Ordinal) ? null : ["x"],
            BlockLength = length,
        };
        string refusal = Skewed.Refusal(request);

        Assert.Contains(reason, refusal, StringComparison.Ordinal);
        Assert.Contains("Jab = Auto", refusal, StringComparison.Ordinal);
        Assert.NotEqual(
            JabMethod.Smoothed,
            Skewed.Run(request with { Jab = JabMethod.Auto }).Estimates[0].Targets[0].Jab!.Method
        );
    }

    [Fact]
    public void Any_request_on_odd_data_gives_finite_figures_or_a_refusal() => Seeded.Cases(150, random =>
        {
            int rows = random.Pick(24, 60, 150);
            Func<double, double> shape = random.Pick<Func<double, double>>(
                value => value,
                value => Math.Exp(3 * value),
                Math.Round,
                value => 1e9 + (1e-3 * value),
                value => Math.Max(0, value - 1),
                value => 1 / value
            );
            DataColumn Column(string name) => new(name, Series.Autoregressive(rows, 0.5, random.Next()).Select(shape).ToArray());
            var data = new DataSet([Column("x"), Column("y")]);
            string statistic = random.Pick(
                "mean(x)",
                "mean(x)",
                "mean(x)-2*mean(y)",
                "mean(x*y)",
                "mean(x)^2",
                "sd(x)",
                "abs(mean(x))",
                "ratio",
                "correlation",
                "ols"
            );
            var request = new RunRequest
            {
                Statistic = statistic,
                Scheme = random.Pick(Scheme.Moving, Scheme.Circular, Scheme.Nonoverlapping),
                BlockLength = random.Pick(1, 2),
                Delete = random.Pick<int?>(null, 1, (rows / 2) - 1),
                Guard = random.Pick(Guard.Relative, Guard.Absolute),
                Jab = random.Pick(JabMethod.Auto, JabMethod.Exact, JabMethod.Smoothed),
                Targets =
                [
                    random.Pick(
                        "quantile:0.5",
                        "quantile:0.01",
                        "quantile:1e-9",
                        "cdf:0",
                        "cdf:-30",
                        "cdf:1e90",
                        "root-quantile:0.9",
                        "root-cdf:1",
                        "bias",
                        "variance"
                    ),
                ],
                Replicates = random.Pick(100, 2000),
                Calibrate = false,
            };
            RunResult result;
            try
            {
                result = data.Run(request);
            }
            catch (JabInputException)
            {
                return;
            }

            Assert.DoesNotContain(result.Warnings, warning => warning.Code == "exact-disagrees");
            IEnumerable<JabResult> jabs = result.Estimates.SelectMany(estimate => estimate.Targets).Select(target => target.Jab!);
            Assert.All(jabs.Where(jab => jab.Method is JabMethod.Exact or JabMethod.Smoothed), jab =>
                Assert.True(jab is { Variance: not null, VarianceError: >= 0 }, JabJson.Write(request))
            );
        });

    private static RunRequest Smoothed(string statistic, long replicates, params string[] targets) =>
        new()
        {
            Statistic = statistic,
            BlockLength = 5,
            Jab = JabMethod.Smoothed,
            Replicates = replicates,
            Targets = targets,
            Calibrate = false,
        };
}
