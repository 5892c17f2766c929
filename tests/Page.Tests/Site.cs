using JabCluster.Silo;

namespace JabCluster.Page.Tests;

/// <summary>A server of the test's own on a loopback port.</summary>
internal sealed class Site(Scratch files, JabServer server) : IAsyncDisposable
{
    public Scratch Files => files;

    public Uri Address => server.Addresses[0];

    public static async Task<Site> StartAsync(params string[] settings)
    {
        var files = new Scratch();
        string[] arguments = ["--urls", "http://127.0.0.1:0", "--data", files.PathOf("store"), "--Jab:Threads=1", .. settings];
        return new Site(files, await JabServer.StartAsync(arguments, stop: TestContext.Current.CancellationToken));
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        files.Dispose();
    }
}
