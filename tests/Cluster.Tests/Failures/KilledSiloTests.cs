namespace JabCluster.Cluster.Tests;

// Each job runs for longer than the 5 s that may be repeated, so starting it again from nothing would fail the test.
public sealed class KilledSiloTests
{
    [Fact]
    public async Task A_job_survives_kill_9_of_a_workers_silo()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        await cluster.StartAsync(3);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 6);

        cluster.Running.First(silo => silo != job.Coordinator).Process.Kill();

        await job.AssertRecoversAsync(job.Now);
    }

    [Fact]
    public async Task A_job_survives_kill_9_of_its_coordinators_silo()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        await cluster.StartAsync(3);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 6);

        job.Coordinator.Process.Kill();

        await job.AssertRecoversAsync(job.Now);
        Assert.NotEqual(job.Coordinator.Name, (await job.Client.GetAsync(job.Id)).Coordinator);
    }
}

[Collection(typeof(Alone))]
public sealed class KilledClusterTests
{
    [Fact]
    public async Task A_job_survives_kill_9_of_all_silos_and_a_restart_on_new_ports()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        SiloProcess[] silos = await cluster.StartAsync(2);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 6);

        Array.ForEach(silos, silo => silo.Process.Kill());
        TimeSpan fault = job.Now;
        await cluster.StartAtOnceAsync(2);

        await job.AssertRecoversAsync(fault);
    }

    [Fact]
    public async Task A_job_survives_kill_9_of_a_lone_server_on_SQLite()
    {
        using var server = ProcessCluster.Alone();
        await server.StartAsync(1);
        await using WatchedJob job = await WatchedJob.StartAsync(server, seconds: 6);

        job.Coordinator.Process.Kill();
        TimeSpan fault = job.Now;
        await job.Coordinator.Process.ExitAsync();
        await server.StartAtOnceAsync(1);

        await job.AssertRecoversAsync(fault);
    }
}
