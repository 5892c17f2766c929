using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace JabCluster.Silo;

/// <summary>A silo with the HTTP API: alone on SQLite, or one of a cluster, as its settings say.</summary>
public sealed class JabServer : IAsyncDisposable
{
    private readonly string[] _args;
    private readonly Action<IServiceCollection>? _configureServices;
    private readonly SharedListeners _listeners = new();
    private SiloHost? _host;
    private Task _retiring = Task.CompletedTask;

    private JabServer(string[] args, Action<IServiceCollection>? configureServices) =>
        (_args, _configureServices) = (args, configureServices);

    /// <summary>Where it serves HTTP.</summary>
    public IReadOnlyList<Uri> Addresses =>
        [
            .. Services
                .GetRequiredService<IServer>()
                .Features.GetRequiredFeature<IServerAddressesFeature>()
                .Addresses.Select(url => new Uri(url)),
        ];

    /// <summary>Its services.</summary>
    public IServiceProvider Services => _host!.Services;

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
        using var signals = new StopSignals(stop);
        await using var server = new JabServer(args, configureServices);
        try
        {
            await server.StartFirstAsync(signals.Token);
            while (true)
            {
                await server.RejoinAfterEvictionAsync(signals.Token);
            }
        }
        catch (OperationCanceledException)
            when (signals.Token.IsCancellationRequested || server._host?.Stopping.IsCancellationRequested == true)
        {
            // It was told to stop.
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
    )
    {
        var server = new JabServer(args, configureServices);
        try
        {
            await server.StartFirstAsync(stop);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Hands its jobs over and stops, within 20 s.</summary>
    public async ValueTask DisposeAsync()
    {
        await _listeners.UnbindAsync();
        await Task.WhenAll(_retiring, _host?.StopAsync(handOver: true) ?? Task.CompletedTask);
        await _listeners.DisposeAsync();
    }

    private async Task StartFirstAsync(CancellationToken stop)
    {
        for (bool isRetry = false; _host is null; isRetry = true)
        {
            var host = new SiloHost(_args, _configureServices, _listeners);
            try
            {
                await host.StartAsync(rejoining: false, stop);
                _host = host;
            }
            catch (Exception problem)
            {
                // A silo that was slow enough to be evicted as it joined has nothing wrong with its settings.
                bool wasEvicted = host.Evicted.IsCompleted;
                await host.StopAsync(handOver: false);
                stop.ThrowIfCancellationRequested();
                bool portIsStillHeld = isRetry && problem is ServerSetupException { IsPassing: true };
                if (!wasEvicted && !portIsStillHeld)
                {
                    HttpSetup.ThrowIfMisconfigured(problem);
                    throw;
                }

                await Task.Delay(TimeSpan.FromSeconds(1), stop);
            }
        }
    }

    /// <summary>The evicted silo answers HTTP until its successor does.</summary>
    private async Task RejoinAfterEvictionAsync(CancellationToken stop)
    {
        SiloHost evicted = _host!;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop, evicted.Stopping);
        evicted.Log.Rejoining(await evicted.Evicted.WaitAsync(stopping.Token));
        await evicted.LeaveClusterAsync();
        while (_host == evicted)
        {
            SiloHost? successor = null;
            try
            {
                successor = new SiloHost(_args, _configureServices, _listeners);
                await successor.StartAsync(rejoining: true, stopping.Token);
                _host = successor;
            }
            catch (Exception problem)
            {
                await (successor?.StopAsync(handOver: false) ?? Task.CompletedTask);
                stopping.Token.ThrowIfCancellationRequested();
                if (problem is ServerSetupException { IsPassing: false })
                {
                    throw;
                }

                evicted.Log.Waiting(problem.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stopping.Token);
            }
        }

        _retiring = evicted.StopAsync(handOver: false);
    }
}
