namespace JabCluster.Statistics.Tests;

public class EdgeCaseTests
{
    private static readonly RunRequest Quick = new() { Replicates = 20_000 };

    [Fact]
    public void Constant_data_give_a_zero_error_and_a_warning_with_every_interval()
    {
        RunResult result = Series
            .Of([.. Enumerable.Repeat(10_000.0, 35)])
            .Run(Quick with { Intervals = Enum.GetValues<IntervalMethod>() });
        Assert.Equal((10_000, 0), (result.Estimates[0].Value, result.Estimates[0].StandardError));
        Assert.All(result.Estimates[0].Intervals, interval => Assert.Equal((10_000, 10_000), (interval.Lower, interval.Upper)));
        Assert.Contains("constant", result.Warning("constant-data"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_median_of_mostly_ties_is_called_degenerate() =>
        Assert.Contains(
            "nearly degenerate",
            Series.Of(1, 2, 2, 2, 2, 3).Run(Quick with { Statistic = "median" }).Warning("degenerate"),
            StringComparison.Ordinal
        );

    // At its minimum of zero, a square has every replicate above it.
    [Fact]
    public void BCa_states_why_it_has_no_ends_when_the_replicates_lie_on_one_side()
    {
        double[] x = Series.Autoregressive(50, 0, 1);
        RunResult result = Series
            .Of([.. x.Select(value => value - x.Average())])
            .Run(
                Quick with
                {
                    Statistic = "mean(x)^2",
                    Scheme = Scheme.Iid,
                    Intervals = [IntervalMethod.Bca],
                    Jab = JabMethod.Off,
                }
            );
        Assert.Equal((null, null), (result.Estimates[0].Intervals[0].Lower, result.Estimates[0].Intervals[0].Upper));
        Assert.Contains("one side", result.Warning("bca-undefined"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_last_row_can_be_drawn()
    {
        TargetResult variance = Series
            .Of(0, 0, 0, 0, 1)
            .Run(Quick with { BlockLength = 2, Targets = ["variance"] })
            .Estimates[0]
            .Targets[0];
        Checks.WithinError(0.8 * (3.0 / 64) / 2, variance.Value, variance.MonteCarloError, 0.0005);
    }

    [Fact]
    public void Nonoverlapping_blocks_name_the_rows_they_leave() =>
        Assert.Contains(
            "2 rows are unused",
            Series
                .Of(Series.Autoregressive(11, 0, 1))
                .Run(Quick with { Scheme = Scheme.Nonoverlapping, BlockLength = 3 })
                .Warning("unused-rows"),
            StringComparison.Ordinal
        );

    [Fact]
    public void Options_out_of_range_are_refused_with_the_range()
    {
        (RunRequest Request, string Expected)[] cases =
        [
            (new() { BlockLength = 24 }, "from 1 to 12"),
            (new() { BlockLength = 0 }, "from 1 to 12"),
            (new() { BlockLength = 26 }, "from 1 to 12"),
            (new() { BlockLength = 5, Delete = 21 }, "from 1 to 20"),
            (new() { Replicates = 0 }, "from 1 to"),
            (new() { Level = 95 }, "0.95?"),
            (new() { Level = double.NaN }, "between 0 and 1"),
            (new() { Targets = ["quantile:1"] }, "between 0 and 1"),
            (new() { Precision = 0.1, Jab = JabMethod.Off }, "Jab = Auto"),
            (new() { Scheme = Scheme.Iid, BlockLength = 3 }, "no blocks"),
            (new() { Scheme = (Scheme)99 }, "one of moving"),
            (new() { Columns = ["y"] }, "no column 'y'"),
        ];
        Assert.All(cases, entry =>
            Assert.Contains(
                entry.Expected,
                Series.Of(Series.Autoregressive(25, 0, 1)).Refusal(entry.Request),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Fifty_replicates_are_exactly_fifty_and_draw_a_warning()
    {
        RunResult result = Series.Nile.Run(new RunRequest { Replicates = 50, Targets = ["cdf:0.3"] });
        Assert.Equal(50, result.Replicates);
        Assert.Equal(0, Math.IEEERemainder(50 * result.Estimates[0].Targets[0].Value!.Value, 1), 1e-12);
        Assert.Contains("Tail quantiles", result.Warning("few-replicates"), StringComparison.Ordinal);
    }

    // A resample is constant when both its draws miss the last of the four blocks.
    [Theory]
    [InlineData(10_000)]
    [InlineData(100_000)]
    public void Undefined_replicates_are_counted_and_reported(int replicates)
    {
        RunResult result = Series
            .Of(0, 0, 0, 0, 0, 1)
            .Run(
                new RunRequest
                {
                    Statistic = "autocorrelation:1",
                    BlockLength = 2,
                    Replicates = replicates,
                }
            );
        Checks.Close(9.0 / 16 * replicates, result.Estimates[0].UndefinedReplicates, 0, 2 * Math.Sqrt(replicates));
        Assert.Contains(
            $"{result.Estimates[0].UndefinedReplicates:N0} of",
            result.Warning("undefined-replicates"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("sharpe")]
    [InlineData("skewness")]
    public void A_single_row_has_no_spread_however_near_the_mean_it_lies(string statistic)
    {
        VarianceResult result = Series
            .Load("returns.csv", "dax")
            .Variance(
                new VarianceRequest
                {
                    Statistic = statistic,
                    Method = VarianceMethod.Subseries,
                    BlockLength = 1,
                }
            );
        Assert.Contains("1,859 of the 1,859", result.Warning("undefined-stretches"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_gap_is_refused_by_row(double gap) =>
        Assert.Contains(
            "row 3",
            Assert.Throws<JabInputException>(() => Series.Of(0, 1, gap, 2)).Message,
            StringComparison.Ordinal
        );

    // Adding 1e9 rounds the data at their tenth digit, which moves a replicate across a bin's edge now and then.
    [Theory]
    [InlineData("mean", 1e9, 1)]
    [InlineData("mean", 0, 1e-8)]
    [InlineData("variance", 1e9, 1)]
    public void Level_and_units_change_no_studentized_answer(string statistic, double shift, double factor)
    {
        RunRequest request = Quick with { Statistic = statistic, Targets = ["quantile:0.025", "quantile:0.975", "cdf:0"] };
        Estimate plain = Series.Sunspots.Run(request).Estimates[0],
            moved = Series.Of([.. Series.Sunspots.Values().Select(value => shift + (factor * value))]).Run(request).Estimates[0];
        Checks.Close(factor * plain.StandardError!.Value, moved.StandardError, 1e-8);
        Assert.All(plain.Targets.Zip(moved.Targets), pair =>
        {
            Checks.Close(pair.First.Value!.Value, pair.Second.Value, 1e-6);
            Checks.Close(pair.First.Jab!.Variance!.Value, pair.Second.Jab!.Variance, 1e-4);
        });
    }

    [Fact]
    public void Collinear_regressors_are_named()
    {
        double[] a = Series.Autoregressive(50, 0, 1);
        var data = new DataSet([
            new("y", Series.Autoregressive(50, 0, 2)),
            new("celsius", a),
            new("wind", Series.Autoregressive(50, 0, 3)),
            new("fahrenheit", a.Select(value => 32 + (1.8 * value)).ToArray()),
        ]);
        Assert.Contains(
            "regressors 'celsius' and 'fahrenheit' are collinear",
            data.Refusal(new RunRequest { Statistic = "ols" }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Random_walks_and_trends_are_called_non_stationary_and_stationary_series_are_not()
    {
        static int Warned(Func<int, double[]> series) =>
            Enumerable
                .Range(1, 200)
                .Count(seed =>
                    Series
                        .Of(series(seed))
                        .Select(new BlockLengthRequest())
                        .Warnings.Any(warning => warning.Code == "non-stationary")
                );
        Assert.InRange(Warned(seed => Series.Autoregressive(300, 1, seed)), 190, 200);
        Assert.Equal(200, Warned(seed => [.. Series.Autoregressive(300, 0, seed).Select((value, row) => value + (row / 60.0))]));
        Assert.InRange(Warned(seed => Series.Autoregressive(300, 0.7, seed)), 0, 2);
        Assert.DoesNotContain(Series.Sunspots.Run(Quick).Warnings, warning => warning.Code == "non-stationary");
    }

    [Fact]
    public void A_million_rows_allocate_a_small_multiple_of_the_data()
    {
        DataSet data = Series.Of(Series.Autoregressive(1_000_000, 0.5, 1));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var result = (RunResult)
            data.Execute(
                new RunRequest
                {
                    Replicates = 10_000,
                    BlockLength = 100,
                    Jab = JabMethod.Edgeworth,
                }
            );

        // All that is ever allocated, which bounds what is alive at once. The drawn indices alone would be 50 times the data.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 * 8L * data.Rows);
        Checks.Close(2e-3, result.Estimates[0].StandardError, 0.05);
    }

    [Fact]
    public void Any_request_on_awkward_data_is_refused_or_answered_with_every_gap_explained() => Seeded.Cases(1500, random =>
        {
            int rows = random.Pick(2, 3, 5, 8, 13, 24, 40);
            double[] Column()
            {
                Func<double> next = random.Pick<Func<double>>(
                    () => 7,
                    () => random.Next(2),
                    () => random.Next(10) / 9,
                    random.NextDouble,
                    () => 1e12 + random.Next(3),
                    () => Math.Pow(random.NextDouble(), -20),
                    () => 1e-200 * random.NextDouble()
                );
                return [.. Enumerable.Range(0, rows).Select(_ => next())];
            }

            string statistic = random.Pick(
                "mean",
                "mean",
                "sd",
                "kurtosis",
                "sharpe",
                "autocorrelation:1",
                "ar:1",
                "median",
                "trimmed-mean:0.4",
                "huber",
                "gini-difference",
                "log(mean(x))",
                "ratio",
                "correlation",
                "ols"
            );
            var data = new DataSet([
                .. new[] { "x", "y" }.Take(StatisticColumns.Of(statistic).Least).Select(name => new DataColumn(name, Column())),
            ]);
            BlockLength? length = random.Pick<BlockLength?>(null, null, 1, 2, 4, BlockLengthSelector.Hhj);
            Scheme? scheme = random.Pick<Scheme?>([null, null, null, .. Enum.GetValues<Scheme>().Cast<Scheme?>()]);
            long replicates = random.Pick(1, 2, 3, 33, 200, 200, 17_000);
            JobRequest request =
                random.Next(4) == 0
                    ? new VarianceRequest
                    {
                        Statistic = statistic,
                        BlockLength = length,
                        Scheme = scheme,
                        Replicates = replicates,
                        Method = VarianceMethod.All,
                    }
                    : new RunRequest
                    {
                        Statistic = statistic,
                        BlockLength = length,
                        Scheme = scheme,
                        Replicates = replicates,
                        Jab =
                            replicates > 200
                                ? JabMethod.Off
                                : random.Pick<JabMethod?>(null, null, JabMethod.Reuse, JabMethod.Coupled, JabMethod.Edgeworth),
                        Intervals = random.Pick(null, Enum.GetValues<IntervalMethod>(), [IntervalMethod.Basic]),
                        Guard = random.Pick(Guard.Relative, Guard.Absolute),
                    };
            JobResult result;
            try
            {
                result = data.Execute(request);
            }
            catch (JabInputException refusal) when (!refusal.Message.Contains("wildly", StringComparison.Ordinal))
            {
                return;
            }

            // Writing fails on any NaN or infinity.
            Assert.Equal(JabJson.Write(result), JabJson.Write(JabJson.ReadResult(JabJson.Write(result))));
            bool hasGap = result is RunResult run
                ? run.Estimates.Any(estimate =>
                    estimate.StandardError is null
                    || estimate.Intervals.Any(interval => !(interval.Lower <= interval.Upper))
                    || estimate.Targets.Any(target => target.Value is null || target.Jab is { Variance: null })
                )
                : ((VarianceResult)result).Estimates.Any(estimate => estimate.StandardError is null);
            Assert.True(
                !hasGap
                    || result.Warnings.Any(warning =>
                        warning.Code is "no-value" or "bca-undefined" or "jab-undefined" or "undefined-stretches"
                    ),
                JabJson.Write(result)
            );
        });
}
