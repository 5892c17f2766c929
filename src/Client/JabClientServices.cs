using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace JabCluster.Client;

/// <summary>Registers <see cref="IJabClient"/> as a singleton.</summary>
public static class JabClientServices
{
    /// <summary>A client over HTTP.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Sets at least one address.</param>
    public static IServiceCollection AddJabHttpClient(this IServiceCollection services, Action<JabClientOptions> configure) =>
        services.AddSingleton<IJabClient>(_ => JabClient.OverHttp(Options(configure)));

    /// <summary>
    /// A client over the application's Orleans client, which <c>UseOrleansClient</c> sets up. Unless you have changed that
    /// client's limit on a message, it is raised to fit the largest submission that a server can take.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Changes the timeouts.</param>
    public static IServiceCollection AddJabOrleansClient(
        this IServiceCollection services,
        Action<JabClientOptions>? configure = null
    ) =>
        services
            .PostConfigure<ClientMessagingOptions>(OrleansMessageLimit.RaiseDefault)
            .AddSingleton<IJabClient>(provider =>
                JabClient.OverOrleans(provider.GetRequiredService<IClusterClient>(), Options(configure))
            );

    private static JabClientOptions Options(Action<JabClientOptions>? configure)
    {
        var options = new JabClientOptions();
        configure?.Invoke(options);
        return options;
    }
}
