using System.Globalization;

namespace JabCluster.Shipping.Tests;

/// <summary>A silo of 0.1 and one of this release in one cluster.</summary>
[Collection<SharedFirstRelease>]
public sealed class MixedSiloTests(FirstRelease first) : IAsyncLifetime
{
    private const string Older = "older";
    private const string Today = "today";
    private const long LongJobReplicates = 30_000_000;
    private const int Crowd = 7;

    // A silo of 0.1 gives a job up after twenty claims without a checkpoint.
    private const int ClaimsPastItsPatience = 24;

    private const string LaterRequest = """
        delete from jab_checkpoints;
        update jab_jobs set checksum = null, request = replace(request, '"seed"', '"laterOption":1,"seed"')
        """;

    private PostgresServer? _postgres;
    private RedisServer? _redis;
    private string _database = "";

    public async ValueTask InitializeAsync()
    {
        await first.CommandAsync();
        _postgres = await PostgresServer.StartAsync();
        _redis = await RedisServer.StartAsync();
        _database = await _postgres.CreateDatabaseAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _redis?.Dispose();
        await (_postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Todays_silo_helps_with_an_older_coordinators_job_and_then_takes_it_over()
    {
        RunRequest request = Answers.TinyRequest(LongJobReplicates);
        using SiloProcess older = await first.ServeAsync(Settings(Older));
        using var before = JabClient.OverHttp(older.Url);

        // Jobs share the silos equally, so endless ones make this one last until the takeover, and cost nothing after it.
        string[] crowd = await Task.WhenAll(Enumerable.Range(0, Crowd).Select(_ => SubmitEndlessAsync(before)));
        string id = (await before.SubmitAsync(request, Answers.Tiny)).Id;
        await Eventually.TrueAsync(async () => (await before.GetAsync(id)).Coordinator == Older);

        using SiloProcess today = await SiloProcess.StartAsync(SiloProcess.Program, Settings(Today));
        await AwaitContributionAsync(id, Today);
        Assert.Equal($"{Older}|running", await QueryAsync($"select owner_name, status from jab_jobs where id = '{id}'"));
        await StopAsync(older);

        using var after = JabClient.OverHttp(today.Url);
        Assert.False((await after.GetAsync(id)).IsFinished);
        await Task.WhenAll(crowd.Select(other => after.CancelAsync(other)));
        JobResult result = await ResultAsync(today, id);
        Assert.Equal([Older, Today], result.Execution!.ShardsBySilo!.Keys);
        Assert.Equal(Answers.Bytes(Answers.AsFirstPlanned(request, Answers.Tiny)), Answers.Bytes(result));
    }

    [Fact]
    public async Task An_older_silo_leaves_todays_job_alone_however_long_it_must_wait()
    {
        RunRequest request = Answers.TinyRequest(LongJobReplicates);
        using SiloProcess today = await SiloProcess.StartAsync(SiloProcess.Program, Settings(Today));
        using var before = JabClient.OverHttp(today.Url);
        string endless = await SubmitEndlessAsync(before);
        await AwaitContributionAsync(endless, Today);
        using SiloProcess older = await first.ServeAsync(Settings(Older));

        // What today's silo accepts gets today's whole answer, wherever its coordinator is first placed.
        for (int seed = 0; seed < 6; seed++)
        {
            Assert.NotNull(
                ((RunResult)await before.RunAsync(Answers.TinyRequest(1000) with { Seed = seed }, Answers.Tiny))
                    .Estimates[0]
                    .Calibrated
            );
        }

        // Jobs of its own go on beside it, whichever silo coordinates them.
        using var throughOlder = JabClient.OverHttp(older.Url);
        RunRequest small = Answers.TinyRequest(20_000) with { Targets = ["cdf:0"], Intervals = [IntervalMethod.Normal] };
        Answers.AssertSameNumbers(Answers.InProcess(small, Answers.Tiny), await throughOlder.RunAsync(small, Answers.Tiny));
        Assert.DoesNotContain(Older, await ContributionsAsync(endless), StringComparison.Ordinal);
        Assert.Equal(JobStatus.Cancelled, (await before.CancelAsync(endless)).Status);

        // Its request is one that the older silo could read, and its data are not.
        string chained = (await before.SubmitAsync(Answers.TinyRequest(10_000_000_000), Answers.Chains)).Id;

        // The job that must end comes last, so it need only last until its first checkpoint.
        string id = (await before.SubmitAsync(request, Answers.Tiny)).Id;
        await AwaitContributionAsync(id, Today);
        await StopAsync(today);
        await Task.WhenAll(
            AssertPassedOverAsync(throughOlder, id, claims: 3),
            AssertPassedOverAsync(throughOlder, chained, claims: 3)
        );
        Assert.DoesNotContain(Older, await ContributionsAsync(chained), StringComparison.Ordinal);
        await throughOlder.CancelAsync(chained);

        using SiloProcess again = await SiloProcess.StartAsync(SiloProcess.Program, Settings(Today));
        JobResult result = await ResultAsync(again, id);
        Assert.Equal([Today], result.Execution!.ShardsBySilo!.Keys);
        Assert.Equal(Answers.Bytes(Answers.InProcess(request, Answers.Tiny)), Answers.Bytes(result));
    }

    [Fact]
    public async Task Neither_fails_a_job_whose_request_only_a_later_release_can_read()
    {
        string id;
        using (SiloProcess writer = await SiloProcess.StartAsync(SiloProcess.Program, Settings(Today)))
        {
            using var client = JabClient.OverHttp(writer.Url);
            id = (await client.SubmitAsync(Answers.TinyRequest(LongJobReplicates), Answers.Tiny)).Id;
            await StopAsync(writer);
        }

        await QueryAsync(LaterRequest);
        using (SiloProcess older = await first.ServeAsync(Settings(Older)))
        {
            using var client = JabClient.OverHttp(older.Url);
            await AssertPassedOverAsync(client, id, ClaimsPastItsPatience);
            await StopAsync(older);
        }

        using SiloProcess today = await SiloProcess.StartAsync(SiloProcess.Program, Settings(Today));
        using var throughToday = JabClient.OverHttp(today.Url);
        await AssertPassedOverAsync(throughToday, id, ClaimsPastItsPatience);

        // As if a silo that knows the option had come.
        await QueryAsync("""update jab_jobs set checksum = null, request = replace(request, '"laterOption":1,', '')""");
        Answers.AssertExactForTiny(await ResultAsync(today, id));
    }

    private static async Task<string> SubmitEndlessAsync(JabClient client) =>
        (await client.SubmitAsync(Answers.TinyRequest(100_000_000_000), Answers.Tiny)).Id;

    private static async Task StopAsync(SiloProcess silo)
    {
        await silo.Process.SignalAsync("TERM");
        Assert.Equal(0, await silo.Process.ExitAsync());
    }

    private static async Task<JobResult> ResultAsync(SiloProcess silo, string id)
    {
        using var client = JabClient.OverHttp(silo.Url);
        await client.WatchAsync(id).LastAsync().AsTask().WaitAsync(Eventually.Limit);
        return await client.GetResultAsync(id);
    }

    /// <summary>The job is claimed and put back so many times, and does not end.</summary>
    private async Task AssertPassedOverAsync(JabClient client, string id, int claims)
    {
        async Task<long> EpochAsync() =>
            long.Parse(await QueryAsync($"select epoch from jab_jobs where id = '{id}'"), CultureInfo.InvariantCulture);

        long start = await EpochAsync();
        await Eventually.TrueAsync(async () =>
        {
            JobInfo job = await client.GetAsync(id);
            Assert.False(job.IsFinished, $"{job.Status}: {job.Error?.Message}");
            return await EpochAsync() >= start + claims;
        });
    }

    private Task AwaitContributionAsync(string id, string silo) =>
        Eventually.TrueAsync(async () => (await ContributionsAsync(id)).Contains(silo, StringComparison.Ordinal));

    private Task<string> ContributionsAsync(string id) =>
        QueryAsync($"select contributions from jab_checkpoints where job_id = '{id}'");

    private Task<string> QueryAsync(string sql) => _postgres!.QueryAsync(_database, sql);

    private Dictionary<string, string> Settings(string name) =>
        new()
        {
            ["Jab__Postgres"] = _postgres!.ConnectionString(_database),
            ["Jab__Redis"] = _redis!.ConnectionString,
            ["Jab__Cluster__SiloName"] = name,
            ["Jab__Threads"] = "1",
            ["Jab__CheckpointSeconds"] = "0.25",
        };
}
