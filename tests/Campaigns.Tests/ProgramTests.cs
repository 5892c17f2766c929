using System.Globalization;
using Scratch = JabCluster.Tests.Scratch;

namespace JabCluster.Campaigns.Tests;

public sealed class ProgramTests : IDisposable
{
    private readonly Scratch _files = new();

    private static string Jab => Programs.Built("Cli", "jab");

    private static string Unruly =>
        $"'{Programs.Find("python3")}' '{Path.Combine(Repository.Root, "tests", "inputs", "unruly.py")}'";

    [Theory]
    [InlineData("crash", "ended with status 1 before it answered\\. Its error output ends: working on \\d+\\s+out of luck$")]
    [InlineData("hang", "did not answer within 2 s")]
    [InlineData("error", "failed: no convergence$")]
    [InlineData("text", "answered 'Loading required package', which is not a JSON object")]
    [InlineData("nan", "null for NaN")]
    [InlineData("word", "other than a number for 'estimate'")]
    [InlineData("twice", "with several")]
    [InlineData("large", "limit of 1 MB")]
    [InlineData("crossed", "lower end above")]
    [InlineData("empty", "no number")]
    public void A_bad_answer_fails_only_its_run(string fault, string reason)
    {
        CampaignRequest study = Study.Of("{}", Procedure($"'fault': '{fault}'"), runs: 8);
        StatisticRegistry programs = new StatisticRegistry().AddProgram("unruly", Unruly, fault == "hang" ? 2 : 60);
        var campaign = new Campaign(study, programs);
        int[] seeds = [.. Enumerable.Range(1, 8).Select(run => ProgramPart.SeedOf(campaign.Regenerate(1, run).Request.Seed, 0))];

        CampaignCell cell = study.Run(statistics: programs).Cells[0];

        Assert.Equal(seeds.Count(seed => seed % 5 == 0), cell.Failed);
        Assert.Matches(reason, Assert.Single(cell.Failures).Message);
        Assert.Equal(
            seeds.Where(seed => seed % 5 != 0).Average(seed => seed / Math.Pow(2, 31)),
            cell.Find("estimate", "mean").Value!.Value,
            1e-12
        );
    }

    [Fact]
    public void Failures_have_the_same_bytes_on_any_number_of_threads()
    {
        const string Model =
            "{ 'generator': 'unruly', 'parameters': { 'fault': 'short', 'every': 7 }, 'truth': [{ 'value': 1 }] }";
        CampaignRequest study = Study.Of(Model, Procedure("'fault': 'crash', 'every': 20"), runs: 150);
        StatisticRegistry programs = new StatisticRegistry().AddProgram("unruly", Unruly);

        CampaignResult alone = study.Run(threads: 1, statistics: programs);

        Assert.Equal(2, alone.Cells[0].Failures.Count);
        Assert.Equal(JabJson.Write(alone), JabJson.Write(study.Run(threads: 3, statistics: programs)));
    }

    [Fact]
    public async Task No_child_outlives_a_parent_that_is_killed()
    {
        string marks = Directory.CreateDirectory(_files.PathOf("marks")).FullName;
        string file = _files.Write(
            "study.json",
            Study.Text("{}", Procedure($"'fault': 'hang', 'every': 1, 'folder': '{marks}'"))
        );
        using var jab = new ChildProcess(Jab, ["campaign", file, "--program", $"unruly={Unruly}"]);
        await Eventually.TrueAsync(() => Directory.GetFiles(marks).Length > 0);
        string status = $"/proc/{Path.GetFileName(Directory.GetFiles(marks)[0])}/cmdline";
        Assert.SkipUnless(File.Exists(status), "Processes are watched through /proc.");

        jab.Kill();

        await Eventually.TrueAsync(() => ReadOrEmpty(status).Length == 0);
    }

