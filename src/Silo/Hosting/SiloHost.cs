using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using JabCluster.Grains;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Silo;

/// <summary>One silo with its HTTP API, from its start to its eviction or stop. A process may have several in turn.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer or links holds nothing to dispose.")]
internal sealed class SiloHost
{
    // Within these, in turn: handing the jobs over and leaving in good order, then stopping without Redis.
    private static readonly TimeSpan DrainWithin = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(19);
    private static readonly TimeSpan EvictedStopWithin = TimeSpan.FromSeconds(4);

    private static readonly ConditionalWeakTable<StatisticRegistry, ServerOptions> Supplied = [];

    private readonly WebApplication _app;
    private readonly CancellationTokenSource _abandonStart = new();
    private Task? _starting;
    private Task? _stopping;

    public SiloHost(string[] args, Action<IServiceCollection>? configureServices, SharedListeners listeners)
    {
        // The empty builder reads no file from the working directory and writes none, which suits a read-only root.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions
            {
                ApplicationName = typeof(JabServer).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        ServerSettings.Load(builder.Configuration, args);
        var options = ServerOptions.Read(builder.Configuration);
        builder
            .Services.AddSingleton(options)
            .AddSingleton<JobOptions>(options)
            .AddSingleton(services => OpenDatabase(options, services.GetRequiredService<StoreHealth>()))
            .AddSingleton<IJobStore, SqlJobStore>()
            .AddSingleton<Dependencies>()
            .AddSingleton<Eviction>();
        TelemetrySetup.Configure(builder, options);
        builder.UseOrleans(silo => OrleansSetup.Configure(silo, options));
        HttpSetup.Configure(builder, options, listeners);
        configureServices?.Invoke(builder.Services);

        _app = builder.Build();
        AddOwnCode(Services.GetRequiredService<StatisticRegistry>(), options);
        HttpSetup.Map(_app);
        Log = Services.GetRequiredService<ILogger<JabServer>>();
        Stopping = _app.Lifetime.ApplicationStopping;
        Evicted = Services.GetRequiredService<Eviction>().Reason;
    }

    public IServiceProvider Services => _app.Services;

    public ILogger Log { get; }

    public CancellationToken Stopping { get; }

    /// <summary>Gives the reason once the silo is no longer a member.</summary>
    public Task<string> Evicted { get; }

    /// <param name="rejoining">Whether a silo has run in this process before.</param>
    /// <param name="stop">Ends the wait, though not every step of Orleans' start heeds it.</param>
    public async Task StartAsync(bool rejoining, CancellationToken stop)
    {
        await Services.GetRequiredService<Dependencies>().PrepareAsync(rejoining, stop);
        _starting = _app.StartAsync(_abandonStart.Token);
        await Task.WhenAny(_starting, Evicted).WaitAsync(stop);
        if (Evicted.IsCompleted)
        {
            throw new IOException("The silo was evicted as it joined. Check that all silos can reach each other.");
        }

        await _starting;

        ServerOptions options = Services.GetRequiredService<ServerOptions>();
        ClusterView cluster = Services.GetRequiredService<ClusterView>();
        Log.Ready(cluster.Name, options.Threads, options.StoreName(), cluster.Gateway, options.Credentials().Count());
        if (options.AllowInsecure)
        {
            Log.Insecure();
        }

        if (options.Credentials().Any(key => key.Secret.Length < 16))
        {
            Log.ShortKey();
        }
    }

    /// <summary>Stops Orleans alone, which frees its ports. HTTP goes on with what the store can answer.</summary>
    public async Task LeaveClusterAsync()
    {
        Detach();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await Services
            .GetRequiredService<Orleans.Runtime.Silo>()
            .StopAsync(patience.Token)
            .WaitAsync(EvictedStopWithin)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Returns within its time whatever state the silo and its stores are in.</summary>
    /// <param name="handOver">False for a silo that is no member, whose goodbyes would only time out.</param>
    public async Task StopAsync(bool handOver)
    {
        _stopping ??= Task.Run(() => DrainAndDisposeAsync(handOver && !Evicted.IsCompleted));
        await _stopping
            .WaitAsync(handOver ? StopWithin : EvictedStopWithin)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!_stopping.IsCompleted)
        {
            Log.StopCutShort();
        }
    }

    private static void AddOwnCode(StatisticRegistry registry, ServerOptions options)
    {
        // A custom silo's registry outlives an eviction, and then has them already.
        if (!Supplied.TryAdd(registry, options))
        {
            return;
        }

        ProgramCommand CommandOf(string text) =>
            ProgramCommand.Parse(text, options.ProgramSeconds) with
            {
                OnlyVariables = options.ProgramEnvironment,
            };
        try
        {
            registry.With(options.Plugins, options.Programs.Select(program => (program.Key, CommandOf(program.Value))));
        }
        catch (JabInputException problem)
        {
            throw new ServerSetupException($"Jab:Plugins or Jab:Programs cannot be used. {problem.Message}");
        }
    }

    private static Database OpenDatabase(ServerOptions options, StoreHealth health) =>
        options.UsesPostgres()
            ? new PostgresDatabase(options.Postgres!) { Failed = health.Failed }
            : new SqliteDatabase(options.Data) { Failed = health.Failed };

    private void Detach() => Services.GetService<DetachableMembership>()?.Detach();

    /// <summary>Orleans will not stop a silo that has not finished starting, and its ports would stay taken for good.</summary>
    private async Task UndoStartAsync(Task starting)
    {
        Detach();
        await _abandonStart.CancelAsync();
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!starting.IsCompletedSuccessfully)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
            await Services
                .GetRequiredService<ISiloLifecycleSubject>()
                .OnStop(patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task DrainAndDisposeAsync(bool handOver)
    {
        if (_starting is { IsCompletedSuccessfully: false })
        {
            await UndoStartAsync(_starting);
        }

        using (var patience = new CancellationTokenSource(handOver ? DrainWithin : TimeSpan.FromSeconds(1)))
        using (patience.Token.Register(Detach))
        {
            await _app.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await _app.DisposeAsync();
    }
}
