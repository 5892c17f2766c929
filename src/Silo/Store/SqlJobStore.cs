using System.Security.Cryptography;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>
/// The job store on either database. Adding and deleting are exclusive, which keeps the queue's limit and shared data sets right.
/// </summary>
internal sealed class SqlJobStore(Database database) : IJobStore
{
    private const string Unfinished = JobRow.Unfinished;
    private const string SelectLoads =
        $"select coalesce(caller, ''), count(*), sum(remaining_seconds) from jab_jobs where {Unfinished} group by caller";
    private const int ProbeBytes = 256 << 10;

    private static readonly string NextEpoch = $"epoch = epoch + 1, sequence = (epoch + 1) * {StoredJob.SequencesPerEpoch}";

    private static readonly string ClearClaims = $", fruitless_claims = {FruitlessClaimsColumn.None}";

    private readonly string _now = database.Now;

    private readonly string _selectJob = $"select {JobRow.AllColumns(database.Now)} from jab_jobs";

    private readonly DataSetTable _dataSets = new(database);
    private readonly CheckpointTable _checkpoints = new(database);

    public async Task<StoredJob> AddAsync(NewJob job, Action<IReadOnlyDictionary<string, QueueLoad>> admit)
    {
        // The data go first, outside the cluster-wide lock; a deletion may take them before their job is there.
        while (true)
        {
            if (job.Data is not null)
            {
                await _dataSets.PutAsync(job.DataHash!, job.Data);
            }

            if (
                await database.WriteAsync(exclusive: true, transaction => TryAddAsync(transaction, job, admit))
                is StoredJob stored
            )
            {
                return stored;
            }
        }
    }

    public Task PutDataAsync(string hash, byte[] data) => _dataSets.PutAsync(hash, data);

    public async Task<IReadOnlyDictionary<string, QueueLoad>> LoadsAsync() =>
        ToLoads(await database.ListAsync<(string, long, double)>(SelectLoads));

    public async Task<StoredJob?> FindAsync(string id) =>
        (await database.SingleAsync<JobRow>($"{_selectJob} where id = @id", new { id }))?.ToStored();

    public async Task<StoredJob?> FindByKeyAsync(string idempotencyKey) =>
        (
            await database.SingleAsync<JobRow>($"{_selectJob} where idempotency_key = @idempotencyKey", new { idempotencyKey })
        )?.ToStored();

    public async Task<IReadOnlyList<JobInfo>> ListAsync(JobStatus? status, string? before, int limit, string? owner = null)
    {
        string filter =
            (status is null ? "" : " and status = @status")
            + (before is null ? "" : " and id < @before")
            + (owner is null ? "" : " and caller = @owner");
        IEnumerable<JobRow> rows = await database.ListAsync<JobRow>(
            $"select {JobRow.InfoColumns} from jab_jobs where true{filter} order by id desc limit @limit",
            new
            {
                status = OptionNames.Of(status.GetValueOrDefault()),
                before,
                limit,
                owner,
            }
        );
        return [.. rows.Select(row => row.ToInfo())];
    }

    public async Task<IReadOnlyList<UnfinishedJob>> ListUnfinishedAsync() =>
        [
            .. (
                await database.ListAsync<JobRow>(
                    $"select id, remaining_seconds as RemainingSeconds, {JobRow.ClaimColumns(_now)} from jab_jobs where "
                        + $"{Unfinished} order by id"
                )
            ).Select(row => row.ToUnfinished()),
        ];

    public async Task<IReadOnlyDictionary<JobStatus, long>> CountAsync() =>
        (await database.ListAsync<(string Status, long Count)>("select status, count(*) from jab_jobs group by status"))
            .AggregateBy(row => JobRow.StatusOf(row.Status), 0L, (sum, row) => sum + row.Count)
            .ToDictionary();

    public Task<byte[]?> ReadDataAsync(string hash) => _dataSets.ReadAsync(hash);

    public Task<Checkpoint?> ReadCheckpointAsync(string id) => _checkpoints.ReadAsync(id);

    public async Task<string?> ReadResultAsync(string id) =>
        (await database.SingleAsync<ResultRow>($"{ResultRow.Select} where job_id = @id", new { id }))?.Read();

