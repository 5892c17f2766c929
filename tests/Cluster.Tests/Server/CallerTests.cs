using System.Net.Sockets;
using System.Text;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Configuration;

namespace JabCluster.Cluster.Tests;

/// <summary>A server of one thread with a key for each role.</summary>
public sealed class SharedServer : LocalServer
{
    public override string ApiKey => Secret("unnamed");

    protected override IEnumerable<string> MoreSettings =>
        [
            "--Jab:Threads=1",
            "--Jab:Limits:MaxUnfinishedJobs=400",
            "--Jab:Limits:MaxUploadBytes=20000000",
            .. Named("Ann", "submit"),
            $"--Jab:Keys:Ann:OldKey={Secret("ann-before")}",
            .. Named("bob", "submit"),
            .. Named("thrifty", "submit"),
            "--Jab:Keys:thrifty:MaxUnfinishedJobs=2",
            "--Jab:Keys:thrifty:MaxQueuedSeconds=5",
            .. Named("auditor", "read-only"),
            .. Named("anns-board", "read-only"),
            "--Jab:Keys:anns-board:Reads=ann",
            .. Named("scraper", "metrics"),
            .. Named("root", "admin"),
        ];

    public static string Secret(string name) => $"0123456789abcdef-{name.ToLowerInvariant()}";

    public JabClient As(string name) => JabClient.OverHttp(Url, Secret(name));

    public async Task CancelAllAsync()
    {
        await foreach (JobInfo job in Client.ListAsync().Where(job => !job.IsFinished))
        {
            await Client.CancelAsync(job.Id);
        }
    }

    private static string[] Named(string name, string role) =>
        [$"--Jab:Keys:{name}:Key={Secret(name)}", $"--Jab:Keys:{name}:Role={role}"];
}

public sealed class CallerTests(SharedServer server) : IClassFixture<SharedServer>, IAsyncDisposable
{
    private readonly JabClient _ann = server.As("ann");
    private readonly JabClient _bob = server.As("bob");

    public async ValueTask DisposeAsync()
    {
        await server.CancelAllAsync();
        _ann.Dispose();
        _bob.Dispose();
    }

    [Fact]
    public async Task Every_route_of_a_job_is_closed_to_other_keys_and_open_to_those_that_see_it()
    {
        JobInfo job = await _ann.EndAsync((await _ann.SubmitAsync(Jobs.Small(), Jobs.Sunspots)).Id);
        string[] routes =
        [
            "v1/jobs/{0}",
            "v1/jobs/{0}/events",
            "v1/jobs/{0}/result",
            "v1/jobs/{0}/input",
            "v1/jobs/{0}/report",
            "page/answers/{0}",
        ];
        string bobs = (await _bob.RunAsync(Jobs.Small(), Jobs.Sunspots)).Execution!.JobId!;

        Assert.Equal("ann", job.Owner);
        foreach (string route in routes)
        {
            string path = route.Replace("{0}", job.Id, StringComparison.Ordinal);
            Assert.Equal(
                [200, 200, 200, 200, 200, 200],
                await StatusesAsync(HttpMethod.Get, path, "ann", "ann-before", "auditor", "anns-board", "root", "unnamed")
            );
            Assert.Equal([404, 403], await StatusesAsync(HttpMethod.Get, path, "bob", "scraper"));
        }

        Assert.Equal([404], await StatusesAsync(HttpMethod.Get, $"v1/jobs/{bobs}", "anns-board"));
        Assert.All(await _bob.ListAsync().ToListAsync(), listed => Assert.Equal("bob", listed.Owner));
        Assert.Equal(
            [404, 403, 403, 200],
            await StatusesAsync(HttpMethod.Post, $"v1/jobs/{job.Id}/cancel", "bob", "auditor", "scraper", "ann")
        );
        Assert.Equal(
            [404, 403, 403, 204],
            await StatusesAsync(HttpMethod.Delete, $"v1/jobs/{job.Id}", "bob", "auditor", "scraper", "unnamed")
        );
    }

    [Fact]
    public async Task Roles_decide_who_submits_and_who_reads_metrics()
    {
        Assert.Equal(
            [200, 200, 200, 403, 403],
            await StatusesAsync(HttpMethod.Get, "metrics", "scraper", "root", "unnamed", "ann", "auditor")
        );
        foreach (string path in (string[])["v1/jobs", "v1/files/jobs", "v1/files/columns"])
        {
            Assert.Equal([403, 403, 401], await StatusesAsync(HttpMethod.Post, path, "auditor", "scraper", "stranger"));
        }
    }

    [Fact]
    public async Task Each_key_has_its_own_idempotency_keys()
    {
        JobInfo anns = await _ann.SubmitAsync(Jobs.Small(1), Jobs.Sunspots, "daily");
        JobInfo bobs = await _bob.SubmitAsync(Jobs.Small(2), Jobs.Sunspots, "daily");
        JobInfo unnamed = await server.Client.SubmitAsync(Jobs.Small(1), Jobs.Sunspots, "daily");

        Assert.Distinct([anns.Id, bobs.Id, unnamed.Id]);
        Assert.Equal(anns.Id, (await _ann.SubmitAsync(Jobs.Small(1), Jobs.Sunspots, "daily")).Id);
    }

