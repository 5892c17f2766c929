using System.Data.Common;
using Npgsql;

namespace JabCluster.Silo;

/// <summary>The store that the silos of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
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

    // A silo that freezes inside a transaction must not keep its locks from the one that takes over.
    protected override string Preamble => "set local idle_in_transaction_session_timeout = '5s';";

    // The key is "JabClust" in ASCII.
    protected override string ExclusiveLock => "select pg_advisory_xact_lock(5359673073269568372);";

    public override void Dispose() => _source.Dispose();

    protected override async Task<DbConnection> OpenAsync() => await _source.OpenConnectionAsync();
}
