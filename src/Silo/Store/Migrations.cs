namespace JabCluster.Silo;

/// <summary>The store's schema. A released step never changes; a new one is added to the end.</summary>
internal static class Migrations
{
    // A release refuses a store with a step in the first table that it does not know. It goes on beside one in the second.
    private const string Binding = "jab_migrations";
    private const string Tolerated = "jab_additions";

    /// <summary>
    /// Applies what is missing in one exclusive transaction, so silos may start together and a failure leaves nothing half done.
    /// It may use the disk's reserve, since a server must start before anyone can delete jobs.
    /// </summary>
    public static Task<SchemaChange> ApplyAsync(Database database) => database.FreeAsync(exclusive: true, async transaction =>
        {
            Step[] steps = Steps(database.BlobType);
            int required = await LatestAsync(transaction, Binding);
            if (required > steps.Length)
            {
                throw new ServerSetupException(
                    $"The job store has schema version {required}, but this release knows only {steps.Length}. "
                        + $"Run the release that wrote it, or a later one."
                );
            }

            int applied = Math.Max(required, await LatestAsync(transaction, Tolerated));
            for (int version = applied + 1; version <= steps.Length; version++)
            {
                Step step = steps[version - 1];
                string table = step.OnlyAdds && database.IsShared ? Tolerated : Binding;
                await transaction.ExecuteAsync(step.Sql);
                await transaction.ExecuteAsync($"insert into {table} values (@version, {database.Now})", new { version });
            }

            if (applied == 0)
            {
                return SchemaChange.Created;
            }

            return applied < steps.Length ? SchemaChange.Upgraded : SchemaChange.None;
        });

    private static async Task<int> LatestAsync(Transaction transaction, string table)
    {
        await transaction.ExecuteAsync(
            $"create table if not exists {table} (version integer primary key, applied_at bigint not null)"
        );
        return await transaction.SingleAsync<int>($"select coalesce(max(version), 0) from {table}");
    }

    // Times are milliseconds since 1970. What is large or written often has a table of its own.
    private static Step[] Steps(string blob) =>
        [
            new(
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
                OnlyAdds: false
            ),
            // A checksum is null in what a silo of 0.1 wrote, until StoreUpkeep reaches it.
            new(
                $"""
                alter table jab_jobs add column caller text;
                alter table jab_jobs add column description text;
                alter table jab_jobs add column shared_bytes bigint;
                alter table jab_jobs add column thread_bytes bigint;
                alter table jab_jobs add column checksum text;
                alter table jab_jobs add column description_checksum text;
                alter table jab_jobs add column progress_checksum text;
                alter table jab_jobs add column error_checksum text;
                create index jab_jobs_by_caller on jab_jobs (caller, id);
                create index jab_jobs_unsealed on jab_jobs (id) where checksum is null;
                alter table jab_checkpoints add column checksum text;
                alter table jab_results add column packed {blob};
                alter table jab_results add column checksum text;
                create index jab_results_unsealed on jab_results (job_id) where checksum is null;
                create table jab_data_parts (
                    hash text not null references jab_data_sets (hash) on delete cascade,
                    part integer not null,
                    content {blob} not null,
                    primary key (hash, part)
                );
                create table jab_probe (content {blob} not null);
                """,
                OnlyAdds: true
            ),
        ];

    /// <param name="Sql">Its statements.</param>
    /// <param name="OnlyAdds">Whether an earlier release's silos can go on beside it on PostgreSQL, as an upgrade needs.</param>
    private sealed record Step(string Sql, bool OnlyAdds);
}

internal enum SchemaChange
{
    None,
    Created,
    Upgraded,
}
