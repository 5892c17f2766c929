using JabCluster.Grains;
using JabCluster.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Cluster.Tests;

/// <summary>The whole server in the test's process, alone on SQLite, with low limits.</summary>
public class LocalServer : IAsyncLifetime
{
    public const int MaxBodyBytes = 10_000_000;
    public const int MaxRows = 1_000_000;
    public const int MaxUnfinishedJobs = 5;

    private JabServer _server = null!;

    public Uri Url => _server.Addresses[0];

    public virtual string? ApiKey => null;

    public HttpClient Http { get; private set; } = null!;

    public JabClient Client { get; private set; } = null!;

    internal Scratch Scratch { get; } = new();

    internal ScriptedRunner Runner { get; } = new();

    protected virtual IEnumerable<string> MoreSettings => [];

    internal T Service<T>()
        where T : notnull => _server.Services.GetRequiredService<T>();

    public virtual async ValueTask InitializeAsync()
    {
        string[] args =
        [
            "--urls=http://127.0.0.1:0",
            "--data",
            Scratch.PathOf("data"),
            "--Jab:Threads=2",
            "--Logging:LogLevel:Default=None",
            "--Logging:LogLevel:JabCluster=None",
            "--Logging:LogLevel:Microsoft.Hosting.Lifetime=None",
            $"--Jab:Limits:MaxBodyBytes={MaxBodyBytes}",
            $"--Jab:Limits:MaxRows={MaxRows}",
            $"--Jab:Limits:MaxUnfinishedJobs={MaxUnfinishedJobs}",
            "--Jab:Limits:MaxJobSeconds=100",
            .. ApiKey is null ? [] : (string[])["--Jab:ApiKeys:0=another-key-of-this-server", $"--Jab:ApiKeys:1={ApiKey}"],
            .. MoreSettings,
        ];
        _server = await JabServer.StartAsync(args, services => services.AddSingleton<ShardRunner>(Runner));
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Url };
        Client = JabClient.OverHttp(Url, ApiKey);
    }

    public virtual async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Client.Dispose();
        await _server.DisposeAsync();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }
}

public sealed class KeyedServer : LocalServer
{
    public override string ApiKey => "0123456789abcdef-test-key";
}

public sealed class OrleansServer : LocalServer
{
    internal OrleansConnection Connection { get; private set; } = null!;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Connection = await OrleansConnection.OpenAsync((await Client.ListSilosAsync())[0].Gateway!);
    }

    public override async ValueTask DisposeAsync()
    {
        await Connection.DisposeAsync();
        await base.DisposeAsync();
    }
}