    [Fact]
    public async Task A_folder_is_not_continued_with_changed_code_and_one_run_can_be_repeated()
    {
        string script = _files.Write("own.py", File.ReadAllText(Path.Combine(Repository.Root, "tests", "inputs", "unruly.py")));
        string file = _files.Write("study.json", Study.Text("{}", Procedure("'fault': 'crash'"), runs: 8));
        string[] command = ["campaign", file, "--program", $"unruly='{Programs.Find("python3")}' '{script}'"];
        var result = (CampaignResult)
            JabJson.ReadResult(await ChildProcess.RunAsync(Jab, [.. command, "--out", _files.PathOf("out"), "--json"]));
        string failed = result.Cells[0].Failures[0].FirstRun.ToString(CultureInfo.InvariantCulture);

        using var repeated = new ChildProcess(
            Jab,
            [.. command, "--cell", "1", "--run", failed, "--save-data", _files.PathOf("run.csv")]
        );
        Assert.Equal(2, await repeated.ExitAsync());
        File.AppendAllText(script, "# changed\n");
        using var resumed = new ChildProcess(Jab, [.. command, "--out", _files.PathOf("out")]);

        Assert.Contains("out of luck", repeated.Errors, StringComparison.Ordinal);
        Assert.Equal(51, File.ReadAllLines(_files.PathOf("run.csv")).Length);
        Assert.Equal(2, await resumed.ExitAsync());
        Assert.Contains("The code of 'unruly' has changed", resumed.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_command_is_parted_at_spaces_and_nothing_in_it_is_expanded()
    {
        string python = Programs.Find("python3");

        Assert.Equal(
            [python, "a b", "$HOME;x", "it's", ""],
            ProgramCommand.Parse($"""'{python}' "a b"  $HOME;x it"'"s ''""", 1).Words
        );
        Assert.All(["", $"{python} 'open", "no-such-program-anywhere"], text =>
            Assert.Throws<JabInputException>(() => ProgramCommand.Parse(text, 1))
        );
    }

    [Fact]
    public async Task In_the_Python_sample_Students_interval_covers_as_it_claims()
    {
        CampaignResult result = await SampleAsync(
            "python-program",
            "--program",
            $"student='{Programs.Find("python3")}' student.py"
        );

        result.Cells[0].Find("interval", "coverage").IsNear(0.95, largestError: 0.004);
    }

    [Fact]
    public async Task In_the_R_sample_our_interval_covers_more_than_tsboots()
    {
        CampaignResult result = await SampleAsync("r-program", "--program", $"expar='{Programs.Find("Rscript")}' expar.R");

        AssertOursCoversMore(result);
    }

    [Fact]
    public async Task In_the_plug_in_sample_our_interval_covers_more_than_Newey_and_Wests()
    {
        string plugin = Programs.Built("ThresholdPlugin", "JabCluster.ThresholdPlugin.dll");

        AssertOursCoversMore(await SampleAsync("ThresholdPlugin", "--plugin", plugin, "--report", _files.PathOf("report.html")));

        string report = File.ReadAllText(_files.PathOf("report.html"));
        Assert.All(["Coverage of every interval", "nominal 0.95", "That is too little in 2 of 2 cells"], text =>
            Assert.Contains(text, report, StringComparison.Ordinal)
        );
    }

    public void Dispose() => _files.Dispose();

    private static string Procedure(string parameters) =>
        $"{{ 'kind': 'procedure', 'procedure': 'unruly', 'parameters': {{ {parameters} }} }}";

    private static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }

    private static async Task<CampaignResult> SampleAsync(string sample, params string[] options) =>
        (CampaignResult)
            JabJson.ReadResult(
                await ChildProcess.RunAsync(
                    Jab,
                    ["campaign", "study.json", "--json", .. options],
                    folder: Path.Combine(Repository.Root, "samples", sample)
                )
            );

    private static void AssertOursCoversMore(CampaignResult result)
    {
        CampaignMeasure shortfall = result.Cells[^1].Find("interval coverage minus ours", "mean");
        result.Cells[^2].Find("calibrated interval", "coverage").IsNear(0.95, expectedError: 0.005);
        Assert.True(shortfall.Value < -4 * shortfall.MonteCarloError, $"{shortfall}");
    }
}
