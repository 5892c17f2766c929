namespace JabCluster.Cluster.Tests;

/// <summary>
/// Two silo processes set up as pods are: secrets in a mounted folder, certificates made by the manual's commands, OTLP by OTEL_*
/// variables.
/// </summary>
public sealed class SecuredCluster : IAsyncDisposable
{
    public const string ApiKey = "5be1c0de5be1c0de-secured";

    private readonly Scratch _mounts = new();
    private Task? _starting;

    internal ProcessCluster Cluster { get; private set; } = null!;

    internal OtlpCollector Collector { get; private set; } = null!;

    internal string TlsFolder => _mounts.Folder;

    /// <summary>Called by each test, so that a missing program skips it.</summary>
    public Task StartAsync() => _starting ??= StartOnceAsync();

    public async ValueTask DisposeAsync()
    {
        Cluster?.Dispose();
        await (Collector?.DisposeAsync() ?? ValueTask.CompletedTask);
        _mounts.Dispose();
    }

    private async Task StartOnceAsync()
    {
        Programs.Find("openssl");
        await Manual.RunShellAsync("operations.md", "openssl req", environment: null, _mounts.Folder);
        Collector = await OtlpCollector.StartAsync();
        Cluster = await ProcessCluster.CreateAsync();
        Dictionary<string, string> settings = Cluster.Settings;
        _mounts.Write("secrets/Jab__ApiKeys__0", ApiKey + "\n");
        _mounts.Write("secrets/Jab__Postgres", settings["Jab__Postgres"] + ";Password=hunter2\n");
        settings.Remove("Jab__Postgres");
        settings.Remove("Jab__Threads");
        settings["DOTNET_PROCESSOR_COUNT"] = "3";
        settings["Jab__SecretsDirectory"] = _mounts.PathOf("secrets");
        settings["Jab__Tls__Certificate"] = _mounts.PathOf("tls.crt");
        settings["Jab__Tls__Key"] = _mounts.PathOf("tls.key");
        settings["Jab__Tls__Authority"] = _mounts.PathOf("ca.crt");
        settings["Jab__CheckpointSeconds"] = "0.25";
        settings["PACE_SECONDS"] = "0.03";
        settings["OTEL_EXPORTER_OTLP_ENDPOINT"] = Collector.Url;
        settings["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        settings["OTEL_SERVICE_NAME"] = "jab-under-test";
        settings["OTEL_BSP_SCHEDULE_DELAY"] = settings["OTEL_BLRP_SCHEDULE_DELAY"] = "200";
        settings["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
        await Cluster.StartAsync(2);
    }
}

[CollectionDefinition]
public sealed class Secured : ICollectionFixture<SecuredCluster>;
