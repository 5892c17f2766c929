using PuppeteerSharp;

namespace JabCluster.Page.Tests;

public sealed class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Key = "a-key-for-this-test-only";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_file_goes_from_upload_to_report_and_its_names_stay_text(bool withKey)
    {
        await using Site site = await Site.StartAsync(withKey ? [$"--Jab:ApiKeys:0={Key}"] : []);
        await using Visitor visitor = await Visitor.OpenAsync(site);
        if (withKey)
        {
            await visitor.TypeAsync("#key", Key + "\n");
        }

        await visitor.UploadAsync(
            site.Files.Write(
                "spots.csv",
                File.ReadAllText(Repository.DataFile("sunspots.csv")).Replace("sunspots", Markup, StringComparison.Ordinal)
            )
        );
        await visitor.TypeAsync("#replicates", "2e4");
        await visitor.ClickAsync("#run");

        Assert.Contains("mean46.59", await visitor.TextAsync("#answer table"), StringComparison.Ordinal);
        Assert.Equal($"mean of {Markup} in spots.csv", await visitor.TextAsync("#jobs a"));
        Assert.Equal("active", await visitor.TextAsync("#silos .status"));
        Assert.Empty(await visitor.Page.QuerySelectorAllAsync("img"));

        IPage report = await visitor.OpenReportAsync(site);

        Assert.Equal(
            $"The mean of {Markup}",
            await report.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent")
        );
        Assert.Equal(
            $"jab run spots.csv --column '{Markup}' --replicates 20000",
            await report.EvaluateExpressionAsync<string>("document.querySelector('pre').textContent")
        );
        Assert.Equal(
            "grid",
            await report.EvaluateExpressionAsync<string>("getComputedStyle(document.querySelector('main')).display")
        );
        Assert.Empty(await report.QuerySelectorAllAsync("img"));
        Assert.Empty(visitor.Faults);
    }

    [Fact]
    public async Task A_long_job_is_seen_to_converge_and_can_be_cancelled()
    {
        await using Site site = await Site.StartAsync();
        await using Visitor visitor = await Visitor.OpenAsync(site);
        await visitor.UploadAsync(Repository.DataFile("returns.csv"));
        await visitor.TypeAsync("#replicates", "1e9");
        await visitor.Page.SelectAsync("#statistic", "correlation");
        await visitor.ClickAsync("#run");

        await visitor.Page.WaitForExpressionAsync("document.querySelector('#value-plot .trace')?.points.length >= 3");
        await visitor.ClickAsync("#cancel");

        await visitor.SeeAsync("#job-status.cancelled");
        Assert.Equal("correlation of dax, ftse in returns.csv", await visitor.TextAsync("#job-title"));
        Assert.Empty(visitor.Faults);
    }

    [Fact]
    public async Task A_wrong_key_and_a_bad_cell_are_explained_and_can_be_put_right()
    {
        await using Site site = await Site.StartAsync($"--Jab:ApiKeys:0={Key}");
        await using Visitor visitor = await Visitor.OpenAsync(site);
        await visitor.TypeAsync("#key", "wrong\n");
        Assert.Contains("did not accept", await visitor.TextAsync("#key-problem"), StringComparison.Ordinal);
        await visitor.Page.Keyboard.TypeAsync(Key + "\n");

        await visitor.UploadAsync(
            site.Files.Write(
                "gap.csv",
                File.ReadAllText(Repository.DataFile("nile.csv")).Replace("1873,963", "1873,NA", StringComparison.Ordinal)
            )
        );
        await visitor.TypeAsync("#null", "900");
        await visitor.TypeAsync("#replicates", "2000\n");
        Assert.Matches(
            "^gap.csv, line 4, column 'flow'.*“Missing values” set to “drop”",
            await visitor.TextAsync("#form-problem")
        );
        await (await visitor.SeeAsync("[data-reading=missing]")).SelectAsync("drop");
        await visitor.ClickAsync("#run");

        Assert.Matches("95% calibrated interval.* to .*p-value against 900", await visitor.TextAsync("#answer dl"));
        Assert.StartsWith(
            "Dropped for a missing value: line 4",
            await visitor.TextAsync("#answer .warning"),
            StringComparison.Ordinal
        );

        // A browser is slow to start, so this one goes on to the options for chains.
        await visitor.Page.GoToAsync(site.Address.ToString());
        await AssertChainOptionsReachTheJobAsync(site, visitor);
    }

    private static async Task AssertChainOptionsReachTheJobAsync(Site site, Visitor visitor)
    {
        IEnumerable<string> rows = Repository
            .Column("sunspots.csv", "sunspots")
            .Select((value, row) => FormattableString.Invariant($"{value},run-{row / 40},{(row < 80 ? "north" : "south")}"));
        await visitor.UploadAsync(site.Files.Write("runs.csv", string.Join('\n', rows.Prepend("x,run,site"))));
        await visitor.SeeAsync("#replicates");
        await visitor.Page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach((part) => (part.open = true))");

        await visitor.Page.SelectAsync("#statistic", "trend");
        await visitor.TypeAsync("[data-reading=chain]", "run");
        await visitor.TypeAsync("[data-reading=where]", "site=north");
        await visitor.TypeAsync("#burn-in", "7");
        await visitor.TypeAsync("#period", "11");
        await visitor.TypeAsync("#replicates", "2000\n");

        Assert.Matches("2 chains of 33 rows.*burn-in of 7 rows.*11 seasons.*per row", await visitor.TextAsync("#answer .hint"));
        Assert.Contains("R-hat", await visitor.TextAsync("#answer dl"), StringComparison.Ordinal);
    }
}
