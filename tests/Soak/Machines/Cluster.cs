namespace JabCluster.Soak;

/// <summary>Three silos of one thread each, with mutual TLS and named keys, on their own PostgreSQL and Redis.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    public const int Size = 3;

    private const double SettledSeconds = 10;

    private readonly Scratch _scratch = new();
    private readonly TestAuthority _authority = new();
    private readonly SocketsHttpHandler _connections = new() { UseProxy = false };
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _watching;

    private Cluster(Silo[] silos, PostgresServer postgres, string database, double paceSeconds)
    {
        (Silos, Postgres) = (silos, postgres);
        (string certificate, string privateKey) = _authority.Issue("silo");
        Settings = new()
        {
            ["Jab__Postgres"] = postgres.ConnectionString(database),
            ["Jab__Redis"] = DurableRedis.ConnectionString,
            ["Jab__Threads"] = "1",
            ["Jab__Cluster__SiloPort"] = "11111",
            ["Jab__Cluster__GatewayPort"] = "30000",
            ["Jab__Tls__Certificate"] = certificate,
            ["Jab__Tls__Key"] = privateKey,
            ["Jab__Tls__Authority"] = _authority.File,
            ["Logging__Console__FormatterName"] = "json",
            ["Logging__LogLevel__JabCluster"] = "Debug",
            ["PACE_FILE"] = _scratch.Write("pace", ""),
            ["PACE_SECONDS"] = $"{paceSeconds}",

            // Silos serve the youngest job first, so small shards that waited would hold the long job still.
            ["PACE_FROM_REPLICATES"] = "1000",

            // Recompiling methods that are only warm costs seconds after every start. The number is hexadecimal.
            ["DOTNET_TC_CallCountThreshold"] = "1000",
        };
        foreach (ApiKey key in ApiKey.Submitters.Append(ApiKey.Admin))
        {
            Settings[$"Jab__Keys__{key.Name}__Key"] = key.Secret;
            Settings[$"Jab__Keys__{key.Name}__Role"] = key.Role;
        }

        _watching = Task.WhenAll(silos.Select(silo => silo.WatchAsync(_stop.Token)));
    }

    public IReadOnlyList<Silo> Silos { get; }

    public PostgresServer Postgres { get; }

    public DurableRedis Redis { get; } = new();

    public Dictionary<string, string> Settings { get; }

    /// <param name="paceSeconds">How long a large shard waits before it is computed.</param>
    /// <param name="journal">Hears of silos that exit.</param>
    public static async Task<Cluster> StartAsync(double paceSeconds, Journal journal)
    {
        Silo[] silos = [.. Enumerable.Range(0, Size).Select(number => new Silo(number, journal))];
        await Network.CreateAsync(silos);
        PostgresServer postgres = await PostgresServer.StartAsync(Network.HubAddress);
        var cluster = new Cluster(silos, postgres, await postgres.CreateDatabaseAsync(), paceSeconds);
        await cluster.Redis.StartAsync();

        // One by one, since a start takes a core for seconds and other soaks may be starting too.
        foreach (Silo silo in silos)
        {
            await silo.StartAsync(cluster.Settings);
        }

        await cluster.UntilWholeAsync();
        journal.Note("The cluster is up");
        return cluster;
    }

    /// <summary>A client that begins at one silo and goes on to the others when a call fails.</summary>
    public JabClient Connect(ApiKey key, int firstSilo) =>
        Connect(key, Enumerable.Range(firstSilo, Size).Select(number => Silos[number % Size]));

    public JabClient Connect(ApiKey key, IEnumerable<Silo> silos)
    {
        var options = new JabClientOptions
        {
            ApiKey = key.Secret,
            HttpHandler = _connections,
            ConnectTimeout = Clock.Patience,
            OutageTimeout = Clock.Patience,
        };
        silos.Select(silo => silo.Url).ToList().ForEach(options.Addresses.Add);
        return JabClient.OverHttp(options);
    }

    public void StopPacing() => File.Delete(Settings["PACE_FILE"]);

    public Task UntilWholeAsync() => Clock.UntilAsync(IsWholeAsync, "all silos are ready and in one cluster");

    /// <summary>Waits until it is whole and stays so, since silos take seconds to notice that Redis is empty.</summary>
    /// <returns>Since when it has been whole.</returns>
    public async Task<double> UntilSettledAsync()
    {
        double wholeSince = double.PositiveInfinity;
        await Clock.UntilAsync(
            async () =>
            {
                wholeSince = await IsWholeAsync() ? Math.Min(wholeSince, Clock.Now) : double.PositiveInfinity;
                return Clock.Now - wholeSince >= SettledSeconds;
            },
            "all silos stay ready and in one cluster",
            everySeconds: 1
        );
        return wholeSince;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _watching;
        Silos.ToList().ForEach(silo => silo.Dispose());
        Redis.Dispose();
        await Postgres.DisposeAsync();
        _connections.Dispose();
        _authority.Dispose();
        _scratch.Dispose();
        _stop.Dispose();
    }

    private async Task<bool> IsWholeAsync()
    {
        HashSet<string> addresses = [];
        foreach (Silo silo in Silos)
        {
            Assert.True(silo.IsRunning, $"{silo.Name} is not running.");
            if (!await silo.IsReadyAsync())
            {
                return false;
            }

            using JabClient client = Connect(ApiKey.Admin, [silo]);
            IReadOnlyList<SiloInfo> members = await client.ListSilosAsync();
            if (members.Count != Size || members.Any(member => member.Status != "active"))
            {
                return false;
            }

            addresses.UnionWith(members.Select(member => member.Address));
        }

        return addresses.Count == Size;
    }
}
