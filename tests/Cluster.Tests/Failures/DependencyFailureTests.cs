namespace JabCluster.Cluster.Tests;

public sealed class DependencyFailureTests
{
    [Fact]
    public async Task A_job_computes_on_while_PostgreSQL_is_down_and_is_stored_when_it_is_back()
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using ProcessCluster cluster = await ProcessCluster.CreateAsync(postgres);
        await cluster.StartAsync(2);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 2);

        await postgres.StopAsync();
        await job.ResumeAsync(job.Now);
        Task<JobInfo> submitted = job.Client.SubmitAsync(Jobs.Small(), Jobs.Sunspots);
        await Eventually.TrueAsync(() => cluster.Logged(LogEvents.StoreFailed, job.Id).Count > 0);
        Assert.False(submitted.IsCompleted, "A job was acknowledged, or given up, while it could not be stored.");

        // The job reaches its end during the outage, so its result has to wait for the store.
        cluster.StopPacing();
        int shards = Jobs.Course(Jobs.Full, Jobs.Sunspots).Progress.Count - 1;
        await Eventually.TrueAsync(() => cluster.Logged(LogEvents.ShardComputed, job.Id).Count >= shards);
        await postgres.ResumeAsync();

        await job.FinishAsync();
        Assert.Single(cluster.Logged(LogEvents.Coordinating, job.Id));
        Assert.Equal(JobStatus.Succeeded, (await job.Client.EndAsync((await submitted).Id)).Status);
    }

    [Fact]
    public async Task A_job_survives_Redis_going_down_and_losing_its_data_and_old_and_new_silos_form_one_cluster()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Settings["Jab__Redis"] += ",asyncTimeout=1000";
        await cluster.StartAsync(2);
        await using WatchedJob job = await WatchedJob.StartAsync(cluster, seconds: 1);

        // Long enough for several reads of the table to fail.
        cluster.Redis!.Kill();
        await Task.Delay(TimeSpan.FromSeconds(4));
        await job.ResumeAsync(job.Now);
        Assert.DoesNotContain(cluster.Lines, line => line.Contains("afresh", StringComparison.Ordinal));
        await cluster.Redis.RestartEmptyAsync();
        TimeSpan fault = job.Now;

        // This silo finds an empty table, so it founds a second cluster on the same store.
        SiloProcess newcomer = (await cluster.StartAtOnceAsync(1))[0];
        using JabClient client = cluster.Connect(newcomer);
        await Eventually.TrueAsync(async () => (await client.ListSilosAsync()).Count(silo => silo.Shards > 0) == 3);

        WatchedJob.Report($"all three silos worked in one cluster after {(job.Now - fault).TotalSeconds:0.0} s");
        await job.ResumeAsync(job.Now);
        await job.FinishAsync();
    }
}
