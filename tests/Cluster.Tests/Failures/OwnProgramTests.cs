using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cluster.Tests;

public sealed class OwnProgramTests : IDisposable
{
    // A program's study has hundreds of shards, so the usual pause before each would add up to minutes.
    private const string ShortPace = "0.03";

    private readonly JabCluster.Tests.Scratch _files = new();

    [Fact]
    public async Task A_programs_study_has_the_same_bytes_after_a_silo_and_a_child_are_killed()
    {
        string command = Command("own.py", "");
        CampaignRequest study = StudyOf(runs: 1500, seconds: 0.004);
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Settings["PACE_SECONDS"] = ShortPace;
        cluster.Settings["Jab__Programs__own"] = command;
        cluster.Settings["Jab__ProgramEnvironment__GIVEN"] = "yes";
        SiloProcess[] silos = await cluster.StartAsync(3);
        using JabClient client = cluster.Connect();
        JobInfo job = await client.SubmitAsync(study, null);
        await client.WatchAsync(job.Id).FirstAsync(now => now.Progress is { Phase: "runs", Done: > 100 });
        await Eventually.TrueAsync(() => Marks().Length >= 3);
        string[] children = Marks();

        using (var child = Process.GetProcessById(int.Parse(Path.GetFileName(children[0]), CultureInfo.InvariantCulture)))
        {
            child.Kill();
        }

        string? coordinator = (await client.GetAsync(job.Id)).Coordinator;
        silos.First(silo => silo.Name == coordinator).Process.Kill();
        await client.EndAsync(job.Id);

        var result = (CampaignResult)await client.GetResultAsync(job.Id);
        Dictionary<string, string> seen = JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(children[^1]))!;
        Assert.Equal(0, result.Cells[0].Failed);
        Assert.Equal("yes", seen["GIVEN"]);
        Assert.DoesNotContain(seen.Keys, name =>
            name.StartsWith("Jab", StringComparison.OrdinalIgnoreCase) || name == "PACE_FILE"
        );
        Assert.All([1, 2], threads =>
            Assert.Equal(Jobs.Bytes(InProcess(StudyOf(runs: 1500, seconds: 0), command, threads)), Jobs.Bytes(result))
        );
    }

    [Fact]
    public async Task A_silo_with_other_code_leaves_the_job_to_the_rest()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Settings["PACE_SECONDS"] = ShortPace;
        cluster.Settings["Jab__Programs__own"] = Command("own.py", "");
        SiloProcess right = (await cluster.StartAsync(1))[0];
        cluster.Settings["Jab__Programs__own"] = Command("other.py", "# changed\n");
        SiloProcess other = (await cluster.StartAsync(1))[0];
        using var client = JabClient.OverHttp(right.Url);
        using var ofOther = JabClient.OverHttp(other.Url);

        JobResult result = await client.RunAsync(StudyOf(runs: 400, seconds: 0.005), null);

        JobRequest recorded = (await client.GetInputAsync(result.Execution!.JobId!)).Request;
        Assert.Equal([right.Name], result.Execution.ShardsBySilo!.Keys);
        Assert.Equal(((CampaignResult)result).Code, recorded.Code);
        Assert.Contains(
            "'own'",
            (await Assert.ThrowsAsync<JabInputException>(() => ofOther.SubmitAsync(recorded, null))).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _files.Dispose();

    private static JobResult InProcess(CampaignRequest study, string command, int threads) =>
        new LocalRunner { Threads = threads }.Run(
            JobPlan.Create(study, null, new StatisticRegistry().AddProgram("own", command)).Start()
        );

    private string[] Marks() => Directory.GetFiles(_files.PathOf("marks"));

    private string Command(string name, string change)
    {
        string script = File.ReadAllText(Path.Combine(Repository.Root, "tests", "inputs", "unruly.py"));
        return $"'{Programs.Find("python3")}' '{_files.Write(name, script + change)}'";
    }

    private CampaignRequest StudyOf(int runs, double seconds)
    {
        string marks = Directory.CreateDirectory(_files.PathOf("marks")).FullName;
        return CampaignRequest.Parse(
            JsonSerializer.Serialize(
                new
                {
                    runs,
                    sizes = 20,
                    models = new { generator = "own", truth = new { value = 1 } },
                    analyses = new
                    {
                        kind = "procedure",
                        procedure = "own",
                        parameters = new { seconds, folder = marks },
                    },
                }
            )
        );
    }
}
