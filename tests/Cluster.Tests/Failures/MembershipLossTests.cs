using JabCluster.Silo;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;

namespace JabCluster.Cluster.Tests;

public sealed class MembershipLossTests
{
    [Fact]
    public async Task With_Redis_emptied_and_nobody_joining_HTTP_answers_throughout_and_the_job_goes_on()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        SiloProcess[] silos = await cluster.StartAsync(2);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 1);
        string finished = (await job.Client.RunAsync(Jobs.Small(), Jobs.Sunspots)).Execution!.JobId!;

        await cluster.Redis!.RestartEmptyAsync();
        TimeSpan fault = job.Now;

        // No call is repeated, and each opens a new connection, so one that is refused fails the test.
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            DefaultRequestHeaders = { ConnectionClose = true },
        };
        await Eventually.TrueAsync(async () =>
        {
            bool allRejoined = silos.All(silo => Starts(silo) > 1);
            foreach (SiloProcess silo in silos)
            {
                Assert.Equal("live\n", await http.GetStringAsync(new Uri(silo.Url, "health/live")));
                Assert.Contains("standardError", await http.GetStringAsync(new Uri(silo.Url, $"v1/jobs/{finished}/result")));
            }

            return allRejoined;
        });

        await job.AssertRecoversAsync(fault);
        await Eventually.TrueAsync(async () => (await job.Client.ListSilosAsync()).Count == 2);
    }

    [Fact]
    public async Task With_Redis_back_at_an_older_snapshot_a_killed_coordinators_job_still_moves()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        await cluster.StartAsync(2);
        await using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(cluster.Redis!.ConnectionString);
        RedisKey table = redis.GetServers()[0].Keys().Single();
        byte[] snapshot = (await redis.GetDatabase().KeyDumpAsync(table))!;

        // Both silos keep their rows; only the table's version and a third silo's life are lost.
        SiloProcess visitor = (await cluster.StartAsync(1))[0];
        await visitor.Process.SignalAsync("TERM");
        await visitor.Process.ExitAsync();
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 1);

        await redis.GetDatabase().ExecuteAsync("RESTORE", table, 0, snapshot, "REPLACE");
        job.Coordinator.Process.Kill();

        await job.AssertRecoversAsync(job.Now);
    }

    [Fact]
    public async Task A_job_whose_grain_cannot_be_reached_is_run_by_a_stand_in()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        await cluster.StartAsync(2);
        using JabClient client = cluster.Connect();
        string id = (await client.SubmitAsync(Jobs.Full, Jobs.Sunspots)).Id;
        JobInfo running = await client.WatchAsync(id).FirstAsync(job => job.Progress?.Done > 0);

        // Without Redis, Orleans cannot declare the silo dead, and goes on sending the grain's calls to it.
        cluster.Redis!.Kill();
        cluster.Running.Single(silo => silo.Name == running.Coordinator).Process.Kill();
        await Eventually.TrueAsync(() => cluster.Logged(LogEvents.StandingIn, id).Count > 0);
        cluster.StopPacing();

        await client.EndAsync(id);
        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(await client.GetResultAsync(id)));
    }

    [Fact]
    public async Task A_silo_rejoins_on_its_fixed_ports_and_SIGTERM_ends_it_while_Redis_is_down()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Settings["Jab__Cluster__SiloPort"] = $"{Loopback.FreePort()}";
        cluster.Settings["Jab__Cluster__GatewayPort"] = $"{Loopback.FreePort()}";
        SiloProcess silo = (await cluster.StartAsync(1))[0];
        await cluster.Redis!.RestartEmptyAsync();
        await Eventually.TrueAsync(() => Starts(silo) > 1);

        cluster.Redis.Kill();
        await AssertStopsAsync(silo.Process);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_silo_that_is_evicted_half_way_through_its_start_frees_its_ports_and_starts_again(bool hangs)
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        string[] args =
        [
            "--urls=http://127.0.0.1:0",
            "--Logging:Console:LogLevel:Default=None",
            $"--Jab:Postgres={cluster.Settings["Jab__Postgres"]}",
            $"--Jab:Redis={cluster.Settings["Jab__Redis"]}",
            $"--Jab:Cluster:SiloPort={Loopback.FreePort()}",
            $"--Jab:Cluster:GatewayPort={Loopback.FreePort()}",
        ];
        int starts = 0;
        Task InterruptFirstStartAsync(IServiceProvider services, CancellationToken cancellation)
        {
            if (++starts > 1)
            {
                return Task.CompletedTask;
            }

            services.GetRequiredService<Eviction>().Report("the test says so");
            return hangs ? Task.Delay(Timeout.Infinite, cancellation) : Task.FromException(new TimeoutException());
        }

        using var limit = new CancellationTokenSource(Eventually.Limit);
        await using JabServer server = await JabServer.StartAsync(
            args,
            services =>
                services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(all => new JoiningStep(cancellation =>
                    InterruptFirstStartAsync(all, cancellation)
                )),
            limit.Token
        );

        using var client = JabClient.OverHttp(server.Addresses[0]);
        Assert.Equal(Jobs.InProcess(Jobs.Small(), Jobs.Sunspots), Jobs.Bytes(await client.RunAsync(Jobs.Small(), Jobs.Sunspots)));
        Assert.Equal(2, starts);
    }

    [Fact]
    public async Task SIGTERM_is_heard_while_a_silo_waits_for_its_stores()
    {
        using var silo = new ChildProcess(
            SiloProcess.Program,
            [],
            new Dictionary<string, string>
            {
                ["Jab__Postgres"] = $"Host=127.0.0.1;Port={Loopback.FreePort()};Database=jab;Username=jab",
                ["ASPNETCORE_URLS"] = "http://127.0.0.1:0",
            }
        );
        await silo.LineAsync("Waiting to start");

        // A process that does not handle the signal ends with 143, or as a container's first process not at all.
        await AssertStopsAsync(silo);
    }

    private static int Starts(SiloProcess silo) =>
        silo.Process.Lines.Count(line => line.Contains(" is ready: ", StringComparison.Ordinal));

    private static async Task AssertStopsAsync(ChildProcess silo)
    {
        var gracePeriod = TimeSpan.FromSeconds(30);
        await silo.SignalAsync("TERM");
        Assert.Equal(0, await silo.ExitAsync().WaitAsync(gracePeriod));
    }

    private sealed class JoiningStep(Func<CancellationToken, Task> step) : ILifecycleParticipant<ISiloLifecycle>
    {
        public void Participate(ISiloLifecycle lifecycle) =>
            lifecycle.Subscribe(nameof(JoiningStep), ServiceLifecycleStage.BecomeActive - 1, step);
    }
}
