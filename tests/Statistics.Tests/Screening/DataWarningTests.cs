using static JabCluster.Statistics.Tests.Faults;

namespace JabCluster.Statistics.Tests;

public class DataWarningTests
{
    private static readonly RunRequest Plain = new();
    private static readonly RunRequest Trend = new() { Statistic = "trend" };

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void The_burn_in_advised_for_a_transient_removes_it(int given)
    {
        DataSet[] sets = [Series.Of(Noise(500).Settling()), DataSet.OfChains([Noise(500, 1), Noise(400, 2).Settling()])];

        Assert.All(sets, data =>
        {
            int advised = data.OnlyWarning("transient", Plain with { BurnIn = given }).Advised("burn-in");
            Assert.InRange(advised, 50, 120);
            Assert.Empty(data.Screened(Plain with { BurnIn = advised }));
            Assert.Empty(data.Screened(Plain with { BurnIn = BurnIn.Auto }));
        });
    }

    [Fact]
    public void A_wild_start_that_takes_some_rows_to_fade_is_a_transient() =>
        Series.Of(Noise(200).Settling(size: 1e5, rows: 0.5)).OnlyWarning("transient");

    [Theory]
    [InlineData(11, "Row 12 holds -99.5", "--burn-in 12.")]
    [InlineData(90, "Row 91 holds -99.5", "--missing-code -99.5 --missing drop.")]
    [InlineData(199, "Row 200 holds -99.5", "--rows 1:199.")]
    public void A_dominant_row_is_numbered_as_given(int row, string place, string advice)
    {
        string message = Series
            .Of(Noise(200).With(row..(row + 1), -99.5))
            .OnlyWarning("dominant-row", Plain with { BurnIn = 10 });

        Assert.Contains(place, message, StringComparison.Ordinal);
        Assert.Contains(advice, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Repeats_of_a_code_do_not_hide_each_other() =>
        Assert.Contains(
            "--missing-code 9999",
            Series
                .Of([.. Noise(300).Select((value, row) => row is 3 or 50 or 170 or 222 ? 9999 : value)])
                .OnlyWarning("dominant-row"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("median", false)]
    [InlineData("trimmed-mean:0.1", false)]
    [InlineData("mean(x>0)", false)]
    [InlineData("mean(x*lag(x,1))", true)]
    [InlineData("gini-difference", true)]
    [InlineData("kurtosis", true)]
    [InlineData("trend", true)]
    public void A_spike_warns_only_where_it_matters(string statistic, bool matters) =>
        Assert.Equal(
            matters ? ["dominant-row"] : [],
            Series.Of(Noise(200).With(40..41, 1e4)).Screened(Plain with { Statistic = statistic }).Select(warning => warning.Code)
        );

    [Fact]
    public void A_spike_in_a_regressor_warns_and_a_dummy_does_not()
    {
        static DataSet Of(double[] regressor) => new([new("y", Noise(100, 2)), new("x", regressor)]);
        RunRequest ols = Plain with { Statistic = "ols" };

        Assert.Contains(
            "column 'x'",
            Of(Noise(100).With(40..41, -999)).OnlyWarning("dominant-row", ols),
            StringComparison.Ordinal
        );
        Assert.Empty(Of(new double[100].With(40..41, 1)).Screened(ols));
        Assert.Empty(Of(new double[100].With(90.., 1)).Screened(ols));
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(10, 30)]
    public void A_step_that_an_early_dummy_explains_is_no_transient(int start, int end)
    {
        double[] dummy = new double[100].With(start..end, 1);
        var data = new DataSet([new("y", Noise(100).Plus(row => 50 * dummy[row])), new("x", Noise(100, 2)), new("law", dummy)]);

        Assert.Empty(data.Screened(Plain with { Statistic = "ols" }));
        Assert.Equal([0], StartCut.Of(Plain with { Statistic = "ols", BurnIn = BurnIn.Auto }, data).Dropped);
    }

    [Fact]
    public void An_interval_that_excludes_its_own_estimate_warns()
    {
        var request = new RunRequest
        {
            Statistic = "autocorrelation:1",
            BlockLength = 1,
            Replicates = 1000,
            Jab = JabMethod.Off,
            Calibrate = false,
        };
        DataSet data = Series.Of(Noise(100));
        RunResult result = data.Run(request);
        Estimate moved = result.Estimates[0] with { Value = result.Estimates[0].Intervals[0].Upper!.Value + 0.01 };

        Assert.Empty(result.Warnings);
        Assert.Contains(
            "excludes its own estimate",
            ReplicateChecks
                .WithExcludedEstimates(result with { Estimates = [moved] }, new Analysis(request, data, null))
                .Warning("dominant-row"),
            StringComparison.Ordinal
        );
        data.Run(request with { Side = Side.Lower, Level = 0.2 }).Warning("dominant-row");
    }

    [Theory]
    [InlineData(20, 60, "from 21 to 60", "--burn-in 60.")]
    [InlineData(150, 200, "from 151 to 200", "--rows 1:150.")]
    public void A_stuck_stretch_is_cut_off_on_its_shorter_side(int start, int end, string place, string advice)
    {
        string message = Series.Of(Noise(200).With(start..end, 4.25)).OnlyWarning("stuck", Plain with { BurnIn = 5 });

        Assert.Contains(place, message, StringComparison.Ordinal);
        Assert.Contains(advice, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_that_are_not_the_files_are_not_given_as_a_range()
    {
        var data = new DataSet([new("x", Noise(200).With(150.., 1))]) { Selection = "rows 101 to 300" };

        Assert.Contains("--rows, ending 50 of these rows earlier", data.OnlyWarning("stuck"), StringComparison.Ordinal);
    }

    [Fact]
    public void Nothing_runs_on_from_one_chain_to_the_next()
    {
        double[][] touching = [Noise(60, 1).With(^6.., 0.5), Noise(60, 2).With(..6, 0.5)];
        double[][] steps = [.. Enumerable.Range(0, 4).Select(chain => Noise(100, chain).Plus(_ => 10 * chain))];

        Series.Of([.. touching[0], .. touching[1]]).OnlyWarning("stuck");
        Assert.Empty(DataSet.OfChains(touching).Screened());
        DataSet.OfChains(steps).OnlyWarning("chains-disagree");
    }

    [Theory]
    [InlineData(2, 80)]
    [InlineData(4, 40)]
    [InlineData(12, 60)]
    [InlineData(52, 400)]
    [InlineData(365, 2000)]
    [InlineData(24, 50_000)]
    public void A_season_is_named_and_its_period_removes_it(int period, int rows)
    {
        DataSet data = Series.Of(Noise(rows).Plus(row => 8 * Math.Cos((Math.Tau * row / period) + 0.5)));

        Assert.Equal(period, data.OnlyWarning("seasonal").Advised("period"));
        Assert.Empty(data.Screened(Plain with { Period = period }));
    }

    [Fact]
    public void A_week_of_hours_is_named_with_or_without_its_days_fitted()
    {
        DataSet data = Series.Of(Noise(3000).Plus(hour => (5 * Math.Sin(Math.Tau * hour / 24)) + (hour % 168 < 48 ? 2 : 0)));

        Assert.Equal(168, data.OnlyWarning("seasonal").Advised("period"));
        Assert.Equal(168, data.OnlyWarning("seasonal", Plain with { Period = 24 }).Advised("period"));
    }

    [Fact]
    public void Following_the_advice_on_a_seasonal_trend_ends_in_silence()
    {
        DataSet data = Series.Of(Noise(240).Plus(row => (0.2 * row) + (4 * Math.Sin(Math.Tau * row / 12))));

        IReadOnlyList<Warning> warnings = data.Screened();

        Assert.Equal(["seasonal", "non-stationary"], warnings.Select(warning => warning.Code));
        Assert.Contains("--statistic trend", warnings[1].Message, StringComparison.Ordinal);
        Assert.Empty(data.Screened(Trend with { Period = warnings[0].Message.Advised("period") }));
    }

    [Fact]
    public void A_regression_is_judged_by_its_residuals()
    {
        Assert.Empty(Series.Of(new double[100].Plus(row => 3 + (0.1 * row))).Screened(Trend));
        Assert.Contains(
            "--statistic mean with --transform diff",
            Series.Of(Series.Autoregressive(300, 1, 1)).OnlyWarning("non-stationary", Trend),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1500)]
    public void Lag_products_are_those_of_plain_sums(int rows)
    {
        double[] series = Noise(rows);
        double[] products = new double[rows];

        LagProducts.AddTo(products, series);

        Assert.All(products, (product, lag) =>
            Checks.Close(series.Zip(series.Skip(lag), (a, b) => a * b).Sum(), product, 0, 1e-9)
        );
    }

    [Theory]
    [InlineData("plain", 0)]
    [InlineData("plain", 0.95)]
    [InlineData("plain", -0.5)]
    [InlineData("skewed", 0)]
    [InlineData("rare", 0)]
    [InlineData("rounded", 0.9)]
    public void Clean_series_seldom_warn(string shape, double coefficient)
    {
        const int Runs = 300;
        double Shaped(double value) =>
            shape switch
            {
                "skewed" => Math.Exp(value / 2),
                "rare" => value > 1.645 ? 1 : 0,
                "rounded" => Math.Round(value / 2),
                _ => value,
            };

        int warned = Enumerable
            .Range(0, Runs)
            .Count(seed =>
                Series
                    .Of(Array.ConvertAll(Series.Autoregressive(30 + (2 * seed), coefficient, seed), Shaped))
                    .Screened()
                    .Any(warning => warning.Code is not ("non-stationary" or "constant-data"))
            );

        Assert.InRange(warned, 0, Runs / 20);
    }

    [Fact]
    public void Odd_series_give_an_answer_or_a_refusal() => Seeded.Cases(300, random =>
        {
            double[] values = [0, 1, random.Pick(-1, 0.1, 1e-300, 1e100, 1e-17)];
            double stay = random.Pick(0, 0.9, 0.99);
            int period = random.Pick(2, 3, 1000);
            double[] Chain()
            {
                double[] chain = new double[random.Pick(2, 4, 9, 10, 11, 20, 21, 64)];
                for (int row = 0; row < chain.Length; row++)
                {
                    chain[row] =
                        row >= period ? chain[row - period]
                        : row > 0 && random.NextDouble() < stay ? chain[row - 1]
                        : random.Pick(values);
                }

                return chain;
            }

            var data = DataSet.OfChains([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Chain())]);
            var request = new RunRequest
            {
                Statistic = random.Pick("mean", "trend", "median", "mean(x*lag(x,2))"),
                BurnIn = random.Pick<BurnIn?>(null, null, 1, BurnIn.Auto),
                Period = random.Pick<int?>(null, null, 0, 5),
            };

            Exception? thrown = Record.Exception(() => data.Screened(request));
            Assert.True(thrown is null or JabInputException, thrown?.ToString());
        });
}
