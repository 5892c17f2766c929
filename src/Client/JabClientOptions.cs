namespace JabCluster.Client;

/// <summary>Where a client finds its server over HTTP, and how long it keeps trying over either transport.</summary>
public sealed class JabClientOptions
{
    /// <summary>HTTP: a server's address, or those of several silos of one cluster, which are tried in turn.</summary>
    public IList<Uri> Addresses { get; } = [];

    /// <summary>HTTP: one of the server's API keys, if it has any.</summary>
    public string? ApiKey { get; set; }

    /// <summary>HTTP: a handler of your own, for a proxy or a private authority. The client does not dispose it.</summary>
    public HttpMessageHandler? HttpHandler { get; set; }

    /// <summary>
    /// How long to keep trying a server that has never answered, which is most often a wrong address. Default: 3 s.
    /// </summary>
    public TimeSpan ConnectTimeout { get; set; } = TimeSpan.FromSeconds(3);

    /// <summary>How long to keep trying a server that has answered before. Default: 5 minutes.</summary>
    public TimeSpan OutageTimeout { get; set; } = TimeSpan.FromMinutes(5);
}
