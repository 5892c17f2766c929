using System.Globalization;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class CalibratedIntervalTests
{
    private static readonly RunRequest Quick = new() { Replicates = 1000, Jab = JabMethod.Off };

    [Fact]
    public void A_p_value_never_disagrees_with_its_interval() => Seeded.Cases(250, random =>
        {
            DataSet data = Series.Of(Series.Autoregressive(random.Next(20, 150), random.Pick(0, 0.5, 0.9), random.Next()));
            RunRequest request = Quick with
            {
                Statistic = random.Pick("mean", "sd", "autocorrelation:1", "median", "quantile:0.2", "huber"),
                Side = random.Pick(Side.TwoSided, Side.Lower, Side.Upper),
                Level = random.Pick(0.8, 0.95),
                Calibrate = random.Pick(true, false),
            };
            if (request is { Calibrate: false, Statistic: "mean" or "sd" })
            {
                request = request with { Intervals = [random.Pick(Enum.GetValues<IntervalMethod>())] };
            }

            Estimate plain = data.Run(request).Estimates[0];
            double tested = plain.Value + (random.Pick(-3, -1.5, 1.5, 3) * plain.StandardError!.Value);
            double p = data.Run(request with { Null = tested }).Estimates[0].Test!.PValue!.Value;
            bool Excludes(double size)
            {
                Estimate estimate = data.Run(request with { Level = 1 - size }).Estimates[0];
                (double? lower, double? upper) = estimate.Calibrated is { } lead
                    ? (lead.Lower, lead.Upper)
                    : (estimate.Intervals[0].Lower, estimate.Intervals[0].Upper);
                return tested < lower || tested > upper;
            }

            Assert.InRange(p, double.Epsilon, 1);
            Assert.Equal(p <= 1 - request.Level, Excludes(1 - request.Level));

            // It is the smallest such size at other levels too, where nothing forces the two to agree.
            if (p is > 0.02 and < 0.45)
            {
                Assert.True(Excludes(p + 0.006) && !Excludes(p - 0.006), $"{request}: {p}");
            }
        });

    [Fact]
    public void With_ample_rows_it_is_Students_interval_and_simulates_nothing()
    {
        RunResult result = Series.Of(Series.Autoregressive(50_000, 0, 1)).Run(Quick with { Null = 0 });

        Estimate mean = result.Estimates[0];
        Checks.WithinError(1 / Math.Sqrt(50_000), mean.Calibrated!.StandardError, 1 / Math.Sqrt(50_000 * 2 * 200), 1);
        Checks.Close(mean.Value + (1.9718962236 * mean.Calibrated.StandardError!.Value), mean.Calibrated.Upper, 1e-6);
        Assert.Equal(0, mean.Test!.MonteCarloError);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("mean", 3.0, 100.0)]
    [InlineData("median", 3.0, 100.0)]
    [InlineData("trimmed-mean:0.1", 3.0, 100.0)]
    [InlineData("sd", 3.0, 0.0)]
    [InlineData("gini-difference", 3.0, 0.0)]
    public void It_follows_a_change_of_units(string statistic, double factor, double shift)
    {
        double[] rows = Series.Autoregressive(200, 0.6, 4);
        CalibratedInterval Of(double[] values) =>
            Series.Of(values).Run(Quick with { Statistic = statistic }).Estimates[0].Calibrated!;

        CalibratedInterval moved = Of(Array.ConvertAll(rows, value => 100 + (factor * value)));

        Checks.Close(shift + (factor * Of(rows).Lower!.Value), moved.Lower, 1e-7);
        Checks.Close(shift + (factor * Of(rows).Upper!.Value), moved.Upper, 1e-7);
    }

    [Fact]
    public void A_quantile_of_independent_rows_gets_at_least_the_exact_binomial_ranks()
    {
        double[] rows = Series.Autoregressive(100, 0, 2);
        double[] sorted = [.. rows.Order()];

        CalibratedInterval median = Series.Of(rows).Run(Quick with { Statistic = "median" }).Estimates[0].Calibrated!;

        // The 40th and 61st of 100 rows cover 0.965.
        Assert.InRange(Array.IndexOf(sorted, median.Lower!.Value) + 1, 33, 40);
        Assert.InRange(Array.IndexOf(sorted, median.Upper!.Value) + 1, 61, 68);
    }

    [Theory]
    [InlineData("quantile:0.98", "no upper end")]
    [InlineData("quantile:0.02", "no lower end")]
    public void An_end_that_the_rows_cannot_bound_is_open_and_the_advice_closes_it(string statistic, string expected)
    {
        RunRequest request = Quick with { Statistic = statistic };
        RunResult result = Series.Of(Series.Autoregressive(50, 0, 1)).Run(request);

        Assert.Contains(expected, result.Warning("unbounded-end"), StringComparison.Ordinal);
        Assert.Single(new[] { result.Estimates[0].Calibrated!.Lower, result.Estimates[0].Calibrated!.Upper }, end => end is null);
        Assert.Contains(
            "extreme",
            Series.Of(Series.Autoregressive(50, 0, 1)).Run(request with { Calibrate = false }).Warning("unbounded-end"),
            StringComparison.Ordinal
        );

        int advised = int.Parse(result.Warning("unbounded-end").Split("about ")[1].Split(' ')[0], CultureInfo.InvariantCulture);
        int closed = Enumerable
            .Range(0, 20)
            .Count(seed =>
                Series.Of(Series.Autoregressive(advised, 0, seed)).Run(request).Estimates[0].Calibrated
                    is { Lower: not null, Upper: not null }
            );
        Assert.InRange(closed, 12, 20);
    }

    [Fact]
    public void A_level_beyond_the_simulation_is_open_and_says_so() =>
        Assert.Contains(
            "--level",
            Series.Nile.Run(Quick with { Level = 0.9999 }).Warning("unbounded-end"),
            StringComparison.Ordinal
        );

    [Fact]
    public void Constant_data_have_no_interval_and_no_p_value()
    {
        Estimate estimate = Series.Of([.. Enumerable.Repeat(2.5, 30)]).Run(Quick with { Null = 2 }).Estimates[0];

        Assert.Equal(
            (new CalibratedInterval(0.95, null, null, null), new NullTest(2, null, null), null),
            (estimate.Calibrated, estimate.Test, estimate.EffectiveSize)
        );
    }

    [Fact]
    public void A_formula_that_the_model_of_the_data_cannot_feed_is_calibrated_on_its_influence_values()
    {
        double[] positive = Array.ConvertAll(Series.Autoregressive(150, 0.7, 1), Math.Exp);

        CalibratedInterval formula = Series.Of(positive).Run(Quick with { Statistic = "mean(log(x))" }).Estimates[0].Calibrated!;
        CalibratedInterval mean = Series.Of(Array.ConvertAll(positive, Math.Log)).Run(Quick).Estimates[0].Calibrated!;

        Checks.Close(mean.Lower!.Value, formula.Lower, 1e-6);
        Checks.Close(mean.Upper!.Value, formula.Upper, 1e-6);
    }

    [Theory]
    [InlineData("mean", 300_000)]
    [InlineData("median", 300_000)]
    [InlineData("ar:2", 300)]
    public void It_gives_the_same_bytes_on_any_threads_and_width(string statistic, int rows)
    {
        DataSet data = Series.Of(Series.Autoregressive(rows, 0.999, 1));
        RunRequest request = Quick with { Statistic = statistic, Replicates = rows > 1000 ? 16 : 8000, Null = 0 };

        string expected = JabJson.Write(data.Execute(request));

        Assert.Contains("\"calibrated\"", expected, StringComparison.Ordinal);
        Assert.Equal(expected, JabJson.Write(data.Execute(request, new LocalRunner { Threads = 3, Width = LaneWidth.Bits128 })));
    }

    [Fact]
    public void A_short_stationary_series_is_seldom_called_non_stationary()
    {
        int warned = Enumerable
            .Range(0, 1000)
            .Count(seed =>
                Series
                    .Of(Series.Autoregressive(60, 0.8, seed))
                    .Select(new BlockLengthRequest())
                    .Warnings.Any(warning => warning.Code == "non-stationary")
            );

        Assert.InRange(warned, 0, 50);
    }

    [Fact]
    public void A_sticky_simulation_is_told_how_much_longer_to_run_and_to_keep_its_values()
    {
        RunResult result = Series.Of(Series.Autoregressive(2000, 0.998, 2)).Run(Quick);

        Assert.Matches(@"need about [\d,]+ rows, [\d.]+ times as many", result.Warning("low-effective-size"));
        Assert.Contains(
            "simulation or another slow process, keep its values",
            result.Warning("non-stationary"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Returns_warn_for_their_spread_and_not_for_their_mean()
    {
        DataSet returns = Series.Load("returns.csv", "dax");
        IEnumerable<string> Codes(string statistic) =>
            returns.Run(Quick with { Statistic = statistic }).Warnings.Select(warning => warning.Code);

        Assert.Equal(["clustered-volatility", "heavy-tails"], Codes("sd"));
        Assert.Empty(Codes("mean"));
    }
}