    public Task<StoredJob?> ClaimAsync(string id, long epoch, string owner, string ownerName) =>
        database.WriteAsync(exclusive: false, async transaction =>
        {
            bool claimed = await UpdateAsync(
                transaction,
                $"""
                {NextEpoch}, status = 'running', started_at = coalesce(started_at, {_now}), owner = @owner,
                owner_name = @ownerName, heartbeat_at = {_now},
                fruitless_claims = fruitless_claims + {FruitlessClaimsColumn.One} where id = @id and epoch = @epoch
                """,
                new
                {
                    id,
                    epoch,
                    owner,
                    ownerName,
                }
            );
            return claimed ? await FindAsync(transaction, id) : null;
        });

    public Task<bool> SaveAsync(JobInfo job, long epoch, double remainingSeconds, Checkpoint? checkpoint) =>
        database.WriteAsync(exclusive: false, async transaction =>
        {
            if (checkpoint is not null)
            {
                await _checkpoints.WriteAsync(transaction, job.Id, epoch, checkpoint);
            }

            string? progress = JobRow.ToJson(job.Progress);
            return await UpdateAsync(
                transaction,
                $"""
                heartbeat_at = {_now}, progress = @progress, progress_checksum = @progressChecksum, sequence = @Sequence,
                remaining_seconds = @remainingSeconds {(checkpoint is null ? "" : ClearClaims)} where id = @Id and epoch = @epoch
                """,
                new
                {
                    job.Id,
                    epoch,
                    progress,
                    progressChecksum = Checksum.OfText(job.Id, progress),
                    job.Sequence,
                    remainingSeconds,
                }
            );
        });

    public Task RenewAsync(string id, long epoch) =>
        database.WriteAsync(exclusive: false, transaction =>
            UpdateAsync(transaction, $"heartbeat_at = {_now} where id = @id and epoch = @epoch", new { id, epoch })
        );

    public Task ReleaseAsync(string id, long epoch, bool blameless) =>
        database.WriteAsync(exclusive: false, transaction =>
            UpdateAsync(
                transaction,
                $"owner = null{(blameless ? ClearClaims : "")} where id = @id and epoch = @epoch",
                new { id, epoch }
            )
        );

    public Task<bool> FinishAsync(JobInfo job, long epoch, ResultText? result)
    {
        ResultRow? row = result is null ? null : ResultRow.Of(job.Id, result.Whole, database.IsShared ? result.AsRequested : "");
        string? progress = JobRow.ToJson(job.Progress);
        string? error = JobRow.ToJson(job.Error);
        return database.WriteAsync(exclusive: false, async transaction =>
        {
            if (row is not null)
            {
                await transaction.ExecuteAsync(
                    $"insert into jab_results (job_id, result, packed, checksum) select id, @Result, @Packed, "
                        + $"@Checksum {JobRow.Fence(database)}",
                    new
                    {
                        row.Id,
                        epoch,
                        row.Result,
                        row.Packed,
                        row.Checksum,
                    }
                );
            }

            return await EndAsync(
                transaction,
                job.Id,
                """
                status = @status, progress = @progress, progress_checksum = @progressChecksum, error = @error,
                error_checksum = @errorChecksum where id = @Id and epoch = @epoch
                """,
                new
                {
                    job.Id,
                    epoch,
                    status = OptionNames.Of(job.Status),
                    progress,
                    progressChecksum = Checksum.OfText(job.Id, progress),
                    error,
                    errorChecksum = Checksum.OfText(job.Id, error),
                }
            );
        });
    }

    public Task<bool> CancelAsync(string id) =>
        database.FreeAsync(exclusive: false, transaction =>
            EndAsync(transaction, id, "status = 'cancelled' where id = @id", new { id })
        );

    public async Task<bool> DeleteAsync(string id) => await DeleteWhereAsync($"id = @id and not ({Unfinished})", new { id }) == 1;

    public Task<int> DeleteOlderThanAsync(TimeSpan age, int limit) =>
        DeleteWhereAsync(
            $"id in (select id from jab_jobs where finished_at <= (select {_now} - @age) order by finished_at limit @limit)",
            new { age = (long)age.TotalMilliseconds, limit }
        );

    public Task<bool> TidyAsync() => new StoreUpkeep(database, _dataSets).TidyAsync();

    public async Task ProbeAsync()
    {
        byte[] content = RandomNumberGenerator.GetBytes(ProbeBytes);
        await database.WriteAsync(exclusive: false, transaction =>
            transaction.ExecuteAsync("insert into jab_probe values (@content)", new { content })
        );
        await database.FreeAsync(exclusive: false, transaction => transaction.ExecuteAsync("delete from jab_probe"));
    }

