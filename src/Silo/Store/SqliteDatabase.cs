using System.Data.Common;
using Dapper;
using JabCluster.Grains;
using Microsoft.Data.Sqlite;

namespace JabCluster.Silo;

/// <summary>The store of a server that runs alone: one file in a folder that no other server may use meanwhile.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "jobs.db";

    private const string EmptyTheLog = "pragma wal_checkpoint(restart)";

    // SQLite has one writer at a time, and would keep a pool thread asleep for each one that waits.
    private readonly SemaphoreSlim _writer = new(1);
    private readonly FileStream _folderLock;
    private readonly string _connectionString;
    private readonly string _folder;
    private readonly DiskReserve _reserve;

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

        _folder = Path.GetFullPath(folder);
        string file = Path.Combine(_folder, FileName);
        if (new FileInfo(file) is { Exists: true, Length: 0 })
        {
            // SQLite would take it for a new store, and the loss of every job would go unnoticed.
            _folderLock.Dispose();
            throw new ServerSetupException(
                $"The job store '{file}' is an empty file. Restore it from a backup, or delete it to start with no jobs."
            );
        }

        _connectionString = new SqliteConnectionStringBuilder { DataSource = file, ForeignKeys = true }.ToString();
        _reserve = new DiskReserve(_folder);
    }

    public override string Now => "cast(unixepoch('subsec') * 1000 as integer)";

    public override string BlobType => "blob";

    public override bool IsShared => false;

    public override Task<T> WriteAsync<T>(bool exclusive, Func<Transaction, Task<T>> change) =>
        _writer.HoldAsync(async () =>
        {
            T result = await base.WriteAsync(exclusive, change);
            _reserve.Fill();
            return result;
        });

    /// <summary>
    /// Even a deletion is written to the log first, and the log is reused only once the file has taken its pages.
    /// </summary>
    public override Task<T> FreeAsync<T>(bool exclusive, Func<Transaction, Task<T>> change) =>
        _writer.HoldAsync(async () =>
        {
            try
            {
                return await base.WriteAsync(exclusive, change);
            }
            catch (JobStoreException problem) when (problem.Fault == StoreFault.Full)
            {
                _reserve.Release();
                await ReadAsync(connection => connection.ExecuteAsync(EmptyTheLog));
                T result = await base.WriteAsync(exclusive, change);
                await ReadAsync(connection => connection.ExecuteAsync(EmptyTheLog));
                _reserve.Fill();
                return result;
            }
        });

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

    protected override StoreFault Classify(Exception problem) =>
        (problem as SqliteException)?.SqliteErrorCode switch
        {
            SQLitePCL.raw.SQLITE_FULL => StoreFault.Full,
            SQLitePCL.raw.SQLITE_IOERR or SQLitePCL.raw.SQLITE_CANTOPEN when DiskReserve.IsDiskFull(_folder) => StoreFault.Full,
            SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB => StoreFault.Damaged,
            SQLitePCL.raw.SQLITE_READONLY => StoreFault.ReadOnly,
            _ => StoreFault.Unreachable,
        };
}
