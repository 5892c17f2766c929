using System.Net;

namespace JabCluster.Silo;

/// <summary>
/// The rule on listening beyond loopback: HTTP needs API keys and Orleans needs mutual TLS, unless the operator opts out.
/// </summary>
internal static class Exposure
{
    public static bool IsLoopback(EndPoint endpoint) => endpoint is not IPEndPoint ip || IPAddress.IsLoopback(ip.Address);

    /// <exception cref="ServerSetupException">It would be open to anyone who can reach it.</exception>
    public static void CheckHttp(EndPoint endpoint, ServerOptions options)
    {
        if (!IsLoopback(endpoint) && !options.HasKeys() && !options.AllowInsecure)
        {
            throw new ServerSetupException(
                $"HTTP on {endpoint} is reachable from other machines, so it needs an API key. "
                    + $"Set Jab:ApiKeys:0, listen on 127.0.0.1, or opt out with Jab:AllowInsecure=true."
            );
        }
    }

    /// <inheritdoc cref="CheckHttp"/>
    public static void CheckOrleans(IPAddress address, ServerOptions options)
    {
        if (!IPAddress.IsLoopback(address) && string.IsNullOrEmpty(options.Tls.Certificate) && !options.AllowInsecure)
        {
            throw new ServerSetupException(
                $"Orleans on {address} is reachable from other machines, so it needs mutual TLS. "
                    + $"Set Jab:Tls:Certificate, Jab:Tls:Key and Jab:Tls:Authority, or opt out with Jab:AllowInsecure=true."
            );
        }
    }
}
