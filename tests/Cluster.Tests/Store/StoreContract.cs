using JabCluster.Grains;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

/// <summary>What <see cref="IJobStore"/> promises on either database.</summary>
public abstract class StoreContract : IAsyncLifetime
{
    private static readonly Checkpoint Saved = new(
        [1, 0, 255],
        new Dictionary<string, Contribution> { ["silo-é"] = new(3, 0.5, 2) }
    );

    private SqlJobStore _store = null!;

    private protected Database Database { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Database = await OpenAsync();
        await Migrations.ApplyAsync(Database);
        _store = new SqlJobStore(Database);
    }

    public virtual ValueTask DisposeAsync()
    {
        Database?.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_job_is_there_after_reopening_with_its_text_as_it_was()
    {
        NewJob job = Job(1, key: "'; drop table jab_jobs; --") with { Request = """{"statistic":"`é😀\u0000'`"}""" };
        await _store.AddAsync(job with { Info = job.Info with { Statistic = "a\0b", EstimatedSeconds = 0.1 } }, Anyone);

        Database.Dispose();
        Database = await OpenAsync();
        Assert.Equal(SchemaChange.None, await Migrations.ApplyAsync(Database));
        _store = new SqlJobStore(Database);

        StoredJob stored = (await _store.FindByKeyAsync(job.IdempotencyKey!))!;
        Assert.Equal(
            (job.Info.Id, job.Request, JobStatus.Queued, 0.1, "trace", 2),
            (
                stored.Info.Id,
                stored.Request,
                stored.Info.Status,
                stored.Info.EstimatedSeconds,
                stored.TraceParent,
                stored.DataBytes
            )
        );
        Assert.Equal(DateTime.UtcNow, stored.Info.CreatedAt.UtcDateTime, TimeSpan.FromMinutes(2));
        Assert.Equal(job.Data, await _store.ReadDataAsync(stored.DataHash!));
        Assert.Null(await _store.ReadCheckpointAsync(job.Info.Id));
        Assert.Null(await _store.FindAsync(Job(2).Info.Id));
    }

    [Fact]
    public async Task A_schema_from_a_later_release_is_refused()
    {
        await Database.WriteAsync(exclusive: true, transaction =>
            transaction.ExecuteAsync("insert into jab_migrations values (999, 0)")
        );

        Assert.Contains("999", (await Assert.ThrowsAsync<ServerSetupException>(() => Migrations.ApplyAsync(Database))).Message);
    }

    [Fact]
    public async Task The_first_release_is_kept_out_of_a_lone_servers_store_and_let_into_a_shared_one() =>
        Assert.Equal(Database.IsShared ? 1 : 2, await Database.SingleAsync<int>("select max(version) from jab_migrations"));

    [Fact]
    public async Task Racing_submissions_respect_the_key_and_the_queues_limit()
    {
        StoredJob?[] sameKey = await Race(number => AddWithinFiveAsync(Job(number, key: "one")));
        StoredJob?[] others = await Race(number => AddWithinFiveAsync(Job(100 + number)));

        Assert.Single(sameKey.Select(job => job!.Info.Id).Distinct());
        Assert.Equal(4, others.Count(job => job is not null));
        Assert.Equal(5, (await _store.CountAsync())[JobStatus.Queued]);
    }

    [Fact]
    public async Task One_of_many_racing_claims_wins()
    {
        string id = (await _store.AddAsync(Job(1), Anyone)).Info.Id;

        StoredJob winner = Assert.Single(
            (await Race(number => _store.ClaimAsync(id, 0, $"address-{number}", $"silo-{number}"))).OfType<StoredJob>()
        );

        Assert.Equal((1, JobStatus.Running), (winner.Epoch, winner.Info.Status));
        Assert.Equal(winner.Claim.Owner, Assert.Single(await _store.ListUnfinishedAsync()).Claim.Owner);
        Assert.InRange(winner.Claim.Silence.TotalSeconds, 0, 30);
    }

    [Fact]
    public async Task An_earlier_epoch_can_write_nothing()
    {
        StoredJob old = await ClaimedAsync(1);
        string id = old.Info.Id;
        Assert.True(
            await _store.SaveAsync(
                old.Info with
                {
                    Progress = new JobProgress("jab", 1, 2, []),
                    Sequence = old.Info.Sequence + 9,
                },
                old.Epoch,
                7.5,
                Saved
            )
        );
        StoredJob current = (await _store.ClaimAsync(id, old.Epoch, "new", "new"))!;

        Assert.False(await _store.SaveAsync(old.Info, old.Epoch, 0, Saved with { State = [9] }));
        Assert.False(await _store.FinishAsync(old.Info with { Status = JobStatus.Succeeded }, old.Epoch, Text("stale")));
        await _store.ReleaseAsync(id, old.Epoch, blameless: true);

        Checkpoint checkpoint = (await _store.ReadCheckpointAsync(id))!;
        Assert.Equal(Saved.State, checkpoint.State);
        Assert.Equal(Saved.Contributions, checkpoint.Contributions);
        Assert.Null(await _store.ReadResultAsync(id));
        Assert.Equal(
            ("new", 7.5),
            (await _store.ListUnfinishedAsync()).Select(job => (job.Claim.Owner, job.RemainingSeconds)).Single()
        );
        Assert.Equal((old.Info.StartedAt, 1), (current.Info.StartedAt, current.Info.Progress!.Done));
        Assert.True(current.Info.Sequence > old.Info.Sequence + 9);
    }

    [Fact]
    public async Task A_job_ends_once_when_finishing_races_cancelling()
    {
        StoredJob job = await ClaimedAsync(1);
        await _store.SaveAsync(job.Info, job.Epoch, 0, Saved);

        bool[] won = await Race(number =>
            number % 2 == 0
                ? _store.CancelAsync(job.Info.Id)
                : _store.FinishAsync(job.Info with { Status = JobStatus.Succeeded }, job.Epoch, Text("result"))
        );

        StoredJob ended = (await _store.FindAsync(job.Info.Id))!;
        Assert.Single(won, ending => ending);
        Assert.Equal(
            Array.IndexOf(won, true) % 2 == 0 ? (JobStatus.Cancelled, null) : (JobStatus.Succeeded, "result"),
            (ended.Info.Status, await _store.ReadResultAsync(job.Info.Id))
        );
        Assert.Null(await _store.ReadCheckpointAsync(job.Info.Id));
        Assert.Null(await _store.ClaimAsync(job.Info.Id, ended.Epoch, "late", "late"));
        Assert.Empty(await _store.ListUnfinishedAsync());
    }

    [Fact]
    public async Task Claims_are_fruitless_until_a_checkpoint()
    {
        StoredJob job = (await _store.ClaimAsync((await ClaimedAsync(1)).Info.Id, 1, "second", "second"))!;

        await _store.SaveAsync(job.Info, job.Epoch, 0, checkpoint: null);
        Assert.Equal(2, (await _store.FindAsync(job.Info.Id))!.FruitlessClaims);
        await _store.SaveAsync(job.Info, job.Epoch, 0, Saved);
        Assert.Equal(0, (await _store.FindAsync(job.Info.Id))!.FruitlessClaims);
    }

    [Fact]
    public async Task A_data_set_goes_with_the_last_job_that_uses_it()
    {
        string[] ids = [(await ClaimedAsync(1)).Info.Id, (await ClaimedAsync(2)).Info.Id];
        Assert.False(await _store.DeleteAsync(ids[0]));
        await _store.FinishAsync(Job(1).Info with { Status = JobStatus.Succeeded }, 1, Text("result"));
        await _store.CancelAsync(ids[1]);

        Assert.True(await _store.DeleteAsync(ids[0]));
        Assert.Null(await _store.ReadResultAsync(ids[0]));
        Assert.NotNull(await _store.ReadDataAsync(Job(1).DataHash!));
        Assert.True(await _store.DeleteAsync(ids[1]));
        Assert.Null(await _store.ReadDataAsync(Job(1).DataHash!));
    }

    [Fact]
    public async Task Retention_takes_only_jobs_that_ended_long_enough_ago()
    {
        await Task.WhenAll(
            Enumerable.Range(1, 4).Select(number => _store.AddAsync(Job(number) with { Data = null, DataHash = null }, Anyone))
        );
        await Task.WhenAll(Enumerable.Range(1, 3).Select(number => _store.CancelAsync(Job(number).Info.Id)));
        await Database.WriteAsync(exclusive: false, transaction =>
            transaction.ExecuteAsync(
                "update jab_jobs set created_at = 0, finished_at = finished_at - 7200000 where id <> @recent",
                new { recent = Job(3).Info.Id }
            )
        );

        Assert.Equal(1, await _store.DeleteOlderThanAsync(TimeSpan.FromHours(1), limit: 1));
        Assert.Equal(1, await _store.DeleteOlderThanAsync(TimeSpan.FromHours(1), limit: 10));

        Assert.Equal([Job(4).Info.Id, Job(3).Info.Id], (await _store.ListAsync(null, null, 10)).Select(job => job.Id));
        Assert.Equal(Job(3).Info.Id, Assert.Single(await _store.ListAsync(JobStatus.Cancelled, Job(4).Info.Id, 10)).Id);
    }

    [Fact]
    public async Task Any_flipped_bit_of_a_checkpoint_a_result_or_a_data_set_is_noticed()
    {
        StoredJob running = await ClaimedAsync(1),
            done = await ClaimedAsync(2);
        await _store.SaveAsync(running.Info, running.Epoch, 0, Saved);
        await _store.FinishAsync(done.Info with { Status = JobStatus.Succeeded }, done.Epoch, Text("a result"));

        await AssertEveryFlipAsync("jab_checkpoints", "state", () => _store.ReadCheckpointAsync(running.Info.Id));
        await AssertEveryFlipAsync("jab_results", "packed", () => _store.ReadResultAsync(done.Info.Id));
        await AssertEveryFlipAsync("jab_data_sets", "content", () => _store.ReadDataAsync(done.DataHash!));
        await ExecuteAsync("update jab_checkpoints set contributions = replace(contributions, '3', '7')");
        await Assert.ThrowsAsync<DamagedRecordException>(() => _store.ReadCheckpointAsync(running.Info.Id));
    }

    [Theory]
    [InlineData("request = '{ }'")]
    [InlineData("data_hash = null")]
    [InlineData("caller = 'another'")]
    public async Task A_changed_request_data_key_or_owner_marks_the_job(string change)
    {
        StoredJob job = await _store.AddAsync(Job(1), Anyone);
        Assert.False(job.IsDamaged);
        await ExecuteAsync($"update jab_jobs set {change}");
        Assert.True((await _store.FindAsync(job.Info.Id))!.IsDamaged);
    }

    [Fact]
    public async Task A_damaged_status_or_progress_is_not_shown_and_stops_no_list()
    {
        StoredJob first = await ClaimedAsync(1),
            second = await ClaimedAsync(2);
        await _store.SaveAsync(first.Info with { Progress = new JobProgress("jab", 1, 2, []) }, first.Epoch, 0, null);
        await ExecuteAsync("update jab_jobs set progress = replace(progress, '2', '3')");
        await ExecuteAsync($"update jab_jobs set status = 'runnine' where id = '{second.Info.Id}'");

        IReadOnlyList<JobInfo> jobs = await _store.ListAsync(null, null, 10);
        Assert.Equal([JobStatus.Failed, JobStatus.Running], jobs.Select(job => job.Status));
        Assert.Contains("damaged", jobs[0].Error!.Message);
        Assert.Null(jobs[1].Progress);
        Assert.True(await _store.DeleteAsync(second.Info.Id));
    }

    [Fact]
    public async Task Rows_of_the_first_release_get_checksums_and_unused_data_go()
    {
        StoredJob job = await ClaimedAsync(1);
        await _store.FinishAsync(job.Info with { Status = JobStatus.Succeeded }, job.Epoch, Text("unused"));
        await ExecuteAsync("update jab_jobs set checksum = null");
        await ExecuteAsync("update jab_results set result = 'old 1.5', packed = null, checksum = null");
        await _store.PutDataAsync(DataSetFormat.Hash([7]), [7]);

        while (await _store.TidyAsync()) { }

        Assert.Equal("old 1.5", await _store.ReadResultAsync(job.Info.Id));
        Assert.False((await _store.FindAsync(job.Info.Id))!.IsDamaged);
        Assert.Null(await _store.ReadDataAsync(DataSetFormat.Hash([7])));
        Assert.NotNull(await _store.ReadDataAsync(job.DataHash!));
        await ExecuteAsync("update jab_results set result = 'old 1.7'");
        await ExecuteAsync("update jab_jobs set request = '{ }'");
        await Assert.ThrowsAsync<DamagedRecordException>(() => _store.ReadResultAsync(job.Info.Id));
        Assert.True((await _store.FindAsync(job.Info.Id))!.IsDamaged);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(101)]
    [InlineData(350)]
    public async Task No_field_is_larger_than_a_part_in_new_or_old_data_sets(int bytes)
    {
        byte[] fresh = new byte[bytes],
            old = new byte[bytes];
        new Random(1).NextBytes(fresh);
        new Random(2).NextBytes(old);
        var table = new DataSetTable(Database, partBytes: 100);

        await table.PutAsync(DataSetFormat.Hash(fresh), fresh);
        await _store.PutDataAsync(DataSetFormat.Hash(old), old);
        Assert.Equal(bytes > 100, await table.SplitOneAsync());

        Assert.Equal(fresh, await _store.ReadDataAsync(DataSetFormat.Hash(fresh)));
        Assert.Equal(old, await _store.ReadDataAsync(DataSetFormat.Hash(old)));
        Assert.Equal(
            100,
            (
                await Database.ListAsync<long>(
                    "select length(content) from jab_data_sets union select length(content) from jab_data_parts"
                )
            ).Max()
        );
    }

    internal static void Anyone(IReadOnlyDictionary<string, QueueLoad> loads) { }

    internal static ResultText Text(string result) => new(result, "");

    internal static NewJob Job(int number, string? key = null) =>
        new(new JobInfo { Id = $"{number:x32}", Kind = "run" }, "{}", DataSetFormat.Hash([0, 1]), [0, 1], key, "trace");

    private protected static Task<T[]> Race<T>(Func<int, Task<T>> call) =>
        Task.WhenAll(Enumerable.Range(0, 8).Select(number => Task.Run(() => call(number))));

    /// <summary>Opens this test's database, which is empty the first time.</summary>
    private protected abstract Task<Database> OpenAsync();

    private Task<int> ExecuteAsync(string sql, object? values = null) =>
        Database.WriteAsync(exclusive: false, transaction => transaction.ExecuteAsync(sql, values));

    private async Task AssertEveryFlipAsync(string table, string column, Func<Task> read)
    {
        byte[] sound = (await Database.SingleAsync<byte[]>($"select {column} from {table}"))!;
        for (int at = 0; at < sound.Length; at++)
        {
            byte[] value = [.. sound];
            value[at] ^= (byte)(1 << (at % 8));
            await ExecuteAsync($"update {table} set {column} = @value", new { value });
            await Assert.ThrowsAsync<DamagedRecordException>(read);
        }

        await ExecuteAsync($"update {table} set {column} = @sound", new { sound });
        await read();
    }

    private async Task<StoredJob?> AddWithinFiveAsync(NewJob job)
    {
        var policy = new QueuePolicy(new JobOptions { Limits = { MaxUnfinishedJobs = 5 } });
        try
        {
            return await _store.AddAsync(job, loads => policy.Admit(Caller.Unnamed, 0, loads));
        }
        catch (JabClusterException refusal) when (refusal.Problem == Problem.QueueFull)
        {
            return null;
        }
    }

    private async Task<StoredJob> ClaimedAsync(int number) =>
        (await _store.ClaimAsync((await _store.AddAsync(Job(number), Anyone)).Info.Id, 0, "first", "first"))!;
}
