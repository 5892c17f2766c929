using System.Net;
using System.Net.Sockets;
using JabCluster.Grains;
using Orleans.Configuration;
using StackExchange.Redis;

namespace JabCluster.Silo;

internal static class OrleansSetup
{
    public static void Configure(ISiloBuilder silo, ServerOptions options)
    {
        var address = IPAddress.Parse(options.Cluster.AdvertisedIp);
        Exposure.CheckOrleans(address, options);
        (int siloPort, int gatewayPort) = ChoosePorts(address, options.Cluster);
        if (options.IsClustered())
        {
            JoinThroughRedis(silo, options);
        }
        else
        {
            silo.UseDevelopmentClustering(new IPEndPoint(address, siloPort));
        }

        silo.Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (options.Cluster.Id, "jab"))
            .Configure<SiloOptions>(own =>
                own.SiloName = options.Cluster.SiloName is { Length: > 0 } name ? name : $"{Environment.MachineName}-{siloPort}"
            )
            .ConfigureEndpoints(address, siloPort, gatewayPort)
            .Configure<SiloMessagingOptions>(messaging =>
                messaging.MaxMessageBodySize = Math.Max(messaging.MaxMessageBodySize, options.Limits.MaxBodyBytes + (2 << 20))
            );
        if (!string.IsNullOrEmpty(options.Tls.Certificate))
        {
            OrleansTls.RequireCertificates(silo, options.Tls);
        }

        silo.Services.AddJabGrains();
    }

    public static ConfigurationOptions RedisOptions(ServerOptions options)
    {
        try
        {
            var redis = ConfigurationOptions.Parse(options.Redis!.Trim());
            redis.AbortOnConnectFail = false;
            redis.ReconnectRetryPolicy = new LinearRetry(500);
            return redis.EndPoints.Count > 0 ? redis : throw new ArgumentException("It names no server.");
        }
        catch (ArgumentException)
        {
            // The library's own message can quote the password.
            throw new ServerSetupException("Jab:Redis is not a valid connection string. Its form is host:port,password=….");
        }
    }

    private static void JoinThroughRedis(ISiloBuilder silo, ServerOptions options)
    {
        ConfigurationOptions redis = RedisOptions(options);
        silo.UseRedisClustering(clustering => clustering.ConfigurationOptions = redis);
        DetachableMembership.Wrap(silo.Services);

        // With Orleans' defaults a lost silo stalls its jobs for over 10 s, and a cluster restarted on new addresses for over 100
        // s.
        var probe = TimeSpan.FromSeconds(options.Cluster.ProbeSeconds);
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = probe;
            membership.IAmAliveTablePublishTimeout = probe;
            membership.NumMissedTableIAmAliveLimit = 4;
            membership.TableRefreshTimeout = 2 * probe;

            // A frozen silo, whose connections stay open, is evicted after three times this.
            membership.MaxProbeTimeout = 2 * probe;
        });
        silo.Services.AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<Eviction>())
            .AddHostedService<MembershipWatchdog>();
    }

    /// <summary>Binds both ports for a moment, which finds free ones and reports taken ones before the silo joins.</summary>
    private static (int Silo, int Gateway) ChoosePorts(IPAddress address, ClusterSettings cluster)
    {
        using var silo = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        using var gateway = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        return (Bind(silo, cluster.SiloPort, "SiloPort"), Bind(gateway, cluster.GatewayPort, "GatewayPort"));

        int Bind(Socket socket, int port, string setting)
        {
            try
            {
                socket.Bind(new IPEndPoint(address, port));
                return ((IPEndPoint)socket.LocalEndPoint!).Port;
            }
            catch (SocketException problem)
            {
                throw new ServerSetupException(
                    $"Orleans cannot listen on {new IPEndPoint(address, port)}: {problem.Message}. "
                        + $"Check Jab:Cluster:AdvertisedIp and Jab:Cluster:{setting}."
                )
                {
                    IsPassing = true,
                };
            }
        }
    }
}
