using System.Net;
using JabCluster.Grains;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace JabCluster.Silo;

internal static class HttpSetup
{
    public static void Configure(WebApplicationBuilder builder, ServerOptions options)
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
        builder.WebHost.UseSockets(sockets =>
            sockets.CreateBoundListenSocket = (EndPoint endpoint) =>
            {
                Exposure.CheckHttp(endpoint, options);
                gate.ListensOn(endpoint);
                return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
            }
        );
        builder.Services.AddSingleton(gate).AddSingleton<SubmissionReader>().AddRouting().AddOpenApi(ApiDocument.Configure);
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
        app.MapPrometheusScrapingEndpoint();
        app.MapGet("/health/live", () => Results.Text("live\n")).AllowAnonymous().WithSummary("Whether the process answers.");
        app.MapGet("/health/ready", Ready)
            .AllowAnonymous()
            .WithSummary("Whether the silo is in the cluster, reaches the store and is not draining.");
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

    private static IResult Ready(Sweeper sweeper, ISiloStatusOracle silo, IHostApplicationLifetime lifetime) =>
        lifetime.ApplicationStopping.IsCancellationRequested ? throw Problems.Unavailable("The server is draining.")
        : silo.CurrentStatus != SiloStatus.Active ? throw Problems.Unavailable("The silo is not in the cluster.")
        : !sweeper.StoreIsReachable ? throw Problems.Unavailable("The job store cannot be reached.")
        : Results.Text("ready\n");
}