    private static Dictionary<string, QueueLoad> ToLoads(List<(string Caller, long Jobs, double Seconds)> rows) =>
        rows.ToDictionary(row => row.Caller, row => new QueueLoad(row.Jobs, row.Seconds));

    /// <summary>Changes a job's row only while the job is unfinished.</summary>
    private static async Task<bool> UpdateAsync(Transaction transaction, string changeAndCondition, object values) =>
        await transaction.ExecuteAsync($"update jab_jobs set {changeAndCondition} and {Unfinished}", values) == 1;

    /// <returns>Null if its data set has gone.</returns>
    private async Task<StoredJob?> TryAddAsync(
        Transaction transaction,
        NewJob job,
        Action<IReadOnlyDictionary<string, QueueLoad>> admit
    )
    {
        if (
            await transaction.SingleAsync<JobRow>(
                $"{_selectJob} where idempotency_key = @IdempotencyKey",
                new { job.IdempotencyKey }
            )
            is JobRow first
        )
        {
            return first.ToStored();
        }

        admit(ToLoads(await transaction.ListAsync<(string, long, double)>(SelectLoads)));
        if (
            job.Data is not null
            && await transaction.SingleAsync<long>(
                "select count(*) from jab_data_sets where hash = @DataHash",
                new { job.DataHash }
            ) == 0
        )
        {
            return null;
        }

        // PostgreSQL's text cannot hold U+0000. Users' other text is stored as JSON, which escapes it.
        JobInfo info = job.Info;
        string? statistic = info.Statistic?.Replace('\0', ' ');
        string? description = JobRow.ToJson(new JobDescription(info.Label, info.File, info.Columns?.ToArray()));
        await transaction.ExecuteAsync(
            $"""
            insert into jab_jobs (id, idempotency_key, kind, statistic, status, created_at, data_hash, data_bytes,
                estimated_seconds, remaining_seconds, fruitless_claims, trace_parent, request, checksum, caller,
                description, description_checksum, shared_bytes, thread_bytes)
            values (@Id, @IdempotencyKey, @Kind, @statistic, 'queued', {_now}, @DataHash, @dataBytes,
                @EstimatedSeconds, @EstimatedSeconds, {FruitlessClaimsColumn.None}, @TraceParent, @Request, @checksum, @Owner,
                @description, @descriptionChecksum, @SharedBytes, @BytesPerThread)
            """,
            new
            {
                info.Id,
                job.IdempotencyKey,
                info.Kind,
                statistic,
                job.DataHash,
                dataBytes = job.Data?.LongLength ?? 0,
                info.EstimatedSeconds,
                job.TraceParent,
                job.Request,
                checksum = Checksum.OfRequest(info.Id, job.Request, job.DataHash, info.Owner),
                info.Owner,
                description,
                descriptionChecksum = Checksum.OfText(info.Id, description),
                job.Memory.SharedBytes,
                job.Memory.BytesPerThread,
            }
        );
        if (job.FirstCheckpoint is not null)
        {
            await _checkpoints.WriteAsync(
                transaction,
                info.Id,
                epoch: 0,
                new Checkpoint(job.FirstCheckpoint, new Dictionary<string, Contribution>())
            );
        }

        return await FindAsync(transaction, info.Id);
    }

    private async Task<bool> EndAsync(Transaction transaction, string id, string changeAndCondition, object values)
    {
        bool ended = await UpdateAsync(
            transaction,
            $"{NextEpoch}, finished_at = {_now}, owner = null, {changeAndCondition}",
            values
        );
        if (ended)
        {
            await transaction.ExecuteAsync("delete from jab_checkpoints where job_id = @id", new { id });
        }

        return ended;
    }

    private async Task<StoredJob?> FindAsync(Transaction transaction, string id) =>
        (await transaction.SingleAsync<JobRow>($"{_selectJob} where id = @id", new { id }))?.ToStored();

    private Task<int> DeleteWhereAsync(string condition, object values) =>
        database.FreeAsync(exclusive: true, async transaction =>
        {
            List<string?> hashes = await transaction.ListAsync<string?>(
                $"delete from jab_jobs where {condition} returning coalesce(data_hash, '')",
                values
            );
            foreach (string? hash in hashes.Distinct())
            {
                await transaction.ExecuteAsync(
                    $"delete from jab_data_sets where hash = @hash and {DataSetTable.Unused}",
                    new { hash }
                );
            }

            return hashes.Count;
        });
}
