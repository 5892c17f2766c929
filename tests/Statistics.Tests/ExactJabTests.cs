namespace JabCluster.Statistics.Tests;

public class ExactJabTests
{
    [Theory]
    [InlineData("mean", "x", Scheme.Moving, 4, 3, JabMethod.Reuse, Guard.Relative)]
    [InlineData("mean", "x", Scheme.Moving, 4, 3, JabMethod.Coupled, Guard.Relative)]
    [InlineData("mean", "x", Scheme.Moving, 5, 9, JabMethod.Coupled, Guard.Absolute)]
    [InlineData("mean", "x", Scheme.Circular, 5, 3, JabMethod.Reuse, Guard.Relative)]
    [InlineData("mean", "x", Scheme.Nonoverlapping, 3, 2, JabMethod.Coupled, Guard.Relative)]
    [InlineData("mean", "hit", Scheme.Circular, 5, 3, JabMethod.Coupled, Guard.Relative)]
    [InlineData("variance", "x", Scheme.Moving, 4, 3, JabMethod.Coupled, Guard.Relative)]
    [InlineData("variance", "x", Scheme.Moving, 5, 2, JabMethod.Reuse, Guard.Absolute)]
    [InlineData("ratio", "x,y", Scheme.Moving, 4, 5, JabMethod.Coupled, Guard.Relative)]
    [InlineData("gini-difference", "x", Scheme.Moving, 5, 3, JabMethod.Coupled, Guard.Relative)]
    [InlineData("gini-difference", "x", Scheme.Circular, 5, 3, JabMethod.Reuse, Guard.Relative)]
    [InlineData("median", "x", Scheme.Moving, 5, 3, JabMethod.Coupled, Guard.Relative)]
    [InlineData("median", "x", Scheme.Moving, 5, 3, JabMethod.Reuse, Guard.Relative)]
    public void Answers_and_their_JAB_variances_match_full_enumeration(
        string statistic,
        string columns,
        Scheme scheme,
        int length,
        int delete,
        JabMethod method,
        Guard guard
    )
    {
        DataSet data = Series.Load("tiny.csv", columns.Split(','));
        var exact = new ExactBootstrap(data, statistic, scheme, length, guard);
        string[] targets = statistic switch
        {
            "median" => ["root-cdf:0", "root-cdf:0.4", "variance", "bias"],
            _ when columns == "hit" => ["cdf:0", "variance"],
            "mean" => ["cdf:0", "cdf:1", "quantile:0.35", "root-quantile:0.8", "variance"],
            _ => ["cdf:0", "quantile:0.8", "root-cdf:0.1", "variance"],
        };
        long replicates = statistic is "median" or "gini-difference" ? 200_000 : 1_500_000;
        RunResult result = data.Run(
            new RunRequest
            {
                Statistic = statistic,
                Scheme = scheme,
                BlockLength = length,
                Delete = delete,
                Jab = method,
                Guard = guard,
                Targets = targets,
                Replicates = replicates,
            }
        );

        Assert.Equal(targets, result.Estimates[0].Targets.Select(target => target.Target));
        Assert.All(result.Estimates[0].Targets, target =>
        {
            (double value, double variance) = exact.Of(target.Target, delete);

            // A quantile of a discrete law may sit on the atom next to the exact one.
            bool isQuantile = target.Target.Contains("quantile", StringComparison.Ordinal);
            Checks.WithinError(
                value,
                target.Value,
                target.MonteCarloError,
                isQuantile ? 0.02 : 0.002,
                isQuantile ? 0.01 * Math.Abs(value) : 0
            );
            Checks.WithinError(
                variance,
                target.Jab!.Variance,
                target.Jab.VarianceError,
                variance / 4,
                isQuantile ? 0.05 * variance : 0
            );
        });
    }

