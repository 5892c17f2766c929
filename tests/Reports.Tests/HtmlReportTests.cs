using System.Globalization;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Reports.Tests;

public sealed class HtmlReportTests
{
    private static readonly double[] Sunspots = Repository.Column("sunspots.csv", "sunspots");
    private static readonly RunRequest Quick = new() { Replicates = 2000, BlockLength = 4 };

    private static readonly Dictionary<string, (DataSet Data, AnalysisRequest Request)> Awkward = new()
    {
        ["constant"] = (DataSet.Of(Enumerable.Repeat(10_000.0, 35).ToArray()), Quick),
        ["far from zero"] = (DataSet.Of(Sunspots.Select(value => 1e12 + value).ToArray()), Quick),
        ["tiny units"] = (DataSet.Of(Sunspots.Select(value => 1e-60 * value).ToArray()), Quick),
        ["huge units"] = (DataSet.Of(Sunspots.Select(value => 1e60 * value).ToArray()), Quick),
        ["five rows"] = (DataSet.Of((double[])[0, 0, 0, 0, 1]), Quick with { BlockLength = 2, Intervals = [IntervalMethod.Bca] }),
        ["a degenerate median"] = (
            DataSet.Of((double[])[1, 2, 2, 2, 2, 3]),
            Quick with
            {
                Statistic = "median",
                BlockLength = 1,
            }
        ),
        ["one replicate"] = (DataSet.Of(Sunspots), Quick with { Replicates = 1, Jab = JabMethod.Off }),
        ["one bound"] = (DataSet.Of(Sunspots), Quick with { Side = Side.Lower, Jab = JabMethod.Edgeworth }),
        ["no JAB"] = (DataSet.Of(Sunspots), Quick with { Scheme = Scheme.Stationary }),
        ["a vector"] = (DataSet.Of(Sunspots), Quick with { Statistic = "ar:2", Scheme = Scheme.Circular }),
        ["standard errors"] = (
            DataSet.Of(Sunspots),
            new VarianceRequest
            {
                Method = VarianceMethod.All,
                Statistic = "ar:1",
                Replicates = 2000,
            }
        ),
        ["block length"] = (DataSet.Of(Sunspots), new BlockLengthRequest()),
    };

    public static TheoryData<string> AwkwardNames => [.. Awkward.Keys];

    [Fact]
    public void A_run_has_every_part_and_needs_nothing_else()
    {
        IDocument report = Report(DataSet.Of(Sunspots, "sunspots"), Quick with { Targets = ["variance"], Replicates = 100_000 });

        Assert.Equal(
            [
                "sunspots",
                "Autocorrelations of sunspots",
                "Replicates of the mean",
                "Intervals for the mean",
                "Standard error of the mean, by block length",
                "variance",
            ],
            Texts(report, "figure h4").Select(title => title.Split(" = ")[0])
        );
        Assert.Matches(
            @"^The estimate of the mean is 46\.59.*would vary by about [\d.]+% over new data sets",
            Assert.Single(Texts(report, ".answer p"))
        );
        Assert.Equal(["jab run data.csv"], Texts(report, "pre"));
        Assert.Empty(report.QuerySelectorAll("script, [src], [style], [href]:not([href^='data:'])"));
        Assert.DoesNotMatch(@"https?:|@import|url\((?!#)", report.DocumentElement.OuterHtml);
    }

    [Fact]
    public void The_stretch_that_drives_an_answer_is_named_by_its_dates()
    {
        var random = new Random(1);
        double[] values =
        [
            .. Enumerable.Range(0, 400).Select(row => (random.NextDouble() - 0.5) + (row is >= 300 and < 310 ? 3 : 0)),
        ];
        var years = new TimeAxis("year", Enumerable.Range(1500, 400).Select(year => (double)year).ToArray(), IsDate: false);

        string caption = Assert.Single(
            Texts(
                Report(new DataSet([new("x", values)], time: years), Quick with { Targets = ["variance"], Replicates = 20_000 }),
                "figcaption"
            )
        );

        Match named = Regex.Match(caption, @"^Deleting (\d+) to (\d+) lowers it by [\d.]+\.$");
        Assert.True(named.Success, caption);
        Assert.InRange(int.Parse(named.Groups[1].Value, CultureInfo.InvariantCulture), 1785, 1800);
        Assert.InRange(int.Parse(named.Groups[2].Value, CultureInfo.InvariantCulture), 1809, 1824);
    }

    [Fact]
    public void No_stretch_is_named_on_noise_alone() =>
        Assert.Empty(
            JabSection.Drivers(
                [new(1, 10, Effect: 4.5, EffectError: 1, 0), new(2, 11, Effect: -2.5, EffectError: 1, 0)],
                rows: 100,
                resolved: false
            )
        );

    [Fact]
    public void Autocorrelations_match_a_closed_form()
    {
        double[] alternating = [.. Enumerable.Range(0, 50).Select(row => 1e9 + (row % 2))];

        Assert.Equal(
            [-49 / 50.0, 48 / 50.0, -43 / 50.0],
            SeriesSection.Autocorrelations(alternating, ChainSet.One(50), [1, 2, 7]),
            (x, y) => Math.Abs(x - y) < 1e-9
        );
    }

    [Theory]
    [InlineData("<img src=x onerror=alert(1)>")]
    [InlineData("\"></svg></title><script>alert(1)</script>^{a}")]
    public void Names_stay_text(string name)
    {
        var time = new TimeAxis(name, Enumerable.Range(1, 120).Select(row => (double)row).ToArray(), IsDate: false);

        IDocument report = Report(new DataSet([new(name, Sunspots)], [new Warning("code", name)], time), Quick, source: name);

        Assert.Empty(report.QuerySelectorAll("img, script"));
        Assert.Equal([$"The mean of {name}"], Texts(report, "h1"));
        Assert.Contains($"Warning. {name}", Texts(report, ".notices li"));
    }

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void Awkward_results_are_drawn_with_finite_numbers_and_distinct_ticks(string name)
    {
        IDocument report = Report(Awkward[name].Data, Awkward[name].Request);

        Assert.NotEmpty(report.QuerySelectorAll("svg polyline.blue"));
        Assert.DoesNotMatch("NaN|Infinity|∞", report.Body!.InnerHtml);
        foreach (IElement chart in report.QuerySelectorAll("svg"))
        {
            string[] upright = [.. chart.QuerySelectorAll("text[text-anchor=end]").Select(tick => tick.TextContent)];
            Assert.Equal(upright.Distinct(), upright);
        }
    }

    [Theory]
    [InlineData(365.25, "1980")]
    [InlineData(7, "Jan 1971")]
    [InlineData(0.25, "15 Jan 1970")]
    [InlineData(1 / 48.0, "2 Jan 00:00")]
    public void A_date_axis_has_ticks_at_round_dates(double daysApart, string tick)
    {
        var dates = new TimeAxis("date", Enumerable.Range(0, 120).Select(row => row * daysApart).ToArray(), IsDate: true);

        Assert.Contains(tick, Texts(Report(new DataSet([new("x", Sunspots)], time: dates), Quick), "svg.wide text"));
    }

    private static string[] Texts(IDocument report, string selector) =>
        [.. report.QuerySelectorAll(selector).Select(element => element.TextContent)];

    private static IDocument Report(DataSet data, AnalysisRequest request, string source = "data.csv")
    {
        JobResult result = new LocalRunner().Run(JobPlan.Create(request, data).Start(), TestContext.Current.CancellationToken);
        return new HtmlParser().ParseDocument(HtmlReport.Render(request, result, data, source, CommandText.Of(["run", source])));
    }
}
