using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>What differs between SQLite and PostgreSQL. The store's queries are the same for both.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>SQL for the database's clock in milliseconds since 1970. Silos never compare their own clocks.</summary>
    public abstract string Now { get; }

    public abstract string BlobType { get; }

    /// <summary>Whether silos of an earlier release may be reading it too.</summary>
    public abstract bool IsShared { get; }

    /// <summary>SQL that ends a query and keeps its rows from changing until the transaction ends.</summary>
    public virtual string RowLock => "";

    /// <summary>Told of every failure.</summary>
    public Action<JobStoreException>? Failed { get; init; }

    /// <summary>SQL that starts every write transaction.</summary>
    protected virtual string? Preamble => null;

    /// <summary>SQL that keeps all other exclusive transactions out until this one ends.</summary>
    protected virtual string? ExclusiveLock => null;

    public Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> query) => ConnectedAsync(query);

    public async Task<T?> SingleAsync<T>(string sql, object? values = null) =>
        await ReadAsync(connection => connection.QuerySingleOrDefaultAsync<T>(sql, values));

    public async Task<List<T>> ListAsync<T>(string sql, object? values = null) =>
        [.. await ReadAsync(connection => connection.QueryAsync<T>(sql, values))];

    /// <summary>Runs <paramref name="change"/> in a transaction; after a failure it may be run again in another.</summary>
    public virtual Task<T> WriteAsync<T>(bool exclusive, Func<Transaction, Task<T>> change) =>
        ConnectedAsync(async connection =>
        {
            await using DbTransaction begun = await connection.BeginTransactionAsync();
            var transaction = new Transaction(connection, begun);
            if (Preamble + (exclusive ? ExclusiveLock : null) is { Length: > 0 } opening)
            {
                await transaction.ExecuteAsync(opening);
            }

            T result = await change(transaction);
            await begun.CommitAsync();
            return result;
        });

    /// <summary>A write that makes room, and so should work on a full disk.</summary>
    public virtual Task<T> FreeAsync<T>(bool exclusive, Func<Transaction, Task<T>> change) => WriteAsync(exclusive, change);

    public abstract void Dispose();

    protected abstract Task<DbConnection> OpenAsync();

    protected abstract StoreFault Classify(Exception problem);

    /// <summary>A failed handshake names its cause only in an inner exception.</summary>
    private static string Explain(Exception problem) =>
        problem.InnerException is Exception cause && !problem.Message.Contains(cause.Message, StringComparison.Ordinal)
            ? $"{problem.Message.TrimEnd('.')}: {Explain(cause)}"
            : problem.Message;

    private async Task<T> ConnectedAsync<T>(Func<DbConnection, Task<T>> use)
    {
        try
        {
            await using DbConnection connection = await OpenAsync();
            return await use(connection);
        }
        catch (Exception problem) when (problem is DbException or IOException or TimeoutException or SocketException)
        {
            var failure = new JobStoreException(Explain(problem), problem, Classify(problem));
            Failed?.Invoke(failure);
            throw failure;
        }
    }
}

internal sealed class Transaction(DbConnection connection, DbTransaction transaction)
{
    public Task<int> ExecuteAsync(string sql, object? values = null) => connection.ExecuteAsync(sql, values, transaction);

    public Task<T?> SingleAsync<T>(string sql, object? values = null) =>
        connection.QuerySingleOrDefaultAsync<T>(sql, values, transaction);

    public async Task<List<T>> ListAsync<T>(string sql, object? values = null) =>
        [.. await connection.QueryAsync<T>(sql, values, transaction)];
}
