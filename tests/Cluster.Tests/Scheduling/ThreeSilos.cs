using System.Collections.Concurrent;
using JabCluster.Grains;
using JabCluster.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace JabCluster.Cluster.Tests;

/// <summary>
/// An Orleans test cluster of three one-thread silos on one store, each with a runner that the test can script.
/// </summary>
public sealed class ThreeSilos : IAsyncLifetime
{
    public const int MaxOpenJobBytes = 2_000_000_000;

    private readonly Scratch _scratch = new();
    private readonly ConcurrentQueue<ScriptedRunner> _runners = [];
    private InProcessTestCluster _cluster = null!;

    public IJabClient Client { get; private set; } = null!;

    internal Database Database { get; private set; } = null!;

    internal IJobStore Store { get; private set; } = null!;

    internal ScriptedRunner[] Runners => [.. _runners];

    internal IEnumerable<IServiceProvider> Services => _cluster.Silos.Select(silo => silo.ServiceProvider);

    public async ValueTask InitializeAsync()
    {
        Database = new SqliteDatabase(_scratch.Folder);
        await Migrations.ApplyAsync(Database);
        Store = new SqlJobStore(Database);
        var builder = new InProcessTestClusterBuilder(3) { Options = { ConfigureFileLogging = false } };
        builder.ConfigureSilo(
            (_, silo) =>
            {
                var runner = new ScriptedRunner();
                _runners.Enqueue(runner);
                silo.Services.AddSingleton(Store)
                    .AddSingleton(
                        new JobOptions
                        {
                            Threads = 1,
                            Limits = { MaxOpenJobBytes = MaxOpenJobBytes, MaxJobBytes = MaxOpenJobBytes },
                        }
                    )
                    .AddSingleton<ShardRunner>(runner)
                    .AddJabGrains();
            }
        );
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        _cluster = builder.Build();
        await _cluster.DeployAsync();
        Client = JabClient.OverOrleans(_cluster.Client);
    }

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        Database.Dispose();
        _scratch.Dispose();
    }

    internal void BeforeEveryShard(Action<long, CancellationToken>? script) =>
        Array.ForEach(Runners, runner => runner.Before = script);
}
