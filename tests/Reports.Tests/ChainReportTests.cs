using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Reports.Tests;

/// <summary>What a report, the CSV and the plain text show of chains, a burn-in, seasons and a trend.</summary>
public sealed class ChainReportTests
{
    private static readonly RunRequest Quick = new()
    {
        Replicates = 500,
        BlockLength = 4,
        Jab = JabMethod.Off,
        Calibrate = false,
    };

    [Fact]
    public void Each_of_a_few_chains_has_its_trace_and_its_name_stays_text()
    {
        const string Markup = "=</svg><img src=x onerror=alert(1)>^{a}";
        DataSet data = new DataSet([new("x", Noise(180))]) { Selection = "Only <b>some</b> rows." }.WithChains([
            new(Markup, 100),
            new("b", 80),
        ]);
        RunRequest request = Quick with { BurnIn = 10 };
        RunResult result = Run(request, data);

        IDocument report = Report(request, result, data);

        Assert.Empty(report.QuerySelectorAll("img, script, p b"));
        Assert.Equal([$"x, chain '{Markup}'", "x, chain 'b'", "The chains' means of x"], Texts(report, "figure h4")[..3]);
        Assert.Equal(2, Texts(report, ".legend span").Count(label => label == "burn-in of 10 rows, dropped"));
        Assert.Contains("Only <b>some</b> rows.", Texts(report, "p"));
        Assert.Contains("R-hat", Texts(report, ".answer dt"));
        Assert.EndsWith(
            "They form 2 chains of 70 to 90 rows each. Before them, a burn-in of 10 rows was dropped from each chain, 20 in all.",
            AnalysisSummary.Input(result, null),
            StringComparison.Ordinal
        );
        Assert.Superset(
            new HashSet<string>
            {
                "x,mean,chains,,2,,,",
                "x,mean,burn-in,,20,,,",
                $"x,mean,chain-rows,'{Markup},90,,,",
                "x,mean,chain-burn-in,b,10,,,",
                FormattableString.Invariant($"x,mean,r-hat,,{result.Estimates[0].RHat},,,"),
            },
            CsvReport.Render(result).Split('\n').ToHashSet()
        );
    }

    [Fact]
    public void Many_chains_share_a_plot_that_names_the_stray_one_and_stays_small()
    {
        double[][] chains = [.. Noise(400 * 100).Chunk(100)];
        chains[136] = Array.ConvertAll(chains[136], value => value + 2);
        var data = DataSet.OfChains(chains);

        IDocument report = Report(Quick, Run(Quick, data), data);

        IElement traces = report.QuerySelector("figure")!;
        Assert.Equal("chain '137'", traces.QuerySelector(".legend span:has(.red)")!.TextContent);
        Assert.Equal(200, traces.QuerySelectorAll("svg.wide polyline:not(.grid, .axis)").Length);
        Assert.InRange(report.Body!.InnerHtml.Length, 0, 500_000);
    }

    [Fact]
    public void A_stretch_is_named_by_its_chain_and_its_rows_before_the_burn_in()
    {
        var result = new RunResult { Input = [new("x", 150, 0, 0)], ByChain = [new("a", 100, 7), new("b", 50, 20)] };

        Assert.Equal("rows 21 to 30 of chain 'b'", new KeptRows(ShownChain.AllOf(result, time: null)).Describe(100, 109));
    }

    [Fact]
    public void Autocorrelations_stay_within_chains()
    {
        // Pairs of rows in a chain agree, and the one pair that would cross differs.
        double[] values = [1, 1, 1, -1, -1, -1];

        Assert.Equal(4 / 6.0, SeriesSection.Autocorrelations(values, new ChainSet([3, 3]), [1])[0], 12);
    }

    [Fact]
    public void The_plateau_is_the_moving_block_error_of_the_kept_rows_within_chains()
    {
        double[][] chains = [Noise(40, seed: 1), Noise(25, seed: 2)];
        var analysis = new Analysis(Quick with { BurnIn = 5 }, DataSet.OfChains(chains), registry: null);
        double Plain(int length)
        {
            double[] means =
            [
                .. chains.SelectMany(chain =>
                    Enumerable.Range(5, chain.Length - 5 - length + 1).Select(start => chain[start..(start + length)].Average())
                ),
            ];
            return Math.Sqrt(means.Average(mean => Math.Pow(mean - means.Average(), 2)) * length / 55);
        }

        int[] lengths = [1, 3, 8, 20];
        Assert.Equal(lengths.Select(Plain), PlateauSection.StandardErrors(analysis.Statistic, 0, lengths), (x, y) =>
            Math.Abs(x - y) < 1e-12
        );
    }

    [Fact]
    public void The_fitted_line_of_a_trend_lies_on_data_that_are_nearly_a_line()
    {
        double[] years = [.. Enumerable.Range(0, 60).Select(row => 1900.0 + row + (row * row / 30))];
        var data = new DataSet(
            [new("x", years.Zip(Noise(60), (year, noise) => (3 * year) + (noise / 100)).ToArray())],
            time: new TimeAxis("year", years, IsDate: false)
        );
        RunRequest request = Quick with { Statistic = "trend", BurnIn = 6, Period = 4 };
        RunResult result = Run(request, data);

        IDocument report = Report(request, result, data);

        string[] Ends(string ink)
        {
            string[] points = report.QuerySelector($"svg.wide polyline.{ink}")!.GetAttribute("points")!.Split(' ');
            return [points[0], points[^1]];
        }

        Assert.Equal(Ends("blue"), Ends("red"));
        Assert.Equal(["The trend of x"], Texts(report, "h1"));
        Assert.Equal("Estimate per year", Texts(report, ".answer dt")[0]);
        Assert.Contains("x,trend,unit,per year,,,,\nx,trend,period,,4,,,", CsvReport.Render(result), StringComparison.Ordinal);
    }

    [Fact]
    public void Dates_outside_the_calendar_give_way_to_row_numbers()
    {
        double[] seconds = [.. Enumerable.Range(0, 60).Select(row => 1.7e9 + row)];
        var data = new DataSet([new("x", Noise(60))], time: new TimeAxis("when", seconds, IsDate: true));
        RunRequest request = Quick with { Jab = JabMethod.Exact };

        Assert.Contains("row", Texts(Report(request, Run(request, data), data), "svg.wide text"));
    }

    [Fact]
    public void A_command_that_lacks_the_options_for_chains_says_so() =>
        Assert.StartsWith(
            "jab run f.csv --statistic trend --burn-in auto --time none\n# Add --chain",
            CommandText.Of(
                new RunRequest { Statistic = "trend", BurnIn = BurnIn.Auto },
                "f.csv",
                [],
                DataSet.OfChains([
                    [1, 2],
                    [3, 4],
                ])
            ),
            StringComparison.Ordinal
        );

    private static double[] Noise(int rows, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble())];
    }

    private static string[] Texts(IDocument report, string selector) =>
        [.. report.QuerySelectorAll(selector).Select(element => element.TextContent)];

    private static RunResult Run(RunRequest request, DataSet data) =>
        (RunResult)new LocalRunner().Run(JobPlan.Create(request, data).Start(), TestContext.Current.CancellationToken);

    private static IDocument Report(RunRequest request, RunResult result, DataSet data) =>
        new HtmlParser().ParseDocument(HtmlReport.Render(request, result, data, null, null));
}