    // Exact values from an enumeration made outside this project.
    [Theory]
    [InlineData("mean", "cdf:0", 0.4911969296685803, 0.00013932617718653297)]
    [InlineData("mean", "quantile:0.8", 1.0292170953416284, 0.012006050873104575)]
    [InlineData("variance", "bias", -0.0497758719869233, 0.00037636904092878444)]
    [InlineData("variance", "cdf:1", 0.9437538103947569, 0.0006921182707457909)]
    public void The_enumerator_gives_the_reference_values(string statistic, string target, double value, double variance)
    {
        (double ownValue, double ownVariance) = new ExactBootstrap(Series.Load("tiny.csv", "x"), statistic, Scheme.Moving, 4).Of(
            target,
            3
        );
        Checks.Close(value, ownValue, 1e-9);
        Checks.Close(variance, ownVariance, 1e-9);
    }

    // Exact values by inverting the characteristic function of the block means.
    [Theory]
    [InlineData("sunspots.csv", "sunspots", 4, 6, JabMethod.Coupled, 0.5076824742686475, 6.794857273209812e-06)]
    [InlineData("sunspots.csv", "sunspots", 4, 2, JabMethod.Reuse, 0.5076824742686475, 5.102111678457562e-06)]
    [InlineData("nile.csv", "flow", 5, 13, JabMethod.Auto, 0.5114392560166191, 5.997378663781111e-05)]
    public void Real_series_match_exact_inversion(
        string file,
        string column,
        int length,
        int delete,
        JabMethod method,
        double value,
        double variance
    )
    {
        TargetResult target = Series
            .Load(file, column)
            .Run(
                new RunRequest
                {
                    BlockLength = length,
                    Delete = delete,
                    Jab = method,
                    Targets = ["cdf:0"],
                    Precision = 0.08,
                }
            )
            .Estimates[0]
            .Targets[0];
        Checks.WithinError(value, target.Value, target.MonteCarloError, 0.002, slack: 1e-9);
        Checks.WithinError(variance, target.Jab!.Variance, target.Jab.VarianceError, 0.08 * target.Jab.Variance!.Value);
        Assert.True(target.Jab.Resolved);
        Assert.Equal(Math.Sqrt(target.Jab.Variance.Value), target.Jab.StandardError);
    }

    [Theory]
    [InlineData(JabMethod.Reuse)]
    [InlineData(JabMethod.Coupled)]
    public void The_error_bar_is_honest_over_200_seeds(JabMethod method)
    {
        const int Seeds = 200;
        string[] targets = ["cdf:0", "quantile:0.8"];
        DataSet data = Series.Load("tiny.csv", "x");
        var exact = new ExactBootstrap(data, "mean", Scheme.Moving, 4);
        Estimate[] estimates =
        [
            .. Enumerable
                .Range(1, Seeds)
                .Select(seed =>
                    (
                        (RunResult)
                            data.Execute(
                                new RunRequest
                                {
                                    BlockLength = 4,
                                    Delete = 3,
                                    Jab = method,
                                    Targets = targets,
                                    Intervals = [IntervalMethod.Normal],
                                    Replicates = 50_000,
                                    Seed = seed,
                                }
                            )
                    ).Estimates[0]
                ),
        ];
        for (int i = 0; i < targets.Length; i++)
        {
            double truth = exact.Of(targets[i], 3).JabVariance;
            JabResult[] jabs = Array.ConvertAll(estimates, estimate => estimate.Targets[i].Jab!);
            double mean = jabs.Average(jab => jab.Variance!.Value),
                error = Math.Sqrt(jabs.Sum(jab => Math.Pow(jab.Variance!.Value - mean, 2)) / (Seeds - 1) / Seeds);
            double covered = jabs.Count(jab => Math.Abs(jab.Variance!.Value - truth) <= 2 * jab.VarianceError) / (double)Seeds;
            TestContext.Current.TestOutputHelper?.WriteLine(
                $"{method} {targets[i]}: covered {covered}, mean off by {(mean - truth) / error:F2} errors, "
                    + $"raw {jabs.Average(jab => jab.RawVariance) / truth:F2} times exact"
            );
            Assert.InRange(covered, 0.88, 0.995);
            Assert.InRange(mean, truth - (3 * error), truth + (3 * error));
        }
    }

