using System.Net;

namespace JabCluster.Cluster.Tests;

/// <summary>Damage done to the store of a real server is never an answer.</summary>
public sealed class DamageTests
{
    [Theory]
    [InlineData("set_byte(state, length(state) - 9, get_byte(state, length(state) - 9) # 16)", "checksum")]
    [InlineData("set_byte(state, 1, 4)", "null")]
    [InlineData("substring(state for length(state) / 2)", "null")]
    public async Task A_damaged_checkpoint_starts_again(string state, string checksum)
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        SiloProcess first = (await cluster.StartAsync(1))[0];
        using JabClient client = cluster.Connect();
        string id = (await client.SubmitAsync(Jobs.Full, Jobs.Sunspots)).Id;
        await Eventually.TrueAsync(async () =>
            await QueryAsync(cluster, "select count(*) from jab_checkpoints where contributions <> '{}'") == "1"
        );
        await first.Process.SignalAsync("TERM");
        await first.Process.ExitAsync();

        await QueryAsync(cluster, $"update jab_checkpoints set state = {state}, checksum = {checksum}");
        cluster.StopPacing();
        await cluster.StartAsync(1);

        await client.EndAsync(id);
        JobResult result = await client.GetResultAsync(id);
        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(result));
        Assert.Equal(["silo-1"], result.Execution!.ShardsBySilo!.Keys);
        Assert.Single(cluster.Logged(LogEvents.Damaged, id));
    }

    [Fact]
    public async Task A_damaged_result_is_refused_and_damaged_data_are_replaced_when_they_are_sent_again()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.StopPacing();
        await cluster.StartAsync(1);
        using JabClient client = cluster.Connect();
        string id = (await client.EndAsync((await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "key")).Id)).Id;
        const string DamageData = "update jab_data_sets set content = set_byte(content, 99, get_byte(content, 99) # 1)";

        await QueryAsync(
            cluster,
            $"update jab_results set packed = set_byte(packed, 99, get_byte(packed, 99) # 1); {DamageData}"
        );
        await AssertDamagedAsync(() => client.GetResultAsync(id));
        await AssertDamagedAsync(() => client.GetInputAsync(id));

        await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "key");
        Assert.Equal(Jobs.Sunspots.Rows, (await client.GetInputAsync(id)).Data!.Rows);

        await QueryAsync(cluster, DamageData);
        Assert.Equal(
            Jobs.InProcess(Jobs.Small(2), Jobs.Sunspots),
            Jobs.Bytes(await client.RunAsync(Jobs.Small(2), Jobs.Sunspots))
        );
        Assert.Equal(Jobs.Sunspots.Rows, (await client.GetInputAsync(id)).Data!.Rows);

        // The advice works.
        await client.DeleteAsync(id);
        JobInfo again = await client.EndAsync((await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "key")).Id);
        Assert.Equal(Jobs.InProcess(Jobs.Small(), Jobs.Sunspots), Jobs.Bytes(await client.GetResultAsync(again.Id)));

        // A job whose seed has changed in the store is not run with it.
        await QueryAsync(
            cluster,
            $"""
            update jab_jobs set request = replace(request, '"seed":1', '"seed":3'), status = 'queued', finished_at = null
            where id = '{again.Id}'
            """
        );
        Assert.Contains("request is damaged", (await client.EndAsync(again.Id)).Error!.Message);
    }

    [Fact]
    public async Task A_full_disk_shows_in_readiness_the_log_and_the_answer_and_deleting_jobs_mends_it()
    {
        using var scratch = new Scratch();
        const string OnSmallDisk = """mount -t tmpfs -o size=24m jab "$Jab__Data" && exec "$0" """;
        using SiloProcess silo = await SiloProcess.StartAsync(
            Programs.Find("unshare"),
            new Dictionary<string, string> { ["Jab__Data"] = scratch.Folder, ["Jab__Threads"] = "1" },
            arguments: ["--user", "--map-root-user", "--mount", "sh", "-c", OnSmallDisk, SiloProcess.Program]
        );
        using var client = JabClient.OverHttp(silo.Url);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = silo.Url };
        var random = new Random(1);
        Task<JobResult> RunAsync() =>
            client.RunAsync(
                new VarianceRequest { BlockLength = 5 },
                DataSet.Of(Enumerable.Range(0, 30_000).Select(_ => random.NextDouble()).ToArray())
            );
        async Task<HttpStatusCode> ReadinessAsync() =>
            (await http.GetAsync(new Uri("health/ready", UriKind.Relative))).StatusCode;

        JabClusterException refusal = await Assert.ThrowsAsync<JabClusterException>(async () =>
        {
            for (int job = 0; job < 200; job++)
            {
                await RunAsync();
            }
        });

        Assert.Equal("store-unusable", refusal.Error.Reason);
        Assert.Contains("store is full", refusal.Message);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await ReadinessAsync());
        await silo.Process.LineAsync("store is full");
        List<JobInfo> done = await client.ListAsync(JobStatus.Succeeded).ToListAsync();
        Assert.NotNull(await client.GetResultAsync(done[0].Id));

        foreach (JobInfo job in done)
        {
            await client.DeleteAsync(job.Id);
        }

        await Eventually.TrueAsync(async () => await ReadinessAsync() == HttpStatusCode.OK);
        Assert.NotNull(await RunAsync());
    }

    [Fact]
    public async Task A_store_that_has_lost_a_table_shows_in_readiness_the_log_and_the_answer()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        SiloProcess silo = (await cluster.StartAsync(1))[0];
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        await QueryAsync(cluster, "drop table jab_checkpoints");

        using var body = new StringContent("""{"data": [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]}""");
        using HttpResponseMessage refusal = await http.PostAsync(new Uri(silo.Url, "v1/jobs"), body);
        Assert.Equal(HttpStatusCode.InsufficientStorage, refusal.StatusCode);
        using HttpResponseMessage ready = await http.GetAsync(new Uri(silo.Url, "health/ready"));
        Assert.Contains("store is damaged", await ready.Content.ReadAsStringAsync());
        await silo.Process.LineAsync("jab_checkpoints");
    }

    private static async Task AssertDamagedAsync(Func<Task> read) =>
        Assert.Contains("damaged", (await Assert.ThrowsAsync<JabClusterException>(read)).Message);

    private static async Task<string> QueryAsync(ProcessCluster cluster, string sql) =>
        await (await SharedPostgres.GetAsync()).QueryAsync(cluster.Database!, sql);
}
