using System.Globalization;
using System.Text.RegularExpressions;
using JabCluster.CustomSilo;

namespace JabCluster.Cluster.Tests;

/// <summary>The examples of the manual, and the samples, as a reader would run them.</summary>
public sealed class ManualTests(KeyedServer server) : IClassFixture<KeyedServer>
{
    private static readonly double[] Rain = [3.1, 2.7, 3.9, 4.4, 3.6, 2.2, 1.9, 2.8, 3.3, 4.1, 4.8, 3.7, 2.9, 2.4, 3.0, 3.5];

    private Dictionary<string, string> Variables =>
        new()
        {
            ["JAB_API_KEY"] = server.ApiKey,
            ["JAB_CLUSTER"] = server.Url.GetLeftPart(UriPartial.Authority),
            ["PATH"] =
                Path.GetDirectoryName(Programs.Built("Cli", "jab"))
                + Path.PathSeparator
                + Environment.GetEnvironmentVariable("PATH"),
        };

    [Fact]
    public async Task The_curl_and_Python_examples_get_the_answer_of_a_run_in_the_process()
    {
        Programs.Find("curl");
        string expected = Jobs.InProcess(
            new RunRequest { BlockLength = BlockLength.Parse("2"), Replicates = 20_000 },
            DataSet.Of(Rain, "rain")
        );
        CalibratedInterval interval = ((RunResult)JabJson.ReadResult(expected)).Estimates[0].Calibrated!;

        string fromCurl = await Manual.RunShellAsync("http.md", "curl", Variables);
        string fromPython = await ChildProcess.RunAsync(
            Programs.Find("python3"),
            ["-c", Assert.Single(Manual.Blocks("http.md", "python"))],
            Variables
        );

        Assert.Equal(expected, Jobs.Bytes(JabJson.ReadResult(fromCurl)));
        Assert.Equal(
            [interval.Lower, interval.Upper],
            fromPython.Split(' ').Select(end => (double?)double.Parse(end, CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public async Task The_commands_of_the_cluster_page_run() =>
        Assert.Contains("is deleted", await Manual.RunShellAsync("cluster.md", "jab jobs watch", Variables, Repository.Root));

    [Fact]
    public async Task The_SDK_examples_run()
    {
        (Uri address, string apiKey, double[] series) = (server.Url, server.ApiKey, Rain);

        using JabClient jab = JabClient.OverHttp(address, apiKey);
        var result = (RunResult)await jab.RunAsync(new RunRequest { Replicates = 20_000 }, DataSet.Of(series));
        CalibratedInterval interval = result.Estimates[0].Calibrated!;

        DataSet chains = DataSet.OfChains([series[..8], series[8..]]);
        var pooled = (RunResult)await jab.RunAsync(new RunRequest { BurnIn = 1, Replicates = 2_000 }, chains);
        Console.WriteLine($"{pooled.Chains} chains, R-hat {pooled.Estimates[0].RHat}");

        JobInfo job = await jab.SubmitAsync(
            new RunRequest { Replicates = 20_000 },
            DataSet.Of(series),
            idempotencyKey: "rainfall-2026"
        );
        await foreach (JobInfo change in jab.WatchAsync(job.Id))
        {
            Console.WriteLine($"{change.Status} {change.Progress?.Done} of {change.Progress?.Total}");
        }

        JobResult later = await jab.GetResultAsync(job.Id);

        Assert.InRange(series.Average(), interval.Lower!.Value, interval.Upper!.Value);
        Assert.Equal(Jobs.Bytes(result), Jobs.Bytes(later));
        Assert.Equal((2, 14), (pooled.Chains, pooled.N));
    }

    [Fact]
    public void Every_snippet_of_the_SDK_page_is_code_that_the_tests_run()
    {
        static string Squeezed(string code) => Regex.Replace(code, @"\s+", " ").Trim();
        string[] files =
        [
            "tests/Cluster.Tests/Server/ManualTests.cs",
            "samples/IntervalService/Program.cs",
            "samples/CustomSilo/Program.cs",
        ];
        string code = Squeezed(string.Concat(files.Select(file => File.ReadAllText(Path.Combine(Repository.Root, file)))));
        string[] snippets = Manual.Blocks("sdk.md", "csharp");

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(Squeezed(snippet), code));
    }

    [Fact]
    public async Task A_silo_runs_a_statistic_that_its_host_registered_and_another_silo_refuses_it()
    {
        var request = new RunRequest
        {
            Statistic = "downside-deviation",
            Replicates = 2000,
            Jab = JabMethod.Off,
        };
        double[] returns = [.. Rain.Select(value => value - 3.3)];
        using var folder = new Scratch();
        using SiloProcess custom = await SiloProcess.StartAsync(
            Programs.Built("CustomSilo", "JabCluster.CustomSilo"),
            new Dictionary<string, string> { ["Jab__Data"] = folder.Folder }
        );
        using JabClient client = JabClient.OverHttp(custom.Url);

        var result = (RunResult)await client.RunAsync(request, DataSet.Of(returns));

        Assert.Equal(
            Math.Sqrt(returns.Where(value => value < 0).Sum(value => value * value) / returns.Length),
            result.Estimates[0].Value,
            1e-12
        );
        Assert.Equal(
            Jobs.InProcess(request, DataSet.Of(returns), new StatisticRegistry().Add(request.Statistic, new DownsideDeviation())),
            Jobs.Bytes(result)
        );
        await Assert.ThrowsAsync<JabInputException>(() => server.Client.SubmitAsync(request, DataSet.Of(returns)));
    }

    [Fact]
    public async Task The_script_starts_three_silos_and_leaves_nothing_behind()
    {
        Array.ForEach(["initdb", "redis-server", "curl"], program => Programs.Find(program));
        int port = Loopback.FreePort(count: 4);
        using var script = new ChildProcess(
            Path.Combine(Repository.Root, "scripts", "three-silos.sh"),
            [$"{port}"],
            new Dictionary<string, string> { ["SILO"] = SiloProcess.Program }
        );
        string folder = Regex.Match(await script.LineAsync("The cluster is up"), @"/tmp/jab-cluster\.\w+").Value;
        using JabClient client = JabClient.OverHttp(new Uri($"http://127.0.0.1:{port + 2}"));

        await Eventually.TrueAsync(async () => (await client.ListSilosAsync()).Count(silo => silo.Status == "active") == 3);
        Assert.Equal(Jobs.InProcess(Jobs.Small(), Jobs.Sunspots), Jobs.Bytes(await client.RunAsync(Jobs.Small(), Jobs.Sunspots)));
        Assert.True(Directory.Exists(folder));
        await script.SignalAsync("TERM");

        Assert.Equal(0, await script.ExitAsync());
        Assert.False(Directory.Exists(folder));
    }
}
