using System.Diagnostics;

namespace JabCluster.Cluster.Tests;

/// <summary>Tests that keep every core busy, or whose clock runs while a process starts. Nothing runs beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;

[Collection(typeof(Alone))]
public sealed class LoadTests
{
    [Fact]
    public async Task Two_hundred_small_jobs_from_twenty_clients_all_finish_once_while_a_long_job_runs()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Program = SiloProcess.Program;
        SiloProcess[] silos = await cluster.StartAsync(3);
        await using OrleansConnection orleans = await cluster.ConnectOrleansAsync();
        using JabClient first = cluster.Connect();
        string longJob = (await first.SubmitAsync(Jobs.Small() with { Replicates = 1_000_000_000_000 }, Jobs.Sunspots)).Id;
        await Eventually.TrueAsync(async () => (await first.ListSilosAsync()).All(silo => silo.BusyThreads == 1));

        var clock = Stopwatch.StartNew();
        List<(int Seed, JobResult Result)>[] results = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(number =>
                    Task.Run(async () =>
                    {
                        using JabClient http = cluster.Connect(silos[number % 3]);
                        IJabClient client = number % 4 == 0 ? orleans.Client : http;

                        // Each job is sent twice at once, as a client does that has lost an answer.
                        return (
                            await Task.WhenAll(
                                Enumerable
                                    .Range(number * 10, 10)
                                    .Select(async seed =>
                                    {
                                        JobInfo[] twice = await Task.WhenAll(
                                            client.SubmitAsync(Jobs.Small(seed), Jobs.Sunspots, $"job-{seed}"),
                                            first.SubmitAsync(Jobs.Small(seed), Jobs.Sunspots, $"job-{seed}")
                                        );
                                        Assert.Equal(twice[0].Id, twice[1].Id);
                                        await client.EndAsync(twice[0].Id);
                                        return (seed, await client.GetResultAsync(twice[0].Id));
                                    })
                            )
                        ).ToList();
                    })
                )
        );

        WatchedJob.Report($"200 jobs took {clock.Elapsed.TotalSeconds:0.0} s");
        JobInfo stillRunning = await first.GetAsync(longJob);
        Assert.Equal(JobStatus.Running, stillRunning.Status);
        Assert.True(stillRunning.Progress!.Done > 0);
        await first.CancelAsync(longJob);
        Assert.Equal(200, await first.ListAsync(JobStatus.Succeeded).CountAsync());
        Assert.Equal(201, await first.ListAsync().CountAsync());
        foreach ((int seed, JobResult result) in results.SelectMany(jobs => jobs))
        {
            Assert.Equal(Jobs.InProcess(Jobs.Small(seed), Jobs.Sunspots), Jobs.Bytes(result));
            Assert.Single(cluster.Logged(LogEvents.Ended, result.Execution!.JobId!));
        }
    }
}
