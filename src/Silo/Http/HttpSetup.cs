using System.Net;
using JabCluster.Grains;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace JabCluster.Silo;

internal static class HttpSetup
{
    public static void Configure(WebApplicationBuilder builder, ServerOptions options, SharedListeners listeners)
    {
        CheckUrls(builder.Configuration["urls"] ?? "");
        var gate = new Gatekeeper(options);
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = options.Limits.MaxBodyBytes;
        });

        // The rule is applied to the socket itself, so no way of configuring an address gets round it.
        builder
            .Services.RemoveAll<IConnectionListenerFactory>()
            .AddSingleton(
                listeners.Lend(endpoint =>
                {
                    Exposure.CheckHttp(endpoint, options);
                    gate.ListensOn(endpoint);
                })
            );
        CallScope.Register(builder.Services);
        builder.Services.AddSingleton(gate).AddSingleton<UploadBudget>().AddRouting().AddOpenApi(ApiDocument.Configure);
        builder.Services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.Strict
        );
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.Configure<ConsoleLifetimeOptions>(lifetime => lifetime.SuppressStatusMessages = true);
    }

    public static void Map(WebApplication app)
    {
        app.Use(Problems.CatchAsync);
        app.UseRouting();
        app.Use(app.Services.GetRequiredService<Gatekeeper>().AdmitAsync);
        JobRoutes.Map(app);
        PageRoutes.Map(app);
        app.MapOpenApi();
        app.MapPrometheusScrapingEndpoint().WithMetadata(new NeededRight(Right.ReadMetrics));
        app.MapGet("/health/live", () => Results.Text("live\n")).AllowAnonymous().WithSummary("Whether the process answers.");
        app.MapGet("/health/ready", Ready)
            .AllowAnonymous()
            .WithSummary("Whether the silo is in the cluster, can use the store and is not draining.");
    }

    /// <summary>Kestrel finds some bad settings only as it starts, such as an https URL without a certificate.</summary>
    public static void ThrowIfMisconfigured(Exception problem)
    {
        if (
            problem is InvalidOperationException
            && problem.Source?.StartsWith("Microsoft.AspNetCore.Server.Kestrel", StringComparison.Ordinal) == true
        )
        {
            throw new ServerSetupException(
                $"HTTP cannot listen as the URLs and Kestrel's settings say: {problem.Message.Split('\n')[0].Trim()}"
            );
        }
    }

    private static void CheckUrls(string urls)
    {
        foreach (string url in urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            // Kestrel would take a mistyped port for part of a host name, and so listen everywhere on port 80.
            bool isSocket = url.Contains("://unix:", StringComparison.Ordinal);
            if (
                !isSocket
                && !(
                    Uri.TryCreate(url.Replace('*', 'x').Replace('+', 'x'), UriKind.Absolute, out Uri? parsed)
                    && parsed.Scheme is "http" or "https"
                )
            )
            {
                throw new ServerSetupException($"'{url}' is not a URL to listen on, such as {ServerSettings.DefaultUrl}.");
            }
        }
    }

    private static IResult Ready(StoreHealth store, Eviction eviction, ISiloStatusOracle silo, IHostApplicationLifetime lifetime)
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            throw Problems.Unavailable("The server is draining.");
        }

        if (silo.CurrentStatus != SiloStatus.Active || eviction.Reason.IsCompleted)
        {
            throw Problems.Unavailable("The silo is not in the cluster.");
        }

        if (store.LastingFault is StoreFault fault)
        {
            throw Problems.Unavailable(StoreHealth.Describe(fault));
        }

        return store.IsReachable ? Results.Text("ready\n") : throw Problems.Unavailable("The job store cannot be reached.");
    }
}
