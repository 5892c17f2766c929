using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace JabCluster.Silo;

/// <summary>The store of a server that runs alone: one file in a folder that no other server may use meanwhile.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "jobs.db";

    // SQLite has one writer at a time, and would keep a pool thread asleep for each one that waits.
    private readonly SemaphoreSlim _writer = new(1);
    private readonly FileStream _folderLock;
    private readonly string _connectionString;

    public SqliteDatabase(string folder)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            _folderLock = new FileStream(
                Path.Combine(folder, "server.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ServerSetupException(
                $"The data folder '{folder}' cannot be used: "
                    + $"{problem.Message} Every server needs a writable folder of its own; name one with --data or Jab:Data."
            );
        }

        _connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = Path.Combine(Path.GetFullPath(folder), FileName),
            ForeignKeys = true,
        }.ToString();
    }

    public override string Now => "cast(unixepoch('subsec') * 1000 as integer)";

    public override string BlobType => "blob";

    public override async Task<T> WriteAsync<T>(bool exclusive, Func<Transaction, Task<T>> change)
    {
        await _writer.WaitAsync();
        try
        {
            return await base.WriteAsync(exclusive, change);
        }
        finally
        {
            _writer.Release();
        }
    }

    public override void Dispose()
    {
        using var pooled = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(pooled);
        _folderLock.Dispose();
        _writer.Dispose();
    }

    protected override async Task<DbConnection> OpenAsync()
    {
        var connection = new SqliteConnection(_connectionString);
        try
        {
            await connection.OpenAsync();

            // A full sync makes an acknowledged job survive a power cut, not only a crash.
            await connection.ExecuteAsync("pragma journal_mode = wal; pragma synchronous = full; pragma temp_store = memory");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
