using PuppeteerSharp;

namespace JabCluster.Page.Tests;

public sealed class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Key = "a-key-for-this-test-only";

    // The numbers in the answer's tables and figures that lie on more than one line.
    private const string BrokenNumbers = """
        [...document.querySelectorAll('#answer :is(td.number, dd)')].filter((cell) => {
          const text = document.createRange();
          text.selectNodeContents(cell);
          return new Set([...text.getClientRects()].map((line) => line.top)).size > 1;
        }).map((cell) => cell.textContent)
        """;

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
    public async Task A_long_job_shows_its_time_left_and_can_be_cancelled()
    {
        await using Site site = await Site.StartAsync();
        await using Visitor visitor = await Visitor.OpenAsync(site);
        await visitor.UploadAsync(Repository.DataFile("returns.csv"));
        await visitor.TypeAsync("#replicates", "1e9");
        await visitor.Page.SelectAsync("#statistic", "correlation");
        await visitor.ClickAsync("#run");

        await visitor.Page.WaitForExpressionAsync("/%, about .* left/.test(document.querySelector('#job-detail').textContent)");
        await visitor.ClickAsync("#cancel");

        await visitor.SeeAsync("#job-status.cancelled");
        Assert.Equal("correlation of dax, ftse in returns.csv", await visitor.TextAsync("#job-title"));
        Assert.Empty(visitor.Faults);
    }

    [Fact]
    public async Task On_a_phone_every_kind_runs_from_a_sample_and_the_list_finds_pages_and_deletes()
    {
        await using Site site = await Site.StartAsync();
        await using Visitor visitor = await Visitor.OpenAsync(site);
        await visitor.Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        (string Sample, string Kind, string Words)[] jobs =
        [
            ("forecasts.csv", "compare", "are better than the benchmark 'average'"),
            ("returns.csv", "each", "false discovery rate"),
            ("campaign.json", "campaign", "The studentized interval of 'default' covers"),
            ("sunspots.csv", "variance", "jackknife"),
            ("sunspots.csv", "block-length", "chooses moving blocks"),
        ];

        foreach ((string sample, string kind, string words) in jobs)
        {
            if (await visitor.TextAsync("#file-name") != sample)
            {
                await visitor.ClickAsync($"[data-sample='{sample}']");
            }

            await visitor.UntilAsync(
                $"document.querySelector('#file-name').textContent === '{sample}' && !document.querySelector('#run').disabled"
            );
            await visitor.Page.SelectAsync("#kind", kind);
            await visitor.Page.EvaluateExpressionAsync("document.querySelector('#label').value = ''");
            await visitor.TypeAsync("#label", $"my {kind}\n");
            await visitor.UntilAsync($"document.querySelector('#answer').textContent.includes(\"{words}\")");
            Assert.Empty(await visitor.Page.EvaluateExpressionAsync<string[]>(BrokenNumbers));
            Assert.Equal(360, await visitor.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        }

        await AssertListWorksAsync(site, visitor);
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

    private static async Task AssertListWorksAsync(Site site, Visitor visitor)
    {
        using var http = new HttpClient { BaseAddress = site.Address };
        for (int job = 0; job < 9; job++)
        {
            using var body = new StringContent("""{"request": {"kind": "variance", "blockLength": 1}, "data": [1, 4, 2]}""");
            (await http.PostAsync("/v1/jobs", body)).EnsureSuccessStatusCode();
        }

        const string Titles = "[...document.querySelectorAll('#jobs a')].map((link) => link.textContent).join()";
        await visitor.UntilAsync($"{Titles}.split(',').at(9) === 'my block-length'");
        await visitor.ClickAsync("#older");
        await visitor.UntilAsync($"{Titles} === 'my variance,my campaign,my each,my compare'");
        await visitor.TypeAsync("#job-filter", "my c");
        await visitor.UntilAsync($"{Titles} === 'my campaign,my compare'");
        string id = await visitor.Page.EvaluateExpressionAsync<string>("document.querySelector('#jobs a').hash.slice(1)");
        Assert.Contains("\\toprule", await http.GetStringAsync($"/v1/jobs/{id}/table?format=latex"), StringComparison.Ordinal);
        Assert.StartsWith("cell,model,", await http.GetStringAsync($"/v1/jobs/{id}/table"), StringComparison.Ordinal);
        await visitor.ClickAsync("#jobs .delete");
        await visitor.ClickAsync("#jobs .delete.armed");
        await visitor.UntilAsync($"{Titles} === 'my compare'");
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
        await visitor.Page.SelectAsync("#chain", "run");
        await visitor.TypeAsync("[data-reading=where]", "site=north");
        await visitor.TypeAsync("#burn-in", "7");
        await visitor.TypeAsync("#period", "11");
        await visitor.TypeAsync("#replicates", "2000\n");

        Assert.Matches("2 chains of 33 rows.*burn-in of 7 rows.*11 seasons.*per row", await visitor.TextAsync("#answer .hint"));
        Assert.Contains("R-hat", await visitor.TextAsync("#answer dl"), StringComparison.Ordinal);
    }
}
