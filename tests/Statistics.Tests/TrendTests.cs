using JabCluster.Statistics.Jobs;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class TrendTests
{
    private static readonly RunRequest Trend = new()
    {
        Statistic = "trend",
        Replicates = 2000,
        Jab = JabMethod.Off,
    };

    [Theory]
    [InlineData(false, 0.25, 1, "per t")]
    [InlineData(true, 30, 365.25, "per year")]
    [InlineData(true, 1, 1, "per day")]
    [InlineData(true, 0.01, 1.0 / 24, "per hour")]
    public void The_trend_is_the_slope_on_time_in_a_named_unit(bool isDate, double step, double unit, string name)
    {
        double[] times = [.. Enumerable.Range(0, 60).Select(row => 19_000 + (step * (row + (row / 7))))];
        double[] values = [.. Series.Autoregressive(60, 0.3, seed: 1).Select((noise, row) => noise + (0.1 * row))];

        RunResult result = new DataSet([new("y", values)], time: new("t", times, isDate)).Run(Trend);

        Checks.Close(unit * Fit.Line(times, values).B, result.Estimates[0].Value, 1e-7);
        Assert.Equal(name, result.Unit);
    }

    [Fact]
    public void Single_residuals_laid_on_the_same_times_give_the_textbook_error()
    {
        double[] rows = [.. Enumerable.Range(1, 41).Select(row => (double)row)];
        double[] values = [.. Series.Autoregressive(41, 0, seed: 2).Select((noise, row) => noise + row)];
        (double intercept, double slope) = Fit.Line(rows, values);
        double residualVariance = values.Zip(rows, (value, row) => value - intercept - (slope * row)).PopulationVariance();

        RunResult result = Series.Of(values).Run(Trend with { Scheme = Scheme.Iid, Replicates = 40_000, Targets = ["variance"] });

        TargetResult variance = result.Estimates[0].Targets[0];
        Checks.WithinError(
            residualVariance / (41 * rows.PopulationVariance()),
            variance.Value,
            variance.MonteCarloError,
            variance.Value!.Value / 50
        );
        Assert.Equal("per row", result.Unit);
    }

    [Theory]
    [InlineData(Scheme.Moving)]
    [InlineData(Scheme.Stationary)]
    [InlineData(Scheme.Wild)]
    [InlineData(Scheme.Sieve)]
    public void A_steeper_line_moves_the_intervals_and_does_not_widen_them(Scheme scheme)
    {
        double[] noise = Series.Autoregressive(125, 0.6, seed: 3);
        Estimate Of(double slope) =>
            Series.Of([.. noise.Select((value, row) => value + (slope * row))]).Run(Trend with { Scheme = scheme }).Estimates[0];

        (Estimate flat, Estimate steep) = (Of(0), Of(50));

        Checks.Close(flat.Intervals[0].Lower!.Value, steep.Intervals[0].Lower - 50, 0, 1e-7);
        Checks.Close(flat.Calibrated!.Upper!.Value, steep.Calibrated!.Upper - 50, 0, 1e-7);
    }

    [Theory]
    [InlineData("mean", 1)]
    [InlineData("mean", 3)]
    [InlineData("ar:2", 1)]
    public void The_wild_covariance_is_that_of_Bartletts_window(string statistic, int chains)
    {
        const int Replicates = 100_000;
        DataSet data = DataSet.OfChains([.. Enumerable.Range(0, chains).Select(seed => Series.Autoregressive(80, 0.6, seed))]);

        VarianceResult window = data.Variance(
            new()
            {
                Statistic = statistic,
                Method = VarianceMethod.Influence,
                Window = LagWindow.Bartlett,
                BlockLength = 9,
            }
        );
        RunResult wild = data.Run(
            new()
            {
                Statistic = statistic,
                Scheme = Scheme.Wild,
                BlockLength = 9,
                Replicates = Replicates,
                Calibrate = false,
            }
        );

        double error = Math.Sqrt(2.0 / Replicates);
        Assert.All(window.Estimates.Zip(wild.Estimates), pair =>
            Checks.Close(pair.First.StandardError!.Value, pair.Second.StandardError, 2 * error)
        );
        if (window.Covariance is { } exact)
        {
            Checks.Close(
                exact[0][1]!.Value,
                wild.Covariance![0][1],
                0,
                4 * error * Math.Sqrt(exact[0][0]!.Value * exact[1][1]!.Value)
            );
        }
    }

    [Fact]
    public void A_replicate_and_its_variance_are_those_of_a_line_fitted_to_its_rows()
    {
        const int Length = 7;
        double[] rows = [.. Enumerable.Range(1, 40).Select(row => row - 20.5)];
        double[] values = Series.Autoregressive(40, 0.5, seed: 7);
        double[] Residuals(double[] series) =>
            [.. series.Zip(rows, (value, row) => value - series.Average() - (Fit.Line(rows, series).B * row))];
        Resampler source = new Analysis(Trend, Series.Of(values), null).Resampler(Length, Guard.Relative);
        Resample resample = source.Layout.Scheme.Open(source.Layout, 1, source.Bound.Columns)(0);
        double[] noise = resample.Series([new("e", Residuals(values))])[0].Values[..40].ToArray();
        double squares = Residuals(noise)
            .Zip(rows, (residual, row) => residual * row)
            .Chunk(Length)
            .Sum(block => Math.Pow(block.Sum(), 2));

        (double value, double variance) = new ResidualTrend((TrendFunctional)source.Statistic, Length).Of(
            resample,
            isStudentized: true
        );

        double scale = source.Statistic.Components[0].Scale;
        Checks.Close(Fit.Line(rows, values).B + Fit.Line(rows, noise).B, scale * value, 1e-10);
        Checks.Close(squares / Math.Pow(rows.Sum(row => row * row), 2), scale * scale * variance, 1e-10);
    }

    [Fact]
    public void Seasons_and_a_trend_are_fitted_together()
    {
        const int Rows = 43;
        double[] values =
        [
            .. Series.Autoregressive(Rows, 0.3, seed: 4).Select((noise, row) => noise + (0.2 * row) + (5 * (row % 4))),
        ];
        double[][] design =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row => Enumerable.Range(0, 4).Select(season => row % 4 == season ? 1.0 : 0).Prepend(row).ToArray()),
        ];

        RunResult result = Series.Of(values).Run(Trend with { Period = 4 });

        Checks.Close(Fit.MultiDim(design, values)[0], result.Estimates[0].Value, 1e-9);
        Assert.Equal((4, values[0]), (result.Period, result.Input[0].First));
    }

    [Fact]
    public void With_seasons_the_mean_weighs_them_alike_and_the_variance_allows_for_them()
    {
        double[] values = [.. Series.Autoregressive(43, 0, seed: 5).Select((noise, row) => noise + (5 * (row % 4)))];
        double[][] seasons =
        [
            .. values.Index().GroupBy(row => row.Index % 4, row => row.Item).Select(season => season.ToArray()),
        ];
        double Of(string statistic) => Series.Of(values).Variance(new() { Statistic = statistic, Period = 4 }).Estimates[0].Value;

        double unbiased = seasons.Sum(season => season.Length * season.PopulationVariance()) / (43 - 4);
        Checks.Close(seasons.Average(season => season.Average()), Of("mean"), 1e-12);
        Checks.Close(unbiased * 42 / 43, Of("variance"), 1e-12);
    }

    [Theory]
    [InlineData("missing months")]
    [InlineData("nights")]
    [InlineData("holidays")]
    public void Seasons_follow_the_clock_or_the_rows_as_the_gaps_require(string gaps)
    {
        int period = gaps == "holidays" ? 5 : 12;
        int[] steps = [.. Enumerable.Range(0, 240).Where(step => gaps == "nights" || step % 23 != 7)];
        var monday = new DateOnly(2001, 1, 1);
        double DayOf(int step) =>
            gaps switch
            {
                "missing months" => monday.AddMonths(step).DayNumber,
                "holidays" => monday.DayNumber + (7 * (step / 5)) + (step % 5),
                _ => monday.DayNumber + (step / 12) + (step % 12 / 29.0),
            } - new DateOnly(1970, 1, 1).DayNumber;
        double[] values =
        [
            .. Series.Autoregressive(steps.Length, 0, seed: 6).Zip(steps, (noise, step) => noise + (100 * (step % period))),
        ];
        var data = new DataSet([new("y", values)], time: new("date", Array.ConvertAll(steps, DayOf), IsDate: true));

        Assert.Equal(
            gaps != "holidays",
            data.Variance(new()).Warnings.Any(warning => warning.Message.Contains("--period 12", StringComparison.Ordinal))
        );
        Checks.Close(
            1,
            data.Variance(new() { Statistic = "sd", Period = period }).Estimates[0].Value,
            4 / Math.Sqrt(2.0 * steps.Length)
        );
    }

    [Theory]
    [InlineData("trend")]
    [InlineData("drawdown")]
    [InlineData("shortfall")]
    [InlineData("sortino")]
    public void A_name_that_was_free_in_the_first_release_is_still_the_users(string name)
    {
        StatisticRegistry registry = new StatisticRegistry().Add(name, new FirstRow());
        var request = new RunRequest { Statistic = name, Replicates = 100 };

        Assert.Equal(1120, Series.Nile.Run(request, registry).Estimates[0].Value);
        Assert.InRange(JobPlan.Create(request, Series.Nile, registry).EstimatedSeconds, 0, 10);
        Assert.Equal(DataSet.MaxColumns, StatisticColumns.Of(name).Most);
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        DataSet data = Series.Nile;
        JobRequest[] requests =
        [
            new RunRequest { Period = 1 },
            new RunRequest { Period = 51 },
            new RunRequest { Statistic = "trend(flow) * 10" },
            new RunRequest { Statistic = "median", Scheme = Scheme.Wild },
            new RunRequest { Statistic = "trend", Jab = JabMethod.Edgeworth },
            new VarianceRequest { Statistic = "trend", Method = VarianceMethod.Subseries },
            new VarianceRequest
            {
                Statistic = "trend",
                Method = VarianceMethod.Bootstrap,
                ResampleSize = 50,
            },
        ];

        Assert.All(requests, request => Assert.Throws<JabInputException>(() => data.Execute(request)));
    }

    private sealed class FirstRow : OrderedStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values) =>
            values[0] = series[0].Values.Span[0];
    }
}
