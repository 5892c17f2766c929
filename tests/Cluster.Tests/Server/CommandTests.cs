using System.Text.Json;

namespace JabCluster.Cluster.Tests;

/// <summary>The jab command against a server that has API keys.</summary>
public sealed class CommandTests(KeyedServer server) : IClassFixture<KeyedServer>
{
    private static readonly string Program = Programs.Built("Cli", "jab");
    private static readonly string[] Run = ["run", Repository.DataFile("sunspots.csv"), "--replicates", "4000"];

    private Dictionary<string, string> Environment =>
        new() { ["JAB_API_KEY"] = server.ApiKey, ["JAB_CLUSTER"] = $"{server.Url}" };

    [Fact]
    public async Task A_run_on_a_server_prints_and_reports_what_a_run_in_the_process_does()
    {
        string here = await JabAsync([.. Run, "--json"]);
        string there = await JabAsync([
            .. Run,
            "--json",
            "--cluster",
            $"{server.Url}",
            "--report",
            server.Scratch.PathOf("now.html"),
        ]);
        string id = JabJson.ReadResult(there).Execution!.JobId!;
        string later = await JabAsync(["jobs", "result", id, "--json", "--report", server.Scratch.PathOf("later.html")]);

        Assert.Equal(
            here[..here.IndexOf("\"execution\"", StringComparison.Ordinal)],
            there[..there.IndexOf("\"execution\"", StringComparison.Ordinal)]
        );
        Assert.Equal(there, later);
        int[] charts =
        [
            .. ((string[])["now.html", "later.html"]).Select(name =>
                File.ReadAllText(server.Scratch.PathOf(name)).Split("<svg").Length - 1
            ),
        ];
        Assert.True(charts[0] >= 3 && charts[0] == charts[1], $"The reports have {charts[0]} and {charts[1]} charts.");
    }

    [Fact]
    public async Task A_detached_job_is_listed_cancelled_and_deleted()
    {
        using IDisposable hold = server.Runner.Hold();
        string id = await JabAsync([.. Run, "--cluster", $"{server.Url}", "--detach", "--label", "Q3 spots"]);

        Assert.Contains("\"file\": \"sunspots.csv\"", await JabAsync(["jobs", "list", "--json", "--limit", "1"]));
        Assert.Matches($"{id} +(queued|running) +run +mean +Q3 spots", await JabAsync(["jobs", "list"]));
        await AssertFailsAsync(1, "is still", ["jobs", "result", id]);
        Assert.Contains("cancelled", await JabAsync(["jobs", "cancel", id]));
        Assert.Contains(
            JsonElement.Parse(await JabAsync(["jobs", "list", "--status", "cancelled", "--json"])).EnumerateArray(),
            job => job.GetProperty("id").GetString() == id
        );
        await JabAsync(["jobs", "delete", id]);
        await AssertFailsAsync(2, "There is no job", ["jobs", "watch", id]);
    }

    [Fact]
    public async Task Ctrl_C_cancels_the_job_of_a_run()
    {
        using IDisposable hold = server.Runner.Hold();
        using var run = new ChildProcess(
            Programs.Find("env"),
            ["--default-signal=INT", Program, .. Run, "--cluster", $"{server.Url}"],
            Environment
        );
        await Eventually.TrueAsync(() => server.Runner.Running > 0);

        await run.SignalAsync("INT");

        Assert.Equal(130, await run.ExitAsync());
        Assert.Equal(JobStatus.Cancelled, (await server.Client.ListAsync().FirstAsync()).Status);
    }

    [Fact]
    public async Task Mistakes_get_one_line_and_the_right_status()
    {
        await AssertFailsAsync(1, "JAB_API_KEY", ["jobs", "list"], key: "");
        await AssertFailsAsync(2, "--level", [.. Run, "--level", "95", "--cluster", $"{server.Url}"]);
        await AssertFailsAsync(2, "--detach needs --cluster", [.. Run, "--detach"]);
        await AssertFailsAsync(2, "needs a URL", [.. Run, "--cluster", server.Url.Authority]);
        await AssertFailsAsync(
            2,
            "folder of its own",
            ["serve", "--urls", "http://127.0.0.1:0", "--data", server.Scratch.PathOf("data")]
        );
        await AssertFailsAsync(
            1,
            "already in use",
            ["serve", "--urls", $"{server.Url}", "--data", server.Scratch.PathOf("other")]
        );
    }

    [Fact]
    public async Task Serve_needs_no_set_up_warns_of_the_opt_out_and_stops_cleanly()
    {
        using var home = new Scratch();
        using SiloProcess served = await SiloProcess.StartAsync(
            Program,
            new Dictionary<string, string> { ["XDG_DATA_HOME"] = home.Folder },
            arguments: ["serve", "--set", "Jab:AllowInsecure=true"]
        );
        using JabClient client = JabClient.OverHttp(served.Url);

        Assert.Equal(Jobs.InProcess(Jobs.Small(), Jobs.Sunspots), Jobs.Bytes(await client.RunAsync(Jobs.Small(), Jobs.Sunspots)));
        await served.Process.SignalAsync("TERM");

        Assert.Equal(0, await served.Process.ExitAsync());
        Assert.Matches("crit: .*INSECURE", served.Process.Output);
        Assert.True(File.Exists(home.PathOf("jab/jobs.db")));
    }

    private Task<string> JabAsync(string[] arguments) => ChildProcess.RunAsync(Program, arguments, Environment);

    private async Task AssertFailsAsync(int status, string message, string[] arguments, string? key = null)
    {
        using var jab = new ChildProcess(
            Program,
            arguments,
            new Dictionary<string, string>(Environment) { ["JAB_API_KEY"] = key ?? server.ApiKey }
        );
        Assert.Equal(status, await jab.ExitAsync());
        Assert.Contains(message, Assert.Single(jab.Errors.Split('\n')));
    }
}
