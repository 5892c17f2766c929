using System.Text;
using System.Text.Json.Nodes;
using Scratch = JabCluster.Tests.Scratch;

namespace JabCluster.Campaigns.Tests;

/// <summary>The real command, in a process of its own.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Models = "{ 'name': 'ρ = ½', 'ar': 0.5 }",
        Quick = "{ 'kind': 'variance' }";

    private static readonly string[] Files = ["result.json", "summary.csv", "tables.md", "tables.tex", "report.html"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task After_kill_and_ctrl_c_the_same_command_ends_with_the_same_bytes()
    {
        string text = Study.Text(Models, "{ 'replicates': 5000, 'blockLength': 2 }", runs: 1200, n: 400);
        string[] command = [_scratch.Write("study.json", text), "--out", "stopped", "--each-run", "--threads", "1", "--json"];
        using ChildProcess whole = Start("study.json", "--out", "whole", "--each-run");
        using (ChildProcess killed = Start(command))
        {
            await Eventually.TrueAsync(() =>
                new FileInfo(_scratch.PathOf("stopped/runs.csv")) is { Exists: true, Length: > 1000 }
            );
            killed.Kill();
            await killed.ExitAsync();
        }

        // As if the kill had come in the middle of a row.
        File.AppendAllText(_scratch.PathOf("stopped/runs.csv"), "1,half a ro");
        using (ChildProcess interrupted = Start(command))
        {
            await interrupted.LineAsync("continuing from");
            await interrupted.SignalAsync("INT");
            Assert.Equal(130, await interrupted.ExitAsync());
            long kept = ((CampaignResult)JabJson.ReadResult(interrupted.Output)).Cells[0].Runs;
            Assert.Contains($"interrupted after {kept:N0} of 1,200 runs", interrupted.Errors, StringComparison.Ordinal);
            Assert.False(File.Exists(_scratch.PathOf("stopped/result.json")));
        }

        _scratch.Write("changed.json", text.Replace("0.5", "0.6", StringComparison.Ordinal));
        await RefusedAsync("different campaign", ["changed.json", .. command[1..]]);
        await SucceedsAsync(command);
        Assert.Equal(0, await whole.ExitAsync());
        Assert.All([.. Files, "runs.csv"], name =>
            Assert.Equal(
                File.ReadAllBytes(_scratch.PathOf($"whole/{name}")),
                File.ReadAllBytes(_scratch.PathOf($"stopped/{name}"))
            )
        );
        Assert.Equal(
            1200,
            File.ReadLines(_scratch.PathOf("stopped/runs.csv"))
                .Count(line => line.Contains(",estimate,", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_folder_takes_a_new_display_but_loses_nothing_to_a_mistake()
    {
        _scratch.Write("study.json", Study.Text(Models, Quick));
        _scratch.Write("taken/summary.csv", "mine");
        await RefusedAsync("would be replaced", "study.json", "--out", "taken");
        Assert.Equal("mine", File.ReadAllText(_scratch.PathOf("taken/summary.csv")));

        await SucceedsAsync("study.json", "--out", "done");
        _scratch.Write(
            "study.json",
            "// Only the bias.\n" + Study.Text(Models, Quick, more: "'name': 'Bias', 'show': { 'measures': 'bias' }")
        );
        Assert.DoesNotContain("mse", await SucceedsAsync("study.json", "--out", "done"), StringComparison.Ordinal);
        await RefusedAsync("begun without --each-run", "study.json", "--out", "done", "--each-run");
        using (File.Open(_scratch.PathOf("done/.lock"), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            await RefusedAsync("another jab campaign is running", "study.json", "--out", "done");
        }

        File.WriteAllBytes(
            _scratch.PathOf("done/checkpoint.bin"),
            File.ReadAllBytes(_scratch.PathOf("done/checkpoint.bin"))[..^40]
        );
        await RefusedAsync("damaged", "study.json", "--out", "done");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public async Task A_dry_run_reads_any_unicode_file_and_runs_nothing(string encoding)
    {
        File.WriteAllText(
            _scratch.PathOf("study.json"),
            "// Windows\r\n" + Study.Text(Models, Quick, runs: 1_000_000_000),
            Encoding.GetEncoding(encoding)
        );
        JsonNode plan = JsonNode.Parse(await SucceedsAsync("study.json", "--dry-run", "--json", "--out", "never"))!;
        Assert.Equal("ρ = ½", (string?)plan["cells"]![0]!["model"]);
        Assert.InRange((double)plan["estimatedSeconds"]!, 1e3, 1e6);
        Assert.False(Directory.Exists(_scratch.PathOf("never")));
    }

    [Fact]
    public async Task A_file_in_a_legacy_code_page_is_refused_not_misread()
    {
        File.WriteAllText(_scratch.PathOf("study.json"), Study.Text("{ 'name': 'Künsch' }", Quick), Encoding.Latin1);
        await RefusedAsync("Save it as UTF-8", "study.json");
    }

    [Fact]
    public async Task One_run_is_saved_with_the_command_that_repeats_it()
    {
        _scratch.Write("study.json", Study.Text(Models, "{ 'statistic': 'sd', 'replicates': 500 }"));
        using ChildProcess one = Start("study.json", "--cell", "1", "--run", "17", "--save-data", "run.csv", "--json");
        Assert.Equal(0, await one.ExitAsync());
        string again = await ChildProcess.RunAsync(
            Programs.Built("Cli", "jab"),
            [.. one.Errors.Split("is: jab ")[1].Split(' '), "--json"],
            folder: _scratch.Folder
        );
        Assert.Equal(WithoutTimes(one.Output), WithoutTimes(again));
    }

    [Fact]
    public async Task A_cluster_gives_the_same_bytes_and_serves_the_report()
    {
        string text = Study.Text(
            $"{Models}, {{ 'transform': 'x^2' }}",
            "{ 'shape': true, 'grid': { 'replicates': [100, 200], 'blockLength': [2] } }",
            runs: 250,
            more: "'truthSeries': 8"
        );
        _scratch.Write("study.json", text);
        using SiloProcess silo = await SiloProcess.StartAsync(
            SiloProcess.Program,
            new Dictionary<string, string>(),
            arguments: ["--data", _scratch.PathOf("silo")]
        );
        string output = await SucceedsAsync("study.json", "--cluster", silo.Url.ToString(), "--json", "--out", "remote");
        string expected = JabJson.Write(CampaignRequest.Parse(text).Run());
        Assert.Equal(expected, WithoutTimes(output));
        Assert.Equal(expected + "\n", File.ReadAllText(_scratch.PathOf("remote/result.json")));

        string id = JabJson.ReadResult(output).Execution!.JobId!;
        await ChildProcess.RunAsync(
            Programs.Built("Cli", "jab"),
            ["jobs", "result", id, "--cluster", silo.Url.ToString(), "--latex", "tables.tex"],
            folder: _scratch.Folder
        );
        Assert.Equal(File.ReadAllText(_scratch.PathOf("remote/tables.tex")), File.ReadAllText(_scratch.PathOf("tables.tex")));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains(
            "studentized interval: coverage",
            await http.GetStringAsync(new Uri(silo.Url, $"/v1/jobs/{id}/report"), TestContext.Current.CancellationToken),
            StringComparison.Ordinal
        );
    }

    private static string WithoutTimes(string json) => JabJson.Write(JabJson.ReadResult(json) with { Execution = null });

    private ChildProcess Start(params string[] arguments) =>
        new(Programs.Built("Cli", "jab"), ["campaign", .. arguments], folder: _scratch.Folder);

    private Task<string> SucceedsAsync(params string[] arguments) =>
        ChildProcess.RunAsync(Programs.Built("Cli", "jab"), ["campaign", .. arguments], folder: _scratch.Folder);

    private async Task RefusedAsync(string expected, params string[] arguments)
    {
        using ChildProcess refused = Start(arguments);
        Assert.Equal(2, await refused.ExitAsync());
        Assert.Contains(expected, refused.Errors, StringComparison.Ordinal);
    }
}
