using System.Net;
using System.Security.Cryptography;
using System.Text;
using JabCluster.Contracts;
using Microsoft.AspNetCore.Authorization;

namespace JabCluster.Silo;

/// <summary>
/// Admits a request by its API key or, on a server without keys, by not coming from a foreign web page. Routes marked
/// <c>AllowAnonymous</c> are open.
/// </summary>
internal sealed class Gatekeeper(ServerOptions options)
{
    private const string Scheme = "Bearer ";

    private readonly byte[][] _keyHashes = [.. options.ApiKeys.Select(Hash)];
    private bool _loopbackOnly = true;

    public void ListensOn(EndPoint endpoint) => _loopbackOnly &= Exposure.IsLoopback(endpoint);

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            if (_keyHashes.Length > 0)
            {
                CheckKey(context.Request.Headers.Authorization.ToString());
            }
            else
            {
                CheckBrowser(context.Request);
            }
        }

        return next(context);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key.Trim()));

    private void CheckKey(string authorization)
    {
        if (!authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw new JabClusterException(
                Problem.Unauthorized,
                "This server needs an API key. Send 'Authorization: Bearer KEY'; the jab command takes it from JAB_API_KEY."
            );
        }

        // Hashes are equally long and all are compared, so the time says nothing of any key.
        byte[] offered = Hash(authorization[Scheme.Length..]);
        if (!_keyHashes.Aggregate(false, (found, known) => found | CryptographicOperations.FixedTimeEquals(known, offered)))
        {
            throw new JabClusterException(Problem.Unauthorized, "The API key is not one of this server's.");
        }
    }

    private void CheckBrowser(HttpRequest request)
    {
        // A page whose own name has been pointed at 127.0.0.1 still sends that name as the host.
        string host = request.Host.Host;
        if (
            _loopbackOnly
            && !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            && !(IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address))
        )
        {
            throw new JabClusterException(
                Problem.Forbidden,
                "Without API keys this server answers only to localhost or a loopback address. "
                    + "To reach it by another name, set Jab:ApiKeys:0."
            );
        }

        string origin = request.Headers.Origin.ToString();
        bool foreignOrigin =
            origin.Length > 0 && !origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase);

        // An image or a frame has no Origin, but the browser says where it comes from. A link that the user follows is fine.
        bool foreignEmbedding =
            request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && request.Headers["Sec-Fetch-Dest"] != "document";
        if (foreignOrigin || foreignEmbedding)
        {
            throw new JabClusterException(
                Problem.Forbidden,
                "Without API keys this server refuses calls from other sites' web pages."
            );
        }
    }
}
