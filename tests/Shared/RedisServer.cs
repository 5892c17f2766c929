namespace JabCluster.Tests;

/// <summary>A Redis server of the test's own, on a free loopback port and without persistence.</summary>
internal sealed class RedisServer : IDisposable
{
    private readonly int _port = Loopback.FreePort();
    private ChildProcess? _server;

    private RedisServer() { }

    public string ConnectionString => $"127.0.0.1:{_port}";

    public static async Task<RedisServer> StartAsync()
    {
        var server = new RedisServer();
        await server.RestartEmptyAsync();
        return server;
    }

    /// <summary>Kills it and starts it again, which loses all its data.</summary>
    public async Task RestartEmptyAsync()
    {
        _server?.Dispose();
        _server = new ChildProcess(
            Programs.Find("redis-server"),
            ["--bind", "127.0.0.1", "--port", $"{_port}", "--save", "", "--dbfilename", $"jab-test-{Guid.NewGuid():N}.rdb"]
        );
        await _server.LineAsync("Ready to accept connections");
    }

    public void Kill() => _server?.Dispose();

    public void Dispose() => Kill();
}
