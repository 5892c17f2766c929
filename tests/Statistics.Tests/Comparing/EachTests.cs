using System.Text.Json;

namespace JabCluster.Statistics.Tests;

public class EachTests
{
    [Theory]
    [InlineData("mean")]
    [InlineData("median")]
    [InlineData("ar:2")]
    [InlineData("mean(x^2)")]
    public void Every_series_gets_what_a_run_on_it_alone_gives(string statistic)
    {
        DataSet data = Rivals.Of(3);

        EachResult each = Each(
            data,
            new EachRequest
            {
                Statistic = statistic,
                Level = 0.9,
                Seed = 4,
            }
        );

        Assert.All(each.Series, series =>
        {
            var alone = new RunRequest
            {
                Statistic = statistic,
                Level = 0.9,
                Seed = 4,
                Columns = [series.Name],
                Replicates = 1000,
                Jab = JabMethod.Off,
            };
            var run = (RunResult)data.Run(alone).AsRequested(alone);
            Assert.Equal(Json(run.Estimates), Json(series.Estimates));
            Assert.Equal(run.Warnings, series.Warnings);
            Assert.Equal((run.N, run.BlockLength), (series.N, series.BlockLength));
        });
    }

    [Fact]
    public void A_bad_series_stops_no_other()
    {
        var data = DataSet.OfSeries([
            new("flat", new double[40]),
            new("long", Series.Autoregressive(80, 0.3, 1)),
            new("gap", new[] { 1, double.NaN, 2 }),
            new("one", new[] { 1.0 }),
            new("short", Series.Autoregressive(30, 0.3, 2)),
        ]);

        EachResult result = Each(data, new EachRequest { Statistic = "sharpe", Null = 0 });

        Assert.Equal([null, 80, null, null, 30], result.Series.Select(series => series.N));
        Assert.Contains("undefined", result.Series[0].Error, StringComparison.Ordinal);
        Assert.Contains("row 2", result.Series[2].Error, StringComparison.Ordinal);
        Assert.StartsWith("3 of 5 series", result.Warning("failed-series"), StringComparison.Ordinal);
        Assert.Contains("separate series", data.Refusal(new RunRequest()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistake_in_the_request_is_refused_once() =>
        Assert.Contains(
            "no statistic 'maen'",
            Rivals.Of(40).Refusal(new EachRequest { Statistic = "maen" }),
            StringComparison.Ordinal
        );

    // The figures of R's p.adjust(c(0.04, 0.001, 0.03, 0.9, 0.03), "BH").
    [Fact]
    public void P_values_are_adjusted_as_Benjamini_and_Hochberg_do() =>
        Assert.Equal(
            [0.05, 0.005, 0.05, 0.9, 0.05],
            FalseDiscoveries.Adjusted([0.04, 0.001, 0.03, 0.9, 0.03]).Select(p => Math.Round(p, 12))
        );

    [Fact]
    public void One_strong_effect_among_many_series_is_discovered_though_the_simulation_is_short()
    {
        DataSet data = Rivals.Of(99, step: 0).Plus("strong", Series.Autoregressive(120, 0.4, 777).Select(x => x + 3));

        EachResult calibrated = Each(data, new EachRequest { Null = 0 });

        Assert.Equal(
            ["strong"],
            calibrated.Series.Where(one => one.Estimates[0].Test!.AdjustedPValue <= 0.05).Select(one => one.Name)
        );
        Assert.Empty(calibrated.Warnings);
    }

    [Fact]
    public void Discoveries_that_too_few_replicates_prevent_are_warned_of()
    {
        DataSet data = Enumerable
            .Range(1, 6)
            .Aggregate(Rivals.Of(94, step: 0), (all, i) =>
                all.Plus($"strong{i}", Series.Autoregressive(120, 0.4, 770 + i).Select(x => x + 3))
            );

        EachResult result = Each(
            data,
            new EachRequest
            {
                Null = 0,
                Statistic = "sharpe",
                Calibrate = false,
                Replicates = 300,
            }
        );

        Assert.Contains("--replicates", result.Warning("few-replicates"), StringComparison.Ordinal);
    }

    private static EachResult Each(DataSet data, EachRequest request) => (EachResult)data.Execute(request);

    private static string Json(IReadOnlyList<Estimate> estimates) => JsonSerializer.Serialize(estimates, JabJson.Options);
}