    [Fact]
    public async Task A_key_keeps_to_its_quotas()
    {
        using IDisposable hold = server.Runner.Hold();
        using JabClient thrifty = server.As("thrifty");
        double perReplicate = JobPlan.Create(Jobs.Small() with { Replicates = 10_000_000 }, Jobs.Sunspots).EstimatedSeconds / 1e7;
        Task<JobInfo> SubmitAsync(double seconds) =>
            thrifty.SubmitAsync(Jobs.Small() with { Replicates = (long)(seconds / perReplicate) }, Jobs.Sunspots);

        Assert.Contains("whole quota", (await Assert.ThrowsAsync<JabInputException>(() => SubmitAsync(7))).Message);
        await SubmitAsync(3);
        Assert.Contains("MaxQueuedSeconds", (await Assert.ThrowsAsync<JabClusterException>(() => SubmitAsync(3))).Message);
        await SubmitAsync(0.1);
        Assert.Contains(
            "thrifty:MaxUnfinishedJobs",
            (await Assert.ThrowsAsync<JabClusterException>(() => SubmitAsync(0.1))).Message
        );
        Assert.Equal("ann", (await _ann.SubmitAsync(Jobs.Small(), Jobs.Sunspots)).Owner);
    }

    [Fact]
    public async Task A_small_job_passes_a_shard_that_never_ends_and_any_number_of_another_keys()
    {
        // Only the long jobs have this many shards, and theirs from here on never end.
        server.Runner.Before = (shard, cancellation) => cancellation.WaitHandle.WaitOne(shard >= 3 ? Timeout.Infinite : 0);
        RunRequest endless = Jobs.Small() with { Replicates = 20_000_000 };
        string expected = Jobs.InProcess(Jobs.Small(), Jobs.Sunspots);
        try
        {
            await _ann.SubmitAsync(endless, Jobs.Sunspots);
            await Eventually.TrueAsync(async () => (await _ann.ListSilosAsync())[0].BusyThreads == 1);
            Assert.Equal(expected, Jobs.Bytes(await _ann.RunAsync(Jobs.Small(), Jobs.Sunspots).WaitAsync(Eventually.Limit)));

            for (int job = 0; job < 20; job++)
            {
                await _ann.SubmitAsync(endless, Jobs.Sunspots);
            }

            await Eventually.TrueAsync(() => server.Runner.Running == 2);
            Assert.Equal(expected, Jobs.Bytes(await _bob.RunAsync(Jobs.Small(), Jobs.Sunspots).WaitAsync(Eventually.Limit)));
            Assert.Equal(2, server.Runner.Running);
        }
        finally
        {
            server.Runner.Before = null;
        }
    }

    [Fact]
    public async Task Slow_uploads_hold_up_nobody_and_one_key_cannot_take_all_the_room()
    {
        List<TcpClient> slow = [];
        try
        {
            for (int upload = 0; upload < 8; upload++)
            {
                slow.Add(await BeginUploadAsync("ann", sentBytes: 2000));
            }

            var random = new Random(1);
            var large = DataSet.Of(Enumerable.Range(0, 500_000).Select(_ => random.NextDouble()).ToArray());
            var request = new VarianceRequest { BlockLength = 5 };
            Assert.Equal("ann", (await _ann.SubmitAsync(request, large)).Owner);

            // Each of these takes 7 MB of the 20, so whichever is second is refused.
            slow.Add(await BeginUploadAsync("ann", sentBytes: 5_000_000));
            slow.Add(await BeginUploadAsync("ann", sentBytes: 5_000_000));
            Task<string?> refusal = await Task.WhenAny(
                    slow[^2..].Select(upload => new StreamReader(upload.GetStream()).ReadLineAsync())
                )
                .WaitAsync(Eventually.Limit);
            Assert.Contains("503", await refusal);
            Assert.Equal("bob", (await _bob.SubmitAsync(request, large)).Owner);
        }
        finally
        {
            slow.ForEach(upload => upload.Dispose());
        }
    }

    [Theory]
    [InlineData("--Jab:Keys:ann=secret", "Jab:Keys:NAME:Key")]
    [InlineData("--Jab:Keys:ann:Role=admin", "Jab:Keys:ann:Key")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:Keys:ann:Role=boss", "submit, read-only, metrics, admin")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:Keys:ann:Rol=admin", "Rol")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:Keys:ann:MaxUnfinishedJobs=many", "MaxUnfinishedJobs")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:Keys:ann:MaxQueuedSeconds=0", "above 0")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:Keys:ann:Reads=bob", "Reads")]
    [InlineData("--Jab:Keys:ann:Key=k --Jab:ApiKeys:0=k", "same secret")]
    public void A_wrong_key_setting_is_named(string settings, string named)
    {
        IConfiguration configuration = new ConfigurationBuilder().AddCommandLine(settings.Split(' ')).Build();
        Assert.Contains(named, Assert.Throws<ServerSetupException>(() => ServerOptions.Read(configuration)).Message);
    }

    private async Task<TcpClient> BeginUploadAsync(string key, int sentBytes)
    {
        var upload = new TcpClient();
        await upload.ConnectAsync(server.Url.Host, server.Url.Port);
        string head =
            $"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\n"
            + $"Authorization: Bearer {SharedServer.Secret(key)}\r\nContent-Length: 9000000\r\n\r\n";
        await upload.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head + new string(' ', sentBytes)));
        return upload;
    }

    private async Task<List<int>> StatusesAsync(HttpMethod method, string path, params string[] keys)
    {
        List<int> statuses = [];
        foreach (string key in keys)
        {
            using var request = new HttpRequestMessage(method, path)
            {
                Headers = { Authorization = new("Bearer", SharedServer.Secret(key)) },
            };
            using HttpResponseMessage response = await server.Http.SendAsync(request);
            statuses.Add((int)response.StatusCode);
        }

        return statuses;
    }
}
