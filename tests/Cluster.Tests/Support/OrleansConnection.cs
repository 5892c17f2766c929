using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace JabCluster.Cluster.Tests;

/// <summary>An application with an Orleans client and the SDK registered over it.</summary>
internal sealed class OrleansConnection(IHost host) : IAsyncDisposable
{
    public IJabClient Client => host.Services.GetRequiredService<IJabClient>();

    public IClusterClient Orleans => host.Services.GetRequiredService<IClusterClient>();

    public static Task<OrleansConnection> OpenAsync(string gateway, Action<IClientBuilder>? configure = null) =>
        OpenAsync(client =>
        {
            client.UseStaticClustering(IPEndPoint.Parse(gateway));
            configure?.Invoke(client);
        });

    public static async Task<OrleansConnection> OpenAsync(Action<IClientBuilder> configure)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
            configure(
                client
                    .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "jab")
                    .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                    .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            )
        );
        builder.Services.AddJabOrleansClient();
        IHost host = builder.Build();
        try
        {
            await host.StartAsync().WaitAsync(Eventually.Limit);
            return new OrleansConnection(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }
}
