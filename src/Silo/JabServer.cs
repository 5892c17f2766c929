using JabCluster.Grains;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace JabCluster.Silo;

/// <summary>A silo with the HTTP API: alone on SQLite, or one of a cluster, as its settings say.</summary>
public sealed class JabServer : IAsyncDisposable
{
    private readonly WebApplication _app;

    private JabServer(WebApplication app) => _app = app;

    /// <summary>Where it serves HTTP.</summary>
    public IReadOnlyList<Uri> Addresses =>
        [
            .. Services
                .GetRequiredService<IServer>()
                .Features.GetRequiredFeature<IServerAddressesFeature>()
                .Addresses.Select(url => new Uri(url)),
        ];

    /// <summary>Its services.</summary>
    public IServiceProvider Services => _app.Services;

    private ILogger Log => Services.GetRequiredService<ILogger<JabServer>>();

    /// <summary>A whole program: <see cref="RunAsync"/>, with a failure to start told in one line on standard error.</summary>
    /// <returns>The exit status: 0 after a clean stop, 2 for bad settings, 1 for anything else.</returns>
    public static async Task<int> RunProgramAsync(string[] args, Action<IServiceCollection>? configureServices = null)
    {
        try
        {
            await RunAsync(args, configureServices);
            return 0;
        }
        catch (Exception problem)
        {
            await Console.Error.WriteLineAsync(
                problem is ServerSetupException or IOException ? problem.Message : problem.ToString()
            );
            return problem is ServerSetupException ? 2 : 1;
        }
    }

    /// <summary>
    /// Serves until SIGTERM, Ctrl+C or <paramref name="stop"/>, then drains. A silo that the cluster has evicted joins it again.
    /// </summary>
    /// <param name="args">
    /// Settings such as <c>--urls</c>, <c>--data</c> and <c>--Jab:Threads=4</c>; they override the environment.
    /// </param>
    /// <param name="configureServices">The place to add a <see cref="Statistics.StatisticRegistry"/> as a singleton.</param>
    /// <param name="stop">Stops it as SIGTERM does.</param>
    /// <exception cref="ServerSetupException">The settings are wrong.</exception>
    /// <exception cref="IOException">A port is taken, or PostgreSQL or Redis cannot be reached.</exception>
    public static async Task RunAsync(
        string[] args,
        Action<IServiceCollection>? configureServices = null,
        CancellationToken stop = default
    )
    {
        for (bool rejoining = false; !stop.IsCancellationRequested; rejoining = true)
        {
            await using JabServer? server = await TryStartAsync(args, configureServices, rejoining, stop);
            if (server is null)
            {
                return;
            }

            Task<string> evicted = server.Services.GetRequiredService<Eviction>().Reason;
            using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop, server._app.Lifetime.ApplicationStopping);
            await ((Task)evicted.WaitAsync(stopping.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
            {
                return;
            }

            server.Log.Rejoining(await evicted);
        }
    }

    /// <summary>
    /// Starts one and returns when it is ready; disposing it drains it. Unlike <see cref="RunAsync"/>, it does not rejoin after
    /// an eviction.
    /// </summary>
    /// <inheritdoc cref="RunAsync"/>
    public static async Task<JabServer> StartAsync(
        string[] args,
        Action<IServiceCollection>? configureServices = null,
        CancellationToken stop = default
    ) => await TryStartAsync(args, configureServices, rejoining: false, stop) ?? throw new OperationCanceledException(stop);

    /// <summary>Hands its jobs over and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        // An evicted silo has nobody to hand over to, and its goodbyes would only time out.
        bool evicted = Services.GetRequiredService<Eviction>().Reason.IsCompleted;
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(evicted ? 1 : 20));
        await _app.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync();
    }

    /// <returns>Null if it was told to stop first.</returns>
    private static async Task<JabServer?> TryStartAsync(
        string[] args,
        Action<IServiceCollection>? configureServices,
        bool rejoining,
        CancellationToken stop
    )
    {
        while (true)
        {
            var server = new JabServer(Build(args, configureServices));
            try
            {
                await server.Services.GetRequiredService<Dependencies>().PrepareAsync(rejoining, stop);
                await server._app.StartAsync(stop);
                server.Announce();
                return server;
            }
            catch (Exception problem)
            {
                bool stopped = stop.IsCancellationRequested || server._app.Lifetime.ApplicationStopping.IsCancellationRequested;
                bool tryAgain = rejoining && problem is not ServerSetupException;
                if (tryAgain && !stopped)
                {
                    server.Log.Waiting(problem.Message);
                }

                await server.DisposeAsync();
                if (stopped)
                {
                    return null;
                }

                if (!tryAgain)
                {
                    HttpSetup.ThrowIfMisconfigured(problem);
                    throw;
                }

                await Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None);
            }
        }
    }

    private static WebApplication Build(string[] args, Action<IServiceCollection>? configureServices)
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
            .AddSingleton<Database>(_ =>
                options.UsesPostgres() ? new PostgresDatabase(options.Postgres!) : new SqliteDatabase(options.Data)
            )
            .AddSingleton<IJobStore, SqlJobStore>()
            .AddSingleton<Dependencies>()
            .AddSingleton<Eviction>();
        TelemetrySetup.Configure(builder, options);
        builder.UseOrleans(silo => OrleansSetup.Configure(silo, options));
        HttpSetup.Configure(builder, options);
        configureServices?.Invoke(builder.Services);

        WebApplication app = builder.Build();
        HttpSetup.Map(app);
        return app;
    }

    private void Announce()
    {
        ServerOptions options = Services.GetRequiredService<ServerOptions>();
        ClusterView cluster = Services.GetRequiredService<ClusterView>();
        string store = options.UsesPostgres() ? "PostgreSQL" : Path.GetFullPath(options.Data);
        Log.Ready(cluster.Name, options.Threads, store, cluster.Gateway, options.ApiKeys.Count);
        if (options.AllowInsecure)
        {
            Log.Insecure();
        }

        if (options.ApiKeys.Any(key => key.Trim().Length < 16))
        {
            Log.ShortKey();
        }
    }
}
