namespace JabCluster.Silo;

/// <summary>
/// The store's schema. A released step never changes; a new one is added to the end. An earlier release refuses a step that it
/// does not know, but not an addition: columns that may be null and new tables, beside which its silos go on during an upgrade.
/// </summary>
internal static class Migrations
{
    /// <summary>
    /// Applies what is missing in one exclusive transaction, so silos may start together and a failure leaves nothing half done.
    /// It may use the disk's reserve, since a server must start before anyone can delete jobs.
    /// </summary>
    public static Task<SchemaChange> ApplyAsync(Database database) => database.FreeAsync(exclusive: true, async transaction =>
        {
            string[] steps = Steps(database.BlobType);
            string[] additions = Additions(database.BlobType);
            int version = await ApplyAsync(database, transaction, "jab_migrations", steps);
            if (version > steps.Length)
            {
                throw new ServerSetupException(
                    $"The job store has schema version {version}, but this release knows only {steps.Length}. "
                        + $"Run the release that wrote it, or a later one."
                );
            }

            int added = await ApplyAsync(database, transaction, "jab_additions", additions);
            if (version == 0)
            {
                return SchemaChange.Created;
            }

            return version < steps.Length || added < additions.Length ? SchemaChange.Upgraded : SchemaChange.None;
        });

    /// <returns>How many had been applied before.</returns>
    private static async Task<int> ApplyAsync(Database database, Transaction transaction, string record, string[] steps)
    {
        await transaction.ExecuteAsync(
            $"create table if not exists {record} (version integer primary key, applied_at bigint not null)"
        );
        int applied = await transaction.SingleAsync<int>($"select coalesce(max(version), 0) from {record}");
        for (int version = applied + 1; version <= steps.Length; version++)
        {
            await transaction.ExecuteAsync(steps[version - 1]);
            await transaction.ExecuteAsync($"insert into {record} values (@version, {database.Now})", new { version });
        }

        return applied;
    }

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

    // A checksum is null in what a silo of 0.1 wrote, until StoreUpkeep reaches it.
    private static string[] Additions(string blob) =>
        [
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
        ];
}

internal enum SchemaChange
{
    None,
    Created,
    Upgraded,
}
