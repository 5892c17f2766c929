using System.Net.Security;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

/// <summary>Certificates that reach their root through an intermediate, with only the root among the authorities.</summary>
public sealed class CertificateChainTests : IDisposable
{
    private readonly TestAuthority _root = new();

    [Fact]
    public async Task Silos_and_clients_of_different_intermediates_form_one_cluster()
    {
        using ProcessCluster cluster = await ProcessCluster.CreateAsync();
        cluster.Settings["Jab__Tls__Authority"] = _root.File;
        foreach (string name in (string[])["first", "second"])
        {
            (cluster.Settings["Jab__Tls__Certificate"], cluster.Settings["Jab__Tls__Key"]) = _root.IssueThroughIntermediate(name);
            await cluster.StartAsync(1);
        }

        // A silo learns another's threads only by calling it.
        using JabClient http = cluster.Connect();
        await Eventually.TrueAsync(async () => (await http.ListSilosAsync()).Count(silo => silo.Threads == 1) == 2);
        string gateway = (await http.ListSilosAsync()).Single(silo => silo.Name == "silo-1").Gateway!;
        MutualTls client = Trusting(_root.IssueThroughIntermediate("client"));

        // The second connection is the one that could resume a session.
        Assert.Equal(2, await CountSilosAsync(gateway, client, client.Present));
        Assert.Equal(2, await CountSilosAsync(gateway, client, client.Present));

        // A client that sends no intermediate gets in only where the silo has the same one.
        MutualTls sibling = Trusting((cluster.Settings["Jab__Tls__Certificate"], cluster.Settings["Jab__Tls__Key"]));
        Assert.Equal(2, await CountSilosAsync(gateway, sibling, SendLeafAlone));
        await Assert.ThrowsAnyAsync<OrleansException>(() => CountSilosAsync(gateway, client, SendLeafAlone));

        MutualTls stranger = Stranger();
        await Assert.ThrowsAnyAsync<OrleansException>(() => CountSilosAsync(gateway, stranger, stranger.Present));

        static void SendLeafAlone(SslClientAuthenticationOptions handshake) => handshake.TargetHost = "jab";
    }

    [Fact]
    public void A_root_in_the_certificates_own_file_is_not_an_authority()
    {
        MutualTls stranger = Stranger();
        MutualTls own = Trusting(_root.IssueThroughIntermediate("own"));

        Assert.False(stranger.Trusts(stranger.Certificate, presented: null, SslPolicyErrors.None));
        Assert.True(own.Trusts(own.Certificate, presented: null, SslPolicyErrors.None));
    }

    [Fact]
    public async Task PostgreSQL_with_a_private_authority_is_verified_by_Root_Certificate()
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        await TurnOnTlsAsync(postgres, _root.IssueThroughIntermediate("postgres"));
        string verified = $"--Jab:Postgres={postgres.ConnectionString("postgres")};SSL Mode=VerifyFull";
        string[] common = ["--urls=http://127.0.0.1:0", "--Jab:StartupSeconds=0", "--Logging:LogLevel:JabCluster=None"];

        await using (await JabServer.StartAsync([.. common, $"{verified};Root Certificate={_root.File}"]))
        {
            Assert.Equal("t", await postgres.QueryAsync("postgres", "select bool_and(ssl) from pg_stat_ssl"));
        }

        Exception refusal = await Assert.ThrowsAnyAsync<Exception>(() => JabServer.StartAsync([.. common, verified]));
        Assert.Contains("PostgreSQL", refusal.Message);
    }

    public void Dispose() => _root.Dispose();

    private static async Task TurnOnTlsAsync(PostgresServer postgres, (string Certificate, string Key) files)
    {
        string folder = await postgres.QueryAsync("postgres", "show data_directory");
        string[] copies = [Path.Combine(folder, "server.crt"), Path.Combine(folder, "server.key")];
        File.Copy(files.Certificate, copies[0]);
        File.Copy(files.Key, copies[1]);

        // PostgreSQL takes only a key that is its own and private.
        await ChildProcess.RunAsync(Programs.Find("chown"), [$"--reference={folder}", .. copies]);
        await ChildProcess.RunAsync(Programs.Find("chmod"), ["600", .. copies]);
        await postgres.QueryAsync("postgres", "alter system set ssl = on");
        await postgres.StopAsync();
        await postgres.ResumeAsync();
    }

    private static async Task<int> CountSilosAsync(string gateway, MutualTls tls, Action<SslClientAuthenticationOptions> present)
    {
        await using OrleansConnection connection = await OrleansConnection.OpenAsync(gateway, client =>
            client.UseTls(tls.Certificate, options =>
            {
                options.RemoteCertificateValidation = tls.Trusts;
                options.OnAuthenticateAsClient = (_, handshake) =>
                    present((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions);
            })
        );
        return (await connection.Client.ListSilosAsync()).Count;
    }

    private MutualTls Trusting((string Certificate, string Key) files) =>
        MutualTls.FromPemFiles(files.Certificate, files.Key, _root.File);

    /// <summary>It trusts the cluster, and its file holds a whole chain to another root.</summary>
    private MutualTls Stranger()
    {
        using var foreign = new TestAuthority();
        (string Certificate, string Key) files = foreign.IssueThroughIntermediate("stranger");
        File.AppendAllText(files.Certificate, File.ReadAllText(foreign.File));
        return Trusting(files);
    }
}
