using System.Collections.Concurrent;
using JabCluster.Grains;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Cluster.Tests;

public sealed class SchedulingTests(ThreeSilos silos) : IClassFixture<ThreeSilos>, IAsyncDisposable
{
    private static readonly RunRequest Endless = Jobs.Small() with { Replicates = 1_000_000_000_000 };

    private readonly IJabClient _client = silos.Client;

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(
            await _client.ListAsync().Where(job => !job.IsFinished).Select(job => _client.CancelAsync(job.Id)).ToListAsync()
        );
        silos.BeforeEveryShard(null);
        await Eventually.TrueAsync(async () => (await _client.ListSilosAsync()).All(silo => silo is { Jobs: 0, BusyThreads: 0 }));
    }

    [Fact]
    public async Task Three_silos_all_work_and_give_the_bytes_of_a_run_in_the_process()
    {
        silos.BeforeEveryShard((_, _) => Thread.Sleep(15));

        JobResult result = await _client.RunAsync(Jobs.Full, Jobs.Sunspots);

        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(result));
        Assert.Equal((await _client.ListSilosAsync()).Select(silo => silo.Name), result.Execution!.ShardsBySilo!.Keys);
        Assert.Equal((3, 3), (result.Execution.ShardsBySilo.Count(silo => silo.Value > 0), result.Execution.Workers));
    }

    [Theory]
    [InlineData("mean", JabMethod.Exact)]
    [InlineData("sharpe", JabMethod.Smoothed)]
    public async Task The_exact_and_smoothed_JAB_are_shared_out_and_give_the_same_bytes(string statistic, JabMethod method)
    {
        silos.BeforeEveryShard((_, _) => Thread.Sleep(15));
        DataSet data = DataSet.Of(Repository.Column("returns.csv", "dax"));
        var request = new RunRequest
        {
            Statistic = statistic,
            Replicates = 4000,
            PseudoValues = true,
        };

        var result = (RunResult)await _client.RunAsync(request, data);

        Assert.Equal(method, result.Estimates[0].Targets[0].Jab!.Method);
        Assert.Equal(Jobs.InProcess(request, data), Jobs.Bytes(result));
        Assert.InRange(result.Execution!.ShardsBySilo!.Count, 2, 3);
    }

    [Fact]
    public async Task A_small_job_passes_a_long_one_and_coordinators_are_spread_over_the_silos()
    {
        string endless = (await _client.SubmitAsync(Endless, Jobs.Sunspots)).Id;
        await _client.WatchAsync(endless).FirstAsync(job => job.Progress is { Phase: "bootstrap", Done: > 0 });

        JobResult[] small = await Task.WhenAll(
            Enumerable.Range(0, 24).Select(seed => _client.RunAsync(Jobs.Small(seed), Jobs.Sunspots))
        );

        Assert.Equal(JobStatus.Running, (await _client.GetAsync(endless)).Status);

        // Random placement puts all 24 on one silo once in 10¹¹ times.
        JobInfo[] ended = await Task.WhenAll(small.Select(result => _client.GetAsync(result.Execution!.JobId!)));
        Assert.True(ended.DistinctBy(job => job.Coordinator).Count() > 1);
    }

    [Fact]
    public async Task A_shard_that_hangs_is_run_elsewhere_and_then_stopped()
    {
        var stopped = new TaskCompletionSource();
        int hangs = 0;
        silos.BeforeEveryShard(
            (shard, cancellation) =>
            {
                if (shard == 5 && Interlocked.Increment(ref hangs) == 1)
                {
                    cancellation.WaitHandle.WaitOne();
                    stopped.SetResult();
                }
            }
        );

        JobResult result = await _client.RunAsync(Jobs.Full, Jobs.Sunspots).WaitAsync(Eventually.Limit);

        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(result));
        await stopped.Task.WaitAsync(Eventually.Limit);
    }

    [Fact]
    public async Task A_shard_that_throws_twice_is_made_good_and_one_that_always_throws_fails_the_job()
    {
        ConcurrentDictionary<long, int> runs = [];
        silos.BeforeEveryShard((shard, _) => Assert.True(runs.AddOrUpdate(shard, 1, (_, count) => count + 1) > 2));
        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(await _client.RunAsync(Jobs.Full, Jobs.Sunspots)));

        silos.BeforeEveryShard((shard, _) => ArgumentOutOfRangeException.ThrowIfEqual(shard, 7));
        JobInfo failed = await _client.EndAsync((await _client.SubmitAsync(Jobs.Full, Jobs.Sunspots)).Id);

        Assert.Equal((JobStatus.Failed, Problem.JobFailed), (failed.Status, failed.Error!.Code));
        Assert.Matches("^Shard 7 of round . failed 3 times, last on .*: ArgumentOutOfRangeException: ", failed.Error.Message);
    }

    [Fact]
    public async Task Cancelling_stops_every_silos_work_within_a_second()
    {
        silos.BeforeEveryShard(
            (_, cancellation) =>
                cancellation.WaitHandle.WaitOne(silos.Runners.Sum(runner => runner.Running) > 1 ? Timeout.Infinite : 20)
        );
        string id = (await _client.SubmitAsync(Endless, Jobs.Sunspots)).Id;
        await Eventually.TrueAsync(() => silos.Runners.All(runner => runner.Running == 1));

        await _client.CancelAsync(id);
        await Task.Delay(TimeSpan.FromSeconds(1));

        Assert.All(silos.Runners, runner => Assert.Equal(0, runner.Running));
    }

    [Fact]
    public async Task A_coordinator_that_the_store_has_fenced_stops_without_being_told()
    {
        silos.BeforeEveryShard((_, cancellation) => cancellation.WaitHandle.WaitOne());
        string id = (await _client.SubmitAsync(Endless, Jobs.Sunspots)).Id;
        await Eventually.TrueAsync(() => silos.Runners.Any(runner => runner.Running == 1));

        await silos.Store.CancelAsync(id);

        Assert.Equal(JobStatus.Cancelled, (await _client.EndAsync(id)).Status);
        await Eventually.TrueAsync(() => silos.Runners.All(runner => runner.Running == 0));
    }

    [Fact]
    public async Task A_job_that_was_stored_but_never_announced_is_swept_up()
    {
        string id = await StoreAsync(Jobs.Small(), Jobs.Sunspots);

        // Read from the store, since asking through the client would wake the coordinator.
        await Eventually.TrueAsync(async () => (await silos.Store.FindAsync(id))!.Info.Status == JobStatus.Succeeded);

        Assert.Equal(Jobs.InProcess(Jobs.Small(), Jobs.Sunspots), Jobs.Bytes(await _client.GetResultAsync(id)));
    }

    [Fact]
    public async Task A_job_that_keeps_losing_its_coordinator_fails_in_the_end()
    {
        silos.BeforeEveryShard((_, cancellation) => cancellation.WaitHandle.WaitOne());
        StoredJob taken = await TakeOverAsync();

        await AbandonAsync(taken, fruitlessClaims: TurnPolicy.MaxFruitlessClaims);

        Assert.Contains("without reaching a checkpoint", (await _client.EndAsync(taken.Info.Id)).Error!.Message);
    }

    [Fact]
    public async Task A_checkpoint_of_a_later_release_is_left_for_a_silo_that_can_read_it()
    {
        silos.BeforeEveryShard((_, cancellation) => cancellation.WaitHandle.WaitOne());
        StoredJob taken = await TakeOverAsync();
        byte[] readable = JobPlan.Create(Jobs.Small(), Jobs.Sunspots).Start().Checkpoint();
        await silos.Store.SaveAsync(
            taken.Info,
            taken.Epoch,
            0,
            new Checkpoint([99, .. readable[1..]], new Dictionary<string, Contribution>())
        );
        await AbandonAsync(taken, fruitlessClaims: TurnPolicy.MaxFruitlessClaims - 1);

        await Eventually.TrueAsync(async () => (await silos.Store.FindAsync(taken.Info.Id))!.Epoch >= taken.Epoch + 2);
        silos.BeforeEveryShard(null);
        await silos.Database.WriteAsync(exclusive: false, transaction =>
            transaction.ExecuteAsync("update jab_checkpoints set state = @readable", new { readable })
        );

        Assert.Equal(JobStatus.Succeeded, (await _client.EndAsync(taken.Info.Id)).Status);
    }

    [Fact]
    public async Task A_statistic_that_one_silo_alone_has_is_coordinated_and_computed_there()
    {
        // Each move goes to one of two other silos, so twenty all miss it once in a million times.
        var request = new RunRequest
        {
            Statistic = "downside",
            Replicates = 2000,
            Jab = JabMethod.Off,
        };
        var data = DataSet.Of(Repository.Column("ar1-800.csv", "x").AsMemory(..50));
        IServiceProvider silo = silos.Services.First();
        StatisticRegistry statistics = silo.GetRequiredService<StatisticRegistry>()
            .Add(request.Statistic, new CustomSilo.DownsideDeviation());

        JobInfo job = await _client.EndAsync(
            (
                await ActivatorUtilities
                    .CreateInstance<JobIntake>(silo, Caller.Unnamed)
                    .SubmitAsync(new PendingJob(0, JobTags.None, () => new JobInput(request, data)))
            ).Id
        );

        JobResult result = await _client.GetResultAsync(job.Id);
        Assert.Equal(Jobs.InProcess(request, data, statistics), Jobs.Bytes(result));
        Assert.Equal([silo.GetRequiredService<ClusterView>().Name], result.Execution!.ShardsBySilo!.Keys);
    }

    [Fact]
    public async Task A_large_job_waits_for_memory_while_a_small_one_passes()
    {
        var random = new Random(5);
        var large = DataSet.Of(Enumerable.Range(0, 20_000).Select(_ => random.NextDouble()).ToArray());
        StoredJob filler = new(
            new JobInfo { Id = "filler", Kind = "run" },
            "",
            null,
            ThreeSilos.MaxOpenJobBytes,
            null,
            0,
            0,
            new Claim(null, default)
        );
        List<PlanCache.OpenPlan> full =
        [
            .. silos.Services.Select(services => services.GetRequiredService<PlanCache>().TryOpen(filler)!),
        ];

        byte[] data = DataSetFormat.Write(large);
        string waiting = JobIds.Next();
        var job = new NewJob(
            new JobInfo { Id = waiting, Kind = "run" },
            JabJson.Write(Jobs.Small()),
            DataSetFormat.Hash(data),
            data,
            null,
            null
        );
        await silos.Store.AddAsync(job with { Memory = new MemoryNeed(ThreeSilos.MaxOpenJobBytes / 4, 0) }, StoreContract.Anyone);
        await silos.Services.First().GetRequiredService<ClusterView>().Coordinator(waiting).WakeAsync();
        await _client.RunAsync(Jobs.Small(), Jobs.Sunspots);
        Assert.Equal(JobStatus.Queued, (await _client.GetAsync(waiting)).Status);

        full.ForEach(plan => plan.Dispose());
        Assert.Equal(JobStatus.Succeeded, (await _client.EndAsync(waiting)).Status);
    }

    [Fact]
    public async Task A_claim_is_renewed_while_nothing_is_saved()
    {
        IServiceProvider silo = silos.Services.First();
        var job = new NewJob(new JobInfo { Id = JobIds.Next(), Kind = "run" }, "{}", null, null, null, null);
        using var scratch = new Scratch();
        using var database = new SqliteDatabase(scratch.Folder);
        await Migrations.ApplyAsync(database);
        var store = new SqlJobStore(database);
        await store.AddAsync(job, StoreContract.Anyone);
        StoredJob claimed = (await store.ClaimAsync(job.Info.Id, 0, "planning", "planning"))!;
        Task<long> HeartbeatAsync() => database.SingleAsync<long>("select heartbeat_at from jab_jobs");
        long atClaim = await HeartbeatAsync();

        using var turn = new CancellationTokenSource();
        CoordinatorServices services = silo.GetRequiredService<CoordinatorServices>() with { Store = store };
        Task keeping = new JobRecorder(claimed, new StatusFeed(services.Time), services).KeepClaimAsync(turn.Token);
        await Eventually.TrueAsync(async () => await HeartbeatAsync() > atClaim);
        await turn.CancelAsync();
        await keeping.WaitAsync(Eventually.Limit);
    }

    /// <summary>Submits a job and claims it in the name of a silo that does not exist.</summary>
    private async Task<StoredJob> TakeOverAsync()
    {
        string id = (await _client.SubmitAsync(Jobs.Small(), Jobs.Sunspots)).Id;
        JobInfo running = await _client.WatchAsync(id).FirstAsync(job => job.Progress is not null);
        return (await silos.Store.ClaimAsync(id, running.Sequence / StoredJob.SequencesPerEpoch, "127.0.0.1:1@1", "gone"))!;
    }

    private Task<int> AbandonAsync(StoredJob job, int fruitlessClaims) =>
        silos.Database.WriteAsync(exclusive: false, transaction =>
            transaction.ExecuteAsync(
                "update jab_jobs set heartbeat_at = 0, fruitless_claims = @fruitlessClaims where id = @Id",
                new { fruitlessClaims = fruitlessClaims * FruitlessClaimsColumn.One, job.Info.Id }
            )
        );

    private async Task<string> StoreAsync(JobRequest request, DataSet data)
    {
        byte[] written = DataSetFormat.Write(data);
        var job = new NewJob(
            new JobInfo { Id = JobIds.Next(), Kind = "run" },
            JabJson.Write(request),
            DataSetFormat.Hash(written),
            written,
            null,
            null
        );
        return (await silos.Store.AddAsync(job, StoreContract.Anyone)).Info.Id;
    }
}