    [Fact]
    public void Pseudo_values_reproduce_the_raw_variance()
    {
        TargetResult target = Series
            .Nile.Run(
                new RunRequest
                {
                    BlockLength = 5,
                    Delete = 7,
                    Targets = ["variance"],
                    Replicates = 20_000,
                    PseudoValues = true,
                }
            )
            .Estimates[0]
            .Targets[0];
        IReadOnlyList<DeletedWindow> windows = target.Jab!.Windows!;

        Assert.Equal((90, 1, 11, 100), (windows.Count, windows[0].FirstRow, windows[0].LastRow, windows[^1].LastRow));
        Checks.Close(
            7.0 / (96 - 7) * windows.Average(window => Math.Pow(window.PseudoValue - target.Value!.Value, 2)),
            target.Jab.RawVariance,
            1e-9
        );
    }

    [Fact]
    public void An_unresolved_variance_gives_a_bound_and_the_replicates_that_resolve_it()
    {
        const double Exact = 6.794857273209812e-06;
        var request = new RunRequest
        {
            BlockLength = 4,
            Delete = 6,
            Jab = JabMethod.Coupled,
            Targets = ["cdf:0"],
            Replicates = 1000,
        };
        RunResult result = Series.Sunspots.Run(request);
        JabResult jab = result.Estimates[0].Targets[0].Jab!;

        Assert.False(jab.Resolved);
        Assert.Null(jab.StandardError);
        Assert.InRange(jab.RawVariance!.Value, 50 * Exact, double.MaxValue);
        Assert.InRange(jab.StandardErrorUpperBound!.Value, Math.Sqrt(Exact), 1);
        Checks.Close(Exact, jab.EdgeworthVariance, 0.15);
        Assert.Contains("--precision", result.Warning("jab-unresolved"), StringComparison.Ordinal);
        Assert.True(
            Series.Sunspots.Run(request with { Replicates = jab.ReplicatesNeeded }).Estimates[0].Targets[0].Jab!.Resolved
        );
    }

    [Fact]
    public void A_precision_out_of_reach_stops_at_the_limit_and_says_so()
    {
        RunResult result = Series.Sunspots.Run(
            new RunRequest
            {
                BlockLength = 4,
                Jab = JabMethod.Coupled,
                Targets = ["cdf:0"],
                Precision = 0.01,
                Replicates = 10_000,
                MaxReplicates = 150_000,
            }
        );
        Assert.Equal(150_000, result.Replicates);
        Assert.Contains("--max-replicates", result.Warning("precision-not-reached"), StringComparison.Ordinal);
    }

    [Fact]
    public void Reuse_refuses_an_empty_window() =>
        Assert.Contains(
            "Jab = Coupled",
            Series.Sunspots.Refusal(
                new RunRequest
                {
                    BlockLength = 2,
                    Delete = 40,
                    Jab = JabMethod.Reuse,
                    Replicates = 1000,
                }
            ),
            StringComparison.Ordinal
        );

    // The delta method is exact for the variance of a mean, so it checks the sweep where only some windows are kept.
    [Theory]
    [InlineData(JabMethod.Coupled, 150)]
    [InlineData(JabMethod.Reuse, 40)]
    public void Evenly_spaced_windows_of_a_long_series_match_the_closed_form(JabMethod method, int delete)
    {
        DataSet data = Series.Of([.. Series.Autoregressive(6000, 0.5, 3).Select(Math.Exp)]);
        var request = new RunRequest
        {
            BlockLength = 100,
            Delete = delete,
            Targets = ["variance"],
            Replicates = 60_000,
            Jab = method,
        };
        RunResult result = data.Run(request);
        double exact = data.Run(request with { Jab = JabMethod.Edgeworth, Replicates = 10 })
            .Estimates[0]
            .Targets[0]
            .Jab!.Variance!.Value;

        JabResult jab = result.Estimates[0].Targets[0].Jab!;
        Checks.WithinError(exact, jab.Variance, jab.VarianceError, exact / 8);
        Assert.StartsWith("4,096 evenly spaced", result.Warning("jab-windows"), StringComparison.Ordinal);
    }
}
