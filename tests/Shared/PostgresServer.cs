namespace JabCluster.Tests;

/// <summary>A PostgreSQL server of the test's own, on a free loopback port.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private const string Ready = "ready to accept connections";

    private readonly Scratch _scratch = new();
    private readonly string _host;
    private ChildProcess? _server;
    private int _databases;

    private PostgresServer(string host) => _host = host;

    public int Port { get; } = Loopback.FreePort();

    /// <summary>What psql, pg_dump and the like need to reach it, with their folder first on PATH.</summary>
    public Dictionary<string, string> ClientEnvironment =>
        new()
        {
            ["PGHOST"] = _host,
            ["PGPORT"] = $"{Port}",
            ["PGUSER"] = "jab",
            ["PATH"] =
                $"{Path.GetDirectoryName(Programs.Find("psql"))}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}",
        };

    /// <param name="host">Where it listens. It trusts that whole network, so only a private namespace may name another.</param>
    public static async Task<PostgresServer> StartAsync(string host = "127.0.0.1")
    {
        string initdb = Programs.Find("initdb");
        var server = new PostgresServer(host);
        if (Environment.IsPrivilegedProcess)
        {
            await ChildProcess.RunAsync(Programs.Find("chown"), ["postgres", server._scratch.Folder]);
        }

        string[] command = Unprivileged([
            initdb,
            "-D",
            server._scratch.PathOf("data"),
            "-U",
            "jab",
            "--auth=trust",
            "--no-sync",
            "-E",
            "UTF8",
            "--locale=C",
        ]);
        await ChildProcess.RunAsync(command[0], command[1..]);
        await File.AppendAllTextAsync(server._scratch.PathOf("data/pg_hba.conf"), "host all all samenet trust\n");
        await server.ResumeAsync();
        return server;
    }

    public string ConnectionString(string database) => $"Host={_host};Port={Port};Database={database};Username=jab";

    /// <returns>The name of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        string name = $"jab{Interlocked.Increment(ref _databases)}";
        await ChildProcess.RunAsync(Programs.Find("createdb"), [name], ClientEnvironment);
        return name;
    }

    /// <summary>Runs SQL through psql and returns the bare rows.</summary>
    public Task<string> QueryAsync(string database, string sql) =>
        ChildProcess.RunAsync(Programs.Find("psql"), ["-XAt", "-d", database, "-c", sql], ClientEnvironment);

    /// <summary>Stops it without a checkpoint, as a crash would.</summary>
    public async Task StopAsync()
    {
        using ChildProcess? server = Interlocked.Exchange(ref _server, null);
        if (server is { HasExited: false })
        {
            await server.SignalAsync("QUIT");
            await server.ExitAsync();
        }
    }

    public async Task ResumeAsync()
    {
        string[] command = Unprivileged([
            Programs.Find("postgres"),
            "-D",
            _scratch.PathOf("data"),
            "-p",
            $"{Port}",
            "-h",
            _host,
            "-k",
            "",
            "-c",
            "fsync=off",
            "-c",
            "max_connections=200",
        ]);
        _server = new ChildProcess(command[0], command[1..]);
        await _server.LineAsync(Ready);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _scratch.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private static string[] Unprivileged(string[] command) =>
        Environment.IsPrivilegedProcess
            ? [Programs.Find("setpriv"), "--reuid=postgres", "--regid=postgres", "--clear-groups", .. command]
            : command;
}
