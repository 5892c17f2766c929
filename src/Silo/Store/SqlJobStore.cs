using Dapper;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>
/// The job store on either database. Adding and deleting are exclusive, which keeps the queue's limit and shared data sets right.
/// </summary>
internal sealed class SqlJobStore(Database database) : IJobStore
{
    private const string Unfinished = "status in ('queued', 'running')";
    private static readonly string NextEpoch = $"epoch = epoch + 1, sequence = (epoch + 1) * {StoredJob.SequencesPerEpoch}";

    private static readonly string ClearClaims = $", fruitless_claims = {FruitlessClaimsColumn.None}";

    private readonly string _now = database.Now;
    private readonly string _selectJob = $"select {JobRow.AllColumns(database.Now)} from jab_jobs";

    public Task<StoredJob?> AddAsync(NewJob job, int maxUnfinished) => database.WriteAsync(exclusive: true, async transaction =>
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

            if (await transaction.SingleAsync<long>($"select count(*) from jab_jobs where {Unfinished}") >= maxUnfinished)
            {
                return null;
            }

            if (
                job.Data is not null
                && await transaction.SingleAsync<long>(
                    "select count(*) from jab_data_sets where hash = @DataHash",
                    new { job.DataHash }
                ) == 0
            )
            {
                await transaction.ExecuteAsync(
                    "insert into jab_data_sets values (@DataHash, @Data)",
                    new { job.DataHash, job.Data }
                );
            }

            // PostgreSQL's text cannot hold U+0000. Users' other text is stored as JSON, which escapes it.
            string? statistic = job.Info.Statistic?.Replace('\0', ' ');
            await transaction.ExecuteAsync(
                $"""
                insert into jab_jobs (id, idempotency_key, kind, statistic, status, created_at, data_hash, data_bytes,
                    estimated_seconds, remaining_seconds, fruitless_claims, trace_parent, request)
                values (@Id, @IdempotencyKey, @Kind, @statistic, 'queued', {_now}, @DataHash, @dataBytes,
                    @EstimatedSeconds, @EstimatedSeconds, {FruitlessClaimsColumn.None}, @TraceParent, @Request)
                """,
                new
                {
                    job.Info.Id,
                    job.IdempotencyKey,
                    job.Info.Kind,
                    statistic,
                    job.DataHash,
                    dataBytes = job.Data?.LongLength ?? 0,
                    job.Info.EstimatedSeconds,
                    job.TraceParent,
                    job.Request,
                }
            );
            if (job.FirstCheckpoint is not null)
            {
                await transaction.ExecuteAsync(
                    "insert into jab_checkpoints values (@Id, '{}', @FirstCheckpoint)",
                    new { job.Info.Id, job.FirstCheckpoint }
                );
            }

            return await FindAsync(transaction, job.Info.Id);
        });

    public async Task<StoredJob?> FindAsync(string id) =>
        (await SingleAsync<JobRow>($"{_selectJob} where id = @id", new { id }))?.ToStored();

    public async Task<StoredJob?> FindByKeyAsync(string idempotencyKey) =>
        (await SingleAsync<JobRow>($"{_selectJob} where idempotency_key = @idempotencyKey", new { idempotencyKey }))?.ToStored();

    public async Task<IReadOnlyList<JobInfo>> ListAsync(JobStatus? status, string? before, int limit)
    {
        string filter = (status is null ? "" : " and status = @status") + (before is null ? "" : " and id < @before");
        IEnumerable<JobRow> rows = await QueryAsync<JobRow>(
            $"select {JobRow.InfoColumns} from jab_jobs where true{filter} order by id desc limit @limit",
            new
            {
                status = OptionNames.Of(status.GetValueOrDefault()),
                before,
                limit,
            }
        );
        return [.. rows.Select(row => row.ToInfo())];
    }

    public async Task<IReadOnlyList<UnfinishedJob>> ListUnfinishedAsync() =>
        [
            .. (
                await QueryAsync<JobRow>(
                    $"select id, remaining_seconds as RemainingSeconds, {JobRow.ClaimColumns(_now)} from jab_jobs where "
                        + $"{Unfinished} order by id"
                )
            ).Select(row => row.ToUnfinished()),
        ];

    public async Task<IReadOnlyDictionary<JobStatus, long>> CountAsync() =>
        (await QueryAsync<(string Status, long Count)>("select status, count(*) from jab_jobs group by status")).ToDictionary(
            row => Enum.Parse<JobStatus>(row.Status, ignoreCase: true),
            row => row.Count
        );

    public Task<byte[]?> ReadDataAsync(string hash) =>
        SingleAsync<byte[]>("select content from jab_data_sets where hash = @hash", new { hash });

    public async Task<Checkpoint?> ReadCheckpointAsync(string id) =>
        await SingleAsync<(byte[]?, string)>("select state, contributions from jab_checkpoints where job_id = @id", new { id })
            is (byte[] state, string contributions)
            ? new Checkpoint(state, JobRow.FromJson<Dictionary<string, Contribution>>(contributions)!)
            : null;

    public Task<string?> ReadResultAsync(string id) =>
        SingleAsync<string>("select result from jab_results where job_id = @id", new { id });

    public Task<StoredJob?> ClaimAsync(string id, long epoch, string owner, string ownerName) =>
        UpdateAsync(
            $"""
            {NextEpoch}, status = 'running', started_at = coalesce(started_at, {_now}), owner = @owner, owner_name = @ownerName,
            heartbeat_at = {_now}, fruitless_claims = fruitless_claims + {FruitlessClaimsColumn.One}
            where id = @id and epoch = @epoch
            """,
            new
            {
                id,
                epoch,
                owner,
                ownerName,
            },
            transaction => FindAsync(transaction, id)
        );

    public Task<bool> SaveAsync(JobInfo job, long epoch, double remainingSeconds, Checkpoint? checkpoint) =>
        UpdateAsync(
            $"""
            heartbeat_at = {_now}, progress = @progress, sequence = @Sequence, remaining_seconds = @remainingSeconds
            {(checkpoint is null ? "" : ClearClaims)} where id = @Id and epoch = @epoch
            """,
            new
            {
                job.Id,
                epoch,
                progress = JobRow.ToJson(job.Progress),
                job.Sequence,
                remainingSeconds,
            },
            async transaction =>
                checkpoint is null
                || 1
                    == await transaction.ExecuteAsync(
                        """
                        insert into jab_checkpoints values (@Id, @contributions, @State)
                        on conflict (job_id) do update set contributions = excluded.contributions, state = excluded.state
                        """,
                        new
                        {
                            job.Id,
                            contributions = JobRow.ToJson(checkpoint.Contributions),
                            checkpoint.State,
                        }
                    )
        );

    public Task ReleaseAsync(string id, long epoch, bool blameless) =>
        UpdateAsync($"owner = null{(blameless ? ClearClaims : "")} where id = @id and epoch = @epoch", new { id, epoch }, _ =>
            Task.FromResult(true)
        );

    public Task<bool> FinishAsync(JobInfo job, long epoch, string? result) =>
        UpdateAsync(
            $"{NextEpoch}, status = @status, finished_at = {_now}, owner = null, progress = @progress, "
                + $"error = @error where id = @Id and epoch = @epoch",
            new
            {
                job.Id,
                epoch,
                status = OptionNames.Of(job.Status),
                progress = JobRow.ToJson(job.Progress),
                error = JobRow.ToJson(job.Error),
            },
            transaction => EndAsync(transaction, job.Id, result)
        );

    public Task<bool> CancelAsync(string id) =>
        UpdateAsync(
            $"{NextEpoch}, status = 'cancelled', finished_at = {_now}, owner = null where id = @id",
            new { id },
            transaction => EndAsync(transaction, id, result: null)
        );

    public async Task<bool> DeleteAsync(string id) =>
        await DeleteWhereAsync("id = @id and finished_at is not null", new { id }) == 1;

    public Task<int> DeleteOlderThanAsync(TimeSpan age, int limit) =>
        DeleteWhereAsync(
            $"id in (select id from jab_jobs where finished_at <= (select {_now} - @age) order by finished_at limit @limit)",
            new { age = (long)age.TotalMilliseconds, limit }
        );

    private static async Task<bool> EndAsync(Transaction transaction, string id, string? result)
    {
        await transaction.ExecuteAsync("delete from jab_checkpoints where job_id = @id", new { id });
        return result is null
            || await transaction.ExecuteAsync("insert into jab_results values (@id, @result)", new { id, result }) == 1;
    }

    private async Task<StoredJob?> FindAsync(Transaction transaction, string id) =>
        (await transaction.SingleAsync<JobRow>($"{_selectJob} where id = @id", new { id }))?.ToStored();

    /// <summary>
    /// The fence: <paramref name="then"/> runs only if an unfinished job's row was changed, and while that row is locked.
    /// </summary>
    private Task<T?> UpdateAsync<T>(string changeAndCondition, object values, Func<Transaction, Task<T>> then) =>
        database.WriteAsync(exclusive: false, async transaction =>
            await transaction.ExecuteAsync($"update jab_jobs set {changeAndCondition} and {Unfinished}", values) == 1
                ? await then(transaction)
                : default
        );

    private Task<int> DeleteWhereAsync(string condition, object values) =>
        database.WriteAsync(exclusive: true, async transaction =>
        {
            List<string?> hashes = await transaction.ListAsync<string?>(
                $"delete from jab_jobs where {condition} returning coalesce(data_hash, '')",
                values
            );
            foreach (string? hash in hashes.Distinct())
            {
                await transaction.ExecuteAsync(
                    "delete from jab_data_sets where hash = @hash and not exists (select 1 from jab_jobs where "
                        + "data_hash = @hash)",
                    new { hash }
                );
            }

            return hashes.Count;
        });

    private Task<T?> SingleAsync<T>(string sql, object values) =>
        database.ReadAsync(connection => connection.QuerySingleOrDefaultAsync<T>(sql, values));

    private Task<IEnumerable<T>> QueryAsync<T>(string sql, object? values = null) =>
        database.ReadAsync(connection => connection.QueryAsync<T>(sql, values));
}
