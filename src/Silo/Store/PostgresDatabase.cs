using System.Data.Common;
using JabCluster.Grains;
using Npgsql;

namespace JabCluster.Silo;

/// <summary>The store that the silos of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    private const int MaxLockWaits = 4;

    // Sessions of this application that hold a write's locks while the server waits for them to send or to read.
    private const string EndStalledSessions = """
        select count(pg_terminate_backend(pid)) from pg_stat_activity session
        where datname = current_database() and usename = current_user and application_name = current_setting('application_name')
            and wait_event_type = 'Client' and xact_start is not null and state_change < clock_timestamp() - interval '2 seconds'
            and (backend_xid is not null
                or exists (select 1 from pg_locks held where held.pid = session.pid and locktype = 'advisory' and granted))
        """;

    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        try
        {
            // Defaults come first, so the operator's own values win. Npgsql's pool of 100 would let one silo use up the server's
            // connections.
            _source = NpgsqlDataSource.Create(
                $"Maximum Pool Size=10;Timeout=5;GSS Encryption Mode=Disable;Application Name=jab;{connectionString.Trim()}"
            );
        }
        catch (Exception problem) when (problem is ArgumentException or FormatException or KeyNotFoundException)
        {
            // Npgsql's own message can quote the password.
            throw new ServerSetupException(
                "Jab:Postgres is not a valid connection string. Its form is Host=…;Database=…;Username=…;Password=…."
            );
        }
    }

    public override string Now => "cast(extract(epoch from clock_timestamp()) * 1000 as bigint)";

    public override string BlobType => "bytea";

    public override bool IsShared => true;

    public override string RowLock => "for no key update";

    // A silo that freezes or vanishes inside a transaction must not keep its locks from the one that takes over.
    protected override string Preamble =>
        """
            set local idle_in_transaction_session_timeout = '5s'; set local lock_timeout = '3s';
            set local tcp_keepalives_idle = 5; set local tcp_keepalives_interval = 2; set local tcp_keepalives_count = 3;
            """;

    // The key is "JabClust" in ASCII.
    protected override string ExclusiveLock => "select pg_advisory_xact_lock(5359673073269568372);";

    /// <summary>
    /// No timeout of PostgreSQL's covers a client that stops in the middle of a message, so whoever waits ends it.
    /// </summary>
    public override async Task<T> WriteAsync<T>(bool exclusive, Func<Transaction, Task<T>> change)
    {
        for (int waits = 1; ; waits++)
        {
            try
            {
                return await base.WriteAsync(exclusive, change);
            }
            catch (JobStoreException problem)
                when (waits < MaxLockWaits
                    && problem.InnerException is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable }
                )
            {
                await SingleAsync<long>(EndStalledSessions);
            }
        }
    }

    public override void Dispose() => _source.Dispose();

    protected override async Task<DbConnection> OpenAsync() => await _source.OpenConnectionAsync();

    protected override StoreFault Classify(Exception problem) =>
        problem switch
        {
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => StoreFault.Full,
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => StoreFault.ReadOnly,
            PostgresException
            {
                SqlState: PostgresErrorCodes.DataCorrupted
                    or PostgresErrorCodes.IndexCorrupted
                    or PostgresErrorCodes.UndefinedFile
                    or PostgresErrorCodes.UndefinedTable
            } => StoreFault.Damaged,
            _ => StoreFault.Unreachable,
        };
}
