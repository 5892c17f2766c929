using System.Text;

namespace JabCluster.Shipping.Tests;

/// <summary>PostgreSQL and Redis on loopback, demanding the passwords that a deployment gives their containers.</summary>
internal sealed class Stores(PostgresServer postgres) : IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private readonly int _redisPort = Loopback.FreePort();
    private ChildProcess? _redis;

    public static async Task<Stores> StartAsync(ContainerSetup postgres, ContainerSetup redis)
    {
        var stores = new Stores(await PostgresServer.StartAsync());
        try
        {
            await Task.WhenAll(stores.SetUpPostgresAsync(postgres), stores.StartRedisAsync(redis));
            return stores;
        }
        catch
        {
            await stores.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stands in for DNS: the services' names become loopback addresses.</summary>
    public byte[] Resolve(byte[] secret) =>
        Encoding.UTF8.GetBytes(
            Encoding
                .UTF8.GetString(secret)
                .Replace("Host=postgres;", $"Host=127.0.0.1;Port={postgres.Port};", StringComparison.Ordinal)
                .Replace("redis:6379,", $"127.0.0.1:{_redisPort},", StringComparison.Ordinal)
        );

    public async ValueTask DisposeAsync()
    {
        _redis?.Dispose();
        await postgres.DisposeAsync();
        _scratch.Dispose();
    }

    /// <summary>Does what the image's entry point would.</summary>
    private async Task SetUpPostgresAsync(ContainerSetup setup)
    {
        string password = Encoding.UTF8.GetString(setup.Files[setup.Environment["POSTGRES_PASSWORD_FILE"]]);
        await postgres.QueryAsync("postgres", $"create database {setup.Environment["POSTGRES_DB"]}");
        await postgres.QueryAsync("postgres", $"alter role {setup.Environment["POSTGRES_USER"]} password '{password}'");
        await File.WriteAllTextAsync(
            await postgres.QueryAsync("postgres", "show hba_file"),
            "host all all 127.0.0.0/8 scram-sha-256\n"
        );
        await postgres.QueryAsync("postgres", "select pg_reload_conf()");
    }

    private async Task StartRedisAsync(ContainerSetup setup)
    {
        setup.Files.ToList().ForEach(file => _scratch.Write(file.Key[1..], Encoding.UTF8.GetString(file.Value)));
        Directory.CreateDirectory(_scratch.PathOf("data"));
        IEnumerable<string> arguments = setup
            .Command.Skip(1)
            .Select(word => word.StartsWith('/') ? _scratch.Folder + word : word);
        _redis = new ChildProcess(
            Programs.Find(setup.Command[0]),
            [.. arguments, "--bind", "127.0.0.1", "--port", $"{_redisPort}"],
            folder: _scratch.Folder
        );
        await _redis.LineAsync("Ready to accept connections");
    }
}
