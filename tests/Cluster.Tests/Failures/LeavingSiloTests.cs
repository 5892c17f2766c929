namespace JabCluster.Cluster.Tests;

public sealed class LeavingSiloTests
{
    [Fact]
    public async Task A_coordinator_paused_until_it_is_evicted_does_no_harm_when_continued_and_its_silo_rejoins()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        await cluster.StartAsync(3);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 2);
        using JabClient other = cluster.Connect(cluster.Running.First(silo => silo != job.Coordinator));
        string firstAddress = (await other.ListSilosAsync()).Single(silo => silo.Name == job.Coordinator.Name).Address;

        await job.Coordinator.Process.SignalAsync("STOP");
        TimeSpan pause = await job.ResumeAsync(job.Now);
        await Eventually.TrueAsync(async () => (await other.ListSilosAsync()).Count == 2);
        await job.Coordinator.Process.SignalAsync("CONT");
        TimeSpan continued = job.Now;
        await Eventually.TrueAsync(async () =>
            (await other.ListSilosAsync()).Any(silo => silo.Name == job.Coordinator.Name && silo.Shards > 0)
        );

        WatchedJob.Report(
            $"progress resumed after {pause.TotalSeconds:0.0} s; "
                + $"the silo worked again {(job.Now - continued).TotalSeconds:0.0} s after it was continued"
        );
        Assert.DoesNotContain(await other.ListSilosAsync(), silo => silo.Address == firstAddress);
        await job.FinishAsync();
    }

    [Fact]
    public async Task A_silo_that_joins_takes_work_and_SIGTERM_hands_a_job_over_with_next_to_nothing_repeated()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();

        // Only the handover can save the work, since no checkpoint falls due.
        cluster.Settings["Jab__CheckpointSeconds"] = "60";
        await cluster.StartAsync(1);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 1);

        SiloProcess joined = (await cluster.StartAsync(1))[0];
        await joined.Process.LineAsync($"Job {job.Id}: shard");
        await job.ResumeAsync(job.Now);
        await job.Coordinator.Process.SignalAsync("TERM");
        TimeSpan signalled = job.Now;

        Assert.Equal(0, await job.Coordinator.Process.ExitAsync());
        TimeSpan stopped = job.Now - signalled;
        TimeSpan pause = await job.ResumeAsync(signalled);
        JobResult result = await job.FinishAsync();
        WatchedJob.Report(
            $"the silo stopped in {stopped.TotalSeconds:0.0} s; progress resumed after {pause.TotalSeconds:0.0} s; "
                + $"{cluster.RepeatedShards(job.Id)} shards were repeated"
        );
        Assert.Equal([job.Coordinator.Name, joined.Name], result.Execution!.ShardsBySilo!.Keys);

        // What the other silo held at that moment, and what had arrived behind it.
        Assert.InRange(cluster.RepeatedShards(job.Id), 0, 5);
    }
}
