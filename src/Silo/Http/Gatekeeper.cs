using System.Net;
using System.Security.Cryptography;
using System.Text;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;
using Microsoft.AspNetCore.Authorization;

namespace JabCluster.Silo;

/// <summary>
/// Admits a request by its API key and that key's role or, on a server without keys, by not coming from a foreign web page.
/// Routes marked <c>AllowAnonymous</c> are open.
/// </summary>
internal sealed class Gatekeeper(ServerOptions options)
{
    private const string Scheme = "Bearer ";

    private readonly (byte[] Hash, Caller Caller)[] _keys =
    [
        .. options.Credentials().Select(key => (Hash(key.Secret), key.Caller)),
    ];
    private bool _loopbackOnly = true;

    public void ListensOn(EndPoint endpoint) => _loopbackOnly &= Exposure.IsLoopback(endpoint);

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            Caller caller =
                _keys.Length > 0 ? Identify(context.Request.Headers.Authorization.ToString()) : CheckBrowser(context.Request);
            CheckRight(caller, context);
            context.RequestServices.GetRequiredService<CallScope>().Caller = caller;
        }

        return next(context);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key.Trim()));

    private static void CheckRight(Caller caller, HttpContext context)
    {
        Right right = context.GetEndpoint()?.Metadata.GetMetadata<NeededRight>()?.Right
            ?? (HttpMethods.IsGet(context.Request.Method) ? Right.ReadJobs : Right.ChangeJobs);
        if (!caller.Has(right))
        {
            string needed = right switch
            {
                Right.ReadJobs => "read-only, submit or admin",
                Right.ChangeJobs => "submit or admin",
                Right.ReadMetrics => "metrics or admin",
            };
            throw new JabClusterException(
                Problem.Forbidden,
                $"The key '{caller.Name}' has the role {OptionNames.Of(caller.Role)}, and this call needs {needed}."
            );
        }
    }

    private Caller Identify(string authorization)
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
        Caller? found = null;
        foreach ((byte[] known, Caller caller) in _keys)
        {
            found = CryptographicOperations.FixedTimeEquals(known, offered) ? caller : found;
        }

        return found ?? throw new JabClusterException(Problem.Unauthorized, "The API key is not one of this server's.");
    }

    private Caller CheckBrowser(HttpRequest request)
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

        return Caller.Unnamed;
    }
}
