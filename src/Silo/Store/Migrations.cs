namespace JabCluster.Silo;

/// <summary>The store's schema. A released step never changes; a new one is added to the end.</summary>
internal static class Migrations
{
    /// <summary>
    /// Applies the missing steps in one exclusive transaction, so silos may start together and a failure leaves nothing half
    /// done.
    /// </summary>
    /// <returns>How many steps it applied.</returns>
    public static Task<int> ApplyAsync(Database database) => database.WriteAsync(exclusive: true, async transaction =>
        {
            string[] steps = Steps(database.BlobType);
            await transaction.ExecuteAsync(
                "create table if not exists jab_migrations (version integer primary key, applied_at bigint not null)"
            );
            int applied = await transaction.SingleAsync<int>("select coalesce(max(version), 0) from jab_migrations");
            if (applied > steps.Length)
            {
                throw new ServerSetupException(
                    $"The job store has schema version {applied}, but this release knows only {steps.Length}. "
                        + $"Run the release that wrote it, or a later one."
                );
            }

            for (int version = applied + 1; version <= steps.Length; version++)
            {
                await transaction.ExecuteAsync(steps[version - 1]);
                await transaction.ExecuteAsync($"insert into jab_migrations values (@version, {database.Now})", new { version });
            }

            return steps.Length - applied;
        });

    // Times are milliseconds since 1970. What is large or written often has a table of its own.
    private static string[] Steps(string blob) =>
        [
            $"""
                create table jab_data_sets (
                    hash text primary key,
                    content {blob} not null
                );
                create table jab_jobs (
                    id text primary key,
                    idempotency_key text unique,
                    kind text not null,
                    statistic text,
                    status text not null,
                    created_at bigint not null,
                    started_at bigint,
                    finished_at bigint,
                    data_hash text references jab_data_sets (hash),
                    data_bytes bigint not null,
                    estimated_seconds double precision not null,
                    remaining_seconds double precision not null,
                    epoch bigint not null default 0,
                    sequence bigint not null default 0,
                    fruitless_claims bigint not null default 0,
                    owner text,
                    owner_name text,
                    heartbeat_at bigint not null default 0,
                    trace_parent text,
                    progress text,
                    error text,
                    request text not null
                );
                create index jab_jobs_by_status on jab_jobs (status, id);
                create index jab_jobs_by_data on jab_jobs (data_hash);
                create index jab_jobs_by_end on jab_jobs (finished_at);
                create table jab_checkpoints (
                    job_id text primary key references jab_jobs (id) on delete cascade,
                    contributions text not null,
                    state {blob} not null
                );
                create table jab_results (
                    job_id text primary key references jab_jobs (id) on delete cascade,
                    result text not null
                );
                """,
        ];
}
