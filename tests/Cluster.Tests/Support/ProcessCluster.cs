using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.Hosting;

namespace JabCluster.Cluster.Tests;

/// <summary>
/// Silo processes of one thread each, on real PostgreSQL and Redis or alone on SQLite, whose logs the test can read.
/// </summary>
internal sealed class ProcessCluster : IDisposable
{
    /// <summary>The time that each shard takes until <see cref="StopPacing"/>.</summary>
    public const double PaceSeconds = 0.3;

    // Starting a silo takes a core for a second or two; many at once would distort the recovery times that other tests measure.
    private static readonly SemaphoreSlim Starting = new(1);

    private readonly Scratch _scratch = new();
    private readonly List<SiloProcess> _started = [];
    private readonly int[] _ports = [.. Enumerable.Range(0, 6).Select(_ => Loopback.FreePort())];
    private int _count;

    private ProcessCluster() =>
        Settings = new()
        {
            ["Jab__Threads"] = "1",
            ["Logging__Console__FormatterName"] = "json",
            ["Logging__LogLevel__JabCluster"] = "Debug",
            ["PACE_FILE"] = _scratch.Write("pace", ""),
            ["PACE_SECONDS"] = $"{PaceSeconds}",
        };

    public Dictionary<string, string> Settings { get; }

    public string Program { get; set; } = Programs.Built("PacedSilo", "JabCluster.PacedSilo");

    public RedisServer? Redis { get; private init; }

    public string? Database { get; private init; }

    /// <summary>How long <see cref="StartAsync"/> last took, which shows how loaded the machine is.</summary>
    public TimeSpan StartTime { get; private set; }

    public IReadOnlyList<SiloProcess> Running => [.. _started.Where(silo => !silo.Process.HasExited).OrderBy(silo => silo.Name)];

    public IEnumerable<string> Lines => _started.SelectMany(silo => silo.Process.Lines);

    public static async Task<ProcessCluster> CreateAsync(PostgresServer? postgres = null)
    {
        postgres ??= await SharedPostgres.GetAsync();
        var cluster = new ProcessCluster
        {
            Database = await postgres.CreateDatabaseAsync(),
            Redis = await RedisServer.StartAsync(),
        };
        cluster.Settings["Jab__Postgres"] = postgres.ConnectionString(cluster.Database);
        cluster.Settings["Jab__Redis"] = cluster.Redis.ConnectionString;
        return cluster;
    }

    public static ProcessCluster Alone()
    {
        var cluster = new ProcessCluster();
        cluster.Settings["Jab__Data"] = cluster._scratch.PathOf("data");
        return cluster;
    }

    /// <summary>Starts silos together, each on new ports.</summary>
    public async Task<SiloProcess[]> StartAsync(int silos)
    {
        await Starting.WaitAsync();
        try
        {
            long started = Stopwatch.GetTimestamp();
            SiloProcess[] ready = await StartAtOnceAsync(silos);
            StartTime = Stopwatch.GetElapsedTime(started);
            return ready;
        }
        finally
        {
            Starting.Release();
        }
    }

    /// <summary>As <see cref="StartAsync"/>, but without waiting for other tests' silos, for when the clock is running.</summary>
    public Task<SiloProcess[]> StartAtOnceAsync(int silos) =>
        Task.WhenAll(
            Enumerable
                .Range(0, silos)
                .Select(async _ =>
                {
                    int number = _count++;
                    SiloProcess silo = await SiloProcess.StartAsync(
                        Program,
                        new Dictionary<string, string>(Settings) { ["Jab__Cluster__SiloName"] = $"silo-{number}" },
                        _ports[number]
                    );
                    lock (_started)
                    {
                        _started.Add(silo);
                    }

                    return silo;
                })
        );

    /// <summary>
    /// A client that tries <paramref name="first"/>, then the others, then the ports that later silos will have.
    /// </summary>
    public JabClient Connect(SiloProcess? first = null, string? apiKey = null)
    {
        var options = new JabClientOptions
        {
            ApiKey = apiKey,
            ConnectTimeout = Eventually.Limit,
            OutageTimeout = Eventually.Limit,
        };
        _ports
            .Select(port => new Uri($"http://127.0.0.1:{port}"))
            .OrderBy(url => url != (first ?? Running[0]).Url)
            .ToList()
            .ForEach(options.Addresses.Add);
        return JabClient.OverHttp(options);
    }

    public Task<OrleansConnection> ConnectOrleansAsync() =>
        OrleansConnection.OpenAsync(client => client.UseRedisClustering($"{Redis!.ConnectionString},abortConnect=false"));

    public void StopPacing() => File.Delete(Settings["PACE_FILE"]);

    /// <summary>The values of each log entry of this name about this job, from the silos living and dead.</summary>
    public List<JsonElement> Logged(int eventId, string jobId) =>
        [
            .. Lines
                .Where(line => line.Contains(jobId, StringComparison.Ordinal) && line.EndsWith("}}", StringComparison.Ordinal))
                .Select(line => JsonElement.Parse(line))
                .Where(entry => entry.GetProperty("EventId").GetInt32() == eventId)
                .Select(entry => entry.GetProperty("State")),
        ];

    /// <summary>How many times a shard of the job was computed beyond the first.</summary>
    public int RepeatedShards(string jobId)
    {
        List<JsonElement> computed = Logged(LogEvents.ShardComputed, jobId);
        Assert.NotEmpty(computed);
        return computed.Count
            - computed
                .DistinctBy(shard => (shard.GetProperty("Round").GetInt32(), shard.GetProperty("Shard").GetInt64()))
                .Count();
    }

    public void Dispose()
    {
        _started.ForEach(silo => silo.Dispose());
        Redis?.Dispose();
        _scratch.Dispose();

        // Shown only for a test that fails.
        foreach (SiloProcess silo in _started)
        {
            IEnumerable<string> notable = silo.Process.Lines.Where(line =>
                !line.Contains("\"LogLevel\":\"Debug\"", StringComparison.Ordinal)
            );
            TestContext.Current.TestOutputHelper?.WriteLine(
                $"--- {silo.Name}\n{string.Join('\n', notable.TakeLast(40).Select(line => line[..Math.Min(line.Length, 400)]))}"
            );
        }
    }
}

internal static class LogEvents
{
    public const int Coordinating = 2;
    public const int Ended = 3;
    public const int EpochOver = 4;
    public const int StoreFailed = 6;
    public const int ShardComputed = 10;
    public const int Damaged = 18;
    public const int StandingIn = 21;
}
