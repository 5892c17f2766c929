using JabCluster.Cluster.Tests;

[assembly: AssemblyFixture(typeof(SharedPostgres))]

namespace JabCluster.Cluster.Tests;

/// <summary>
/// One PostgreSQL server for all the tests that leave it running, started when the first asks. Each takes a database of its own.
/// </summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private static readonly Lazy<Task<PostgresServer>> Server = new(() => PostgresServer.StartAsync());

    public async ValueTask DisposeAsync()
    {
        if (Server.IsValueCreated && Server.Value.IsCompletedSuccessfully)
        {
            await (await Server.Value).DisposeAsync();
        }
    }

    internal static Task<PostgresServer> GetAsync() => Server.Value;
}
