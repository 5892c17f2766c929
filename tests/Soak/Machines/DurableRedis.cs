namespace JabCluster.Soak;

/// <summary>A Redis server in the hub that saves every write, so that it can come back with its data or without.</summary>
internal sealed class DurableRedis : IDisposable
{
    public const string ConnectionString = $"{Network.HubAddress}:6379";

    private Scratch _data = new();
    private ChildProcess? _server;

    public async Task StartAsync()
    {
        string[] listening = ["--bind", Network.HubAddress, "--protected-mode", "no"];
        string[] saving = ["--dir", _data.Folder, "--save", "", "--appendonly", "yes", "--appendfsync", "always"];
        _server = new ChildProcess(Programs.Find("redis-server"), [.. listening, .. saving]);
        await _server.LineAsync("Ready to accept connections");
    }

    public void Kill() => _server?.Dispose();

    public void LoseData()
    {
        _data.Dispose();
        _data = new Scratch();
    }

    public void Dispose()
    {
        Kill();
        _data.Dispose();
    }
}
