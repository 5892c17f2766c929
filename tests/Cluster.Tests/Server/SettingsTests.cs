using System.Net;
using System.Reflection;
using JabCluster.Grains;
using JabCluster.Silo;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Cluster.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--Jab:Threads=0", "Jab:Threads must be from 1")]
    [InlineData("--Jab:Threads=many", "Jab:Threads")]
    [InlineData("--Jab:Limits:MaxRow=5", "no setting 'MaxRow'")]
    [InlineData("--Jab:ApiKey=hunter2", "no setting 'ApiKey'")]
    [InlineData("--Jab:ApiKeys=hunter2", "Jab:ApiKeys:0")]
    [InlineData("--Jab:ApiKeys:0= ", "not empty")]
    [InlineData("--Jab:ApiKeys:0=", "not empty")]
    [InlineData("--Jab:RetentionDays=0", "Jab:RetentionDays")]
    [InlineData("--Jab:CheckpointSeconds=NaN", "Jab:CheckpointSeconds")]
    [InlineData("--Jab:Redis=127.0.0.1:1,password=hunter2", "set Jab:Postgres too")]
    [InlineData("--Jab:Postgres=postgres://jab:hunter2@127.0.0.1:1/jab", "Jab:Postgres is not a valid")]
    [InlineData("--Jab:Cluster:AdvertisedIp=my-pod", "Jab:Cluster:AdvertisedIp")]
    [InlineData("--Jab:Tls:Key=tls.key", "all three")]
    [InlineData("--Jab:SecretsDirectory=/no/such/folder", "Jab:SecretsDirectory")]
    [InlineData("--urls=127.0.0.1", "URL")]
    [InlineData("--urls=http://127.0.0.1:99999", "URL")]
    [InlineData("--urls=http://localhost:0", "cannot listen")]
    [InlineData("--urls=http://0.0.0.0:0", "needs an API key")]
    public async Task A_bad_setting_is_named_and_no_secret_is(string setting, string message)
    {
        ServerSetupException refusal = await Assert.ThrowsAsync<ServerSetupException>(() => StartAsync(setting));

        Assert.Contains(message, refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.Message);
    }

    [Fact]
    public void Beyond_loopback_HTTP_needs_keys_and_Orleans_needs_TLS_unless_the_operator_opts_out()
    {
        // Only the rule is asked; nothing listens on these addresses.
        var everywhere = new IPEndPoint(IPAddress.IPv6Any, 80);
        var elsewhere = IPAddress.Parse("192.0.2.1");
        ServerOptions keyed = new() { ApiKeys = { "key" } },
            certified = new() { Tls = { Certificate = "tls.crt" } },
            insecure = new() { AllowInsecure = true };

        Assert.Throws<ServerSetupException>(() => Exposure.CheckHttp(everywhere, certified));
        Assert.Throws<ServerSetupException>(() => Exposure.CheckOrleans(elsewhere, keyed));
        Exposure.CheckHttp(everywhere, keyed);
        Exposure.CheckOrleans(elsewhere, certified);
        Exposure.CheckHttp(everywhere, insecure);
        Exposure.CheckOrleans(elsewhere, insecure);
    }

    [Fact]
    public async Task A_certificate_that_peers_would_refuse_stops_the_start()
    {
        using var authority = new TestAuthority();
        (string certificate, string key) = authority.Issue("old", expired: true);

        ServerSetupException refusal = await Assert.ThrowsAsync<ServerSetupException>(() =>
            StartAsync($"--Jab:Tls:Certificate={certificate}", $"--Jab:Tls:Key={key}", $"--Jab:Tls:Authority={authority.File}")
        );

        Assert.Contains("out of date", refusal.Message);
    }

    [Fact]
    public async Task HTTPS_serves_a_client_that_trusts_its_certificate_and_no_other()
    {
        using var authority = new TestAuthority();
        (string certificate, string key) = authority.Issue("server");
        var tls = MutualTls.FromPemFiles(certificate, key, authority.File);
        await using JabServer server = await StartAsync(
            "--urls=https://127.0.0.1:0",
            $"--Kestrel:Certificates:Default:Path={certificate}",
            $"--Kestrel:Certificates:Default:KeyPath={key}"
        );
        using var handler = new HttpClientHandler
        {
            UseProxy = false,
            ServerCertificateCustomValidationCallback = (_, peer, chain, errors) => tls.Trusts(peer, chain, errors),
        };
        using JabClient trusting = JabClient.OverHttp(
                new JabClientOptions { Addresses = { server.Addresses[0] }, HttpHandler = handler }
            ),
            wary = JabClient.OverHttp(server.Addresses[0]);

        Assert.Single(await trusting.ListSilosAsync());
        Assert.Contains(
            "cannot be trusted",
            (await Assert.ThrowsAsync<JabClusterException>(() => wary.ListSilosAsync())).Message
        );
    }

    [Fact]
    public async Task A_damaged_store_is_left_as_it_is()
    {
        string file = _scratch.Write("data/jobs.db", "These are somebody's notes, not a database.");

        Assert.Contains("cannot be opened", (await Assert.ThrowsAsync<ServerSetupException>(() => StartAsync())).Message);
        Assert.StartsWith("These are", File.ReadAllText(file));
    }

    [Fact]
    public async Task A_store_that_never_answers_ends_the_start_with_its_name()
    {
        IOException failure = await Assert.ThrowsAsync<IOException>(() =>
            StartAsync($"--Jab:Postgres=Host=127.0.0.1;Port={Loopback.FreePort()};Password=hunter2", "--Jab:StartupSeconds=0")
        );

        Assert.Contains("Jab:Postgres", failure.Message);
        Assert.DoesNotContain("hunter2", failure.Message);
    }

    [Fact]
    public async Task Retention_is_off_unless_set()
    {
        string id;
        await using (JabServer keeping = await StartAsync())
        {
            using JabClient client = JabClient.OverHttp(keeping.Addresses[0]);
            id = (await client.RunAsync(Jobs.Small(), Jobs.Sunspots)).Execution!.JobId!;
            await keeping
                .Services.GetRequiredService<Database>()
                .WriteAsync(exclusive: false, transaction => transaction.ExecuteAsync("update jab_jobs set finished_at = 1"));
        }

        await using (JabServer keeping = await StartAsync())
        {
            await Eventually.TrueAsync(() => keeping.Services.GetRequiredService<JobMetrics>().Jobs.Count > 0);
            Assert.NotNull(await keeping.Services.GetRequiredService<IJobStore>().FindAsync(id));
        }

        await using JabServer expiring = await StartAsync("--Jab:RetentionDays=30");
        await Eventually.TrueAsync(async () => await expiring.Services.GetRequiredService<IJobStore>().FindAsync(id) is null);
    }

    [Fact]
    public void By_default_all_is_on_loopback()
    {
        using var configuration = new ConfigurationManager();
        ServerSettings.Load(configuration, ["--urls=", "--http_ports=", "--https_ports="]);

        Assert.True(new Uri(configuration["urls"]!).IsLoopback);
        Assert.True(IPAddress.IsLoopback(IPAddress.Parse(ServerOptions.Read(configuration).Cluster.AdvertisedIp)));
    }

    [Fact]
    public void The_operations_page_lists_every_setting()
    {
        static IEnumerable<string> Names(Type type, string prefix) =>
            type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .SelectMany(property =>
                    property.PropertyType.Namespace!.StartsWith("JabCluster", StringComparison.Ordinal)
                        ? Names(property.PropertyType, $"{prefix}:{property.Name}")
                        : [$"{prefix}:{property.Name}"]
                );

        string[] firstCells =
        [
            .. Manual
                .Page("operations.md")
                .Split('\n')
                .Where(line => line.StartsWith("| `Jab:", StringComparison.Ordinal))
                .Select(line => line.Split('|')[1]),
        ];

        Assert.Equal(
            Names(typeof(ServerOptions), "Jab").Order(),
            firstCells.SelectMany(cell => cell.Split(',')).Select(name => name.Trim(' ', '`')).Order()
        );
    }

    private Task<JabServer> StartAsync(params string[] settings) =>
        JabServer.StartAsync([
            "--urls=http://127.0.0.1:0",
            "--data",
            _scratch.PathOf("data"),
            "--Logging:Console:LogLevel:Default=None",
            .. settings,
        ]);
}
