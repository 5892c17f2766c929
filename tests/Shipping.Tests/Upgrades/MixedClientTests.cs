using System.Text.Json.Nodes;
using Dapper;
using Microsoft.Data.Sqlite;

namespace JabCluster.Shipping.Tests;

/// <summary>Clients and servers of different releases, as real programs.</summary>
[Collection<SharedFirstRelease>]
public sealed class MixedClientTests(FirstRelease first) : IDisposable
{
    private static readonly string Nile = Path.Combine(Repository.Root, "data", "nile.csv");

    private readonly Scratch _scratch = new();

    private Dictionary<string, string> Settings => new() { ["Jab__Data"] = _scratch.Folder, ["Jab__Threads"] = "1" };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_command_gets_the_whole_answers_of_the_other_releases_server(bool clientIsOlder)
    {
        string ofServer = clientIsOlder ? FixtureSet.Command : await first.CommandAsync();
        string jab = clientIsOlder ? await first.CommandAsync() : FixtureSet.Command;
        using SiloProcess server = clientIsOlder ? await ServeTodayAsync() : await first.ServeAsync(Settings);
        string campaign = _scratch.Write(
            "study.json",
            """{ "runs": 20, "sizes": [50], "models": [{ "ar": [0.5] }], "analyses": [{ "replicates": 200 }] }"""
        );
        string[][] jobs =
        [
            ["run", Nile, "--replicates", "20000"],
            ["variance", Nile, "--method", "all", "--replicates", "2000"],
            ["block-length", Nile],
            ["campaign", campaign],
        ];

        foreach (string[] job in jobs)
        {
            string here = await ChildProcess.RunAsync(ofServer, [.. job, "--json"]);
            string there = await ChildProcess.RunAsync(jab, [.. job, "--json", "--cluster", $"{server.Url}"]);
            Assert.Equal(
                FirstReleaseView.Of(Answers.Bytes(JabJson.ReadResult(here))),
                FirstReleaseView.Of(Answers.Bytes(JabJson.ReadResult(there)))
            );
        }

        JsonArray listed = JsonNode.Parse(await JobsAsync(jab, server, "list", "--json"))!.AsArray();
        Assert.Equal(jobs.Select(job => job[0]).Reverse(), listed.Select(job => (string?)job!["kind"]));

        // A report needs the stored request too.
        await JobsAsync(jab, server, "result", (string)listed[^1]!["id"]!, "--report", _scratch.PathOf("report.html"));
        Assert.Contains(
            "--replicates 20000",
            await File.ReadAllTextAsync(_scratch.PathOf("report.html")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_command_reads_what_a_later_release_stored(bool clientIsOlder)
    {
        string jab = clientIsOlder ? await first.CommandAsync() : FixtureSet.Command;
        using SiloProcess server = await ServeTodayAsync();
        using var client = JabClient.OverHttp(server.Url);
        JobResult run = await client.RunAsync(Answers.TinyRequest(20_000), Answers.Tiny);
        string ofNewMethod = run.Execution!.JobId!;
        string ofNewKind = (await client.RunAsync(new BlockLengthRequest(), Answers.Tiny)).Execution!.JobId!;
        string later = JabJson.Write(run).Replace("\"coupled\"", "\"later-method\"", StringComparison.Ordinal);
        await using (SqliteConnection store = FixtureSet.Open(_scratch.Folder))
        {
            // One transaction, so that the server does not give the rows checksums half way.
            await store.ExecuteAsync(
                """
                begin immediate;
                update jab_results set result = @later where job_id = @ofNewMethod;
                update jab_jobs set request = replace(request, '"coupled"', '"later-method"') where id = @ofNewMethod;
                update jab_results set result = '{ "kind": "later-kind" }' where job_id = @ofNewKind;
                update jab_jobs set kind = 'later-kind', request = '{ "kind": "later-kind" }' where id = @ofNewKind;
                update jab_results set packed = null, checksum = null;
                update jab_jobs set checksum = null;
                commit;
                """,
                new
                {
                    ofNewMethod,
                    ofNewKind,
                    later,
                }
            );
        }

        Assert.Contains("later-kind", await JobsAsync(jab, server, "list"), StringComparison.Ordinal);

        var read = (RunResult)JabJson.ReadResult(await JobsAsync(jab, server, "result", ofNewMethod, "--json"));
        Assert.Equal(((RunResult)run).Estimates[0].Targets[0].Jab!.Variance, read.Estimates[0].Targets[0].Jab!.Variance);
        Assert.Contains(
            "later-method",
            read.Warnings.Single(warning => warning.Code == "older-client").Message,
            StringComparison.Ordinal
        );

        using var refused = new ChildProcess(jab, ["jobs", "result", ofNewKind, "--cluster", $"{server.Url}"]);
        Assert.Equal(2, await refused.ExitAsync());
        Assert.Contains("'later-kind' job, which this client is too old to read", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_first_command_reads_results_of_schemes_and_data_that_it_lacks()
    {
        using SiloProcess server = await ServeTodayAsync();
        using var client = JabClient.OverHttp(server.Url);
        JobResult run = await client.RunAsync(
            new RunRequest
            {
                Scheme = Scheme.Sieve,
                Replicates = 1000,
                Null = 0,
            },
            Answers.Tiny
        );

        string printed = await JobsAsync(await first.CommandAsync(), server, "result", run.Execution!.JobId!);

        Assert.Matches(@"scheme\s+is\s+'sieve'", printed);

        var wild = (RunResult)
            await client.RunAsync(
                new RunRequest
                {
                    Statistic = "trend",
                    Scheme = Scheme.Wild,
                    BurnIn = 10,
                    Replicates = 1000,
                },
                Answers.Chains
            );
        string id = wild.Execution!.JobId!;
        var read = (RunResult)JabJson.ReadResult(await JobsAsync(await first.CommandAsync(), server, "result", id, "--json"));

        Assert.Equal(wild.Estimates[0].StandardError, read.Estimates[0].StandardError);
        Assert.Contains(read.Warnings, warning => warning.Message.Contains("scheme is 'wild'", StringComparison.Ordinal));
        Assert.Contains(id, await JobsAsync(await first.CommandAsync(), server, "list"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_first_server_refuses_chains_and_new_options_and_its_keys_outlive_the_upgrade()
    {
        RunRequest request = Answers.TinyRequest(1000);
        string id;
        using (SiloProcess earlier = await first.ServeAsync(Settings))
        {
            using var before = JabClient.OverHttp(earlier.Url);
            id = (await before.SubmitAsync(request, Answers.Tiny, "key")).Id;

            async Task<string> RefusalAsync(RunRequest later, DataSet data) =>
                (await Assert.ThrowsAsync<JabInputException>(() => before.SubmitAsync(later, data))).Message;
            Assert.Contains("Upgrade the server", await RefusalAsync(request, Answers.Chains), StringComparison.Ordinal);
            Assert.Contains("burnIn", await RefusalAsync(request with { BurnIn = 2 }, Answers.Tiny), StringComparison.Ordinal);
            Assert.Contains("period", await RefusalAsync(request with { Period = 2 }, Answers.Tiny), StringComparison.Ordinal);
        }

        using SiloProcess server = await ServeTodayAsync();
        using var client = JabClient.OverHttp(server.Url);

        Assert.Equal(id, (await client.SubmitAsync(request, Answers.Tiny, "key")).Id);
        await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(request with { Seed = 2 }, Answers.Tiny, "key"));
    }

    public void Dispose() => _scratch.Dispose();

    private static Task<string> JobsAsync(string jab, SiloProcess server, params string[] arguments) =>
        ChildProcess.RunAsync(jab, ["jobs", .. arguments, "--cluster", $"{server.Url}"]);

    private Task<SiloProcess> ServeTodayAsync() => SiloProcess.StartAsync(SiloProcess.Program, Settings);
}
