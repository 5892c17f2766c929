namespace JabCluster.Tests;

/// <summary>A server in a process of its own, set up by environment variables alone, as a container is.</summary>
internal sealed class SiloProcess : IDisposable
{
    private SiloProcess(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> settings, int port)
    {
        Url = new Uri($"http://127.0.0.1:{port}");
        Name = settings.GetValueOrDefault("Jab__Cluster__SiloName", "");
        Process = new ChildProcess(
            program,
            arguments,
            new Dictionary<string, string>(settings) { ["ASPNETCORE_URLS"] = Url.ToString() }
        );
    }

    public static string Program => Programs.Built("Silo", "JabCluster.Silo");

    public Uri Url { get; }

    public string Name { get; }

    public ChildProcess Process { get; }

    /// <summary>Returns once it serves HTTP, by when it has joined its cluster.</summary>
    public static async Task<SiloProcess> StartAsync(
        string program,
        IReadOnlyDictionary<string, string> settings,
        int? port = null,
        IEnumerable<string>? arguments = null
    )
    {
        var silo = new SiloProcess(program, arguments ?? [], settings, port ?? Loopback.FreePort());
        try
        {
            await silo.Process.LineAsync(" is ready: ");
            return silo;
        }
        catch
        {
            silo.Dispose();
            throw;
        }
    }

    public void Dispose() => Process.Dispose();
}
