using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Orleans.Connections.Security;

namespace JabCluster.Cluster.Tests;

[Collection(typeof(Secured))]
public sealed class SecurityTests(SecuredCluster secured) : IAsyncLifetime
{
    private SiloProcess Silo => secured.Cluster.Running[0];

    public async ValueTask InitializeAsync() => await secured.StartAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData(null)]
    [InlineData("Bearer wrong-key-wrong-key")]
    [InlineData($"Bearer {SecuredCluster.ApiKey}x")]
    [InlineData($"Basic {SecuredCluster.ApiKey}")]
    [InlineData("Bearer")]
    public async Task No_key_and_a_wrong_key_are_refused_on_every_route_but_health(string? authorization)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Silo.Url };
        http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", authorization is null ? [] : [authorization]);
        string job = $"/v1/jobs/{new string('a', 32)}";
        string[] routes =
        [
            "POST /v1/jobs",
            "GET /v1/jobs",
            $"GET {job}",
            $"GET {job}/events",
            $"GET {job}/result",
            $"GET {job}/report",
            $"GET {job}/input",
            $"POST {job}/cancel",
            $"DELETE {job}",
            "POST /v1/files/columns",
            "POST /v1/files/jobs",
            "GET /v1/silos",
            "GET /metrics",
            "GET /openapi/v1.json",
        ];

        foreach (string[] route in routes.Select(route => route.Split(' ')))
        {
            using HttpResponseMessage response = await http.SendAsync(new HttpRequestMessage(new HttpMethod(route[0]), route[1]));
            Assert.Equal(
                (route[1], HttpStatusCode.Unauthorized, "Bearer"),
                (route[1], response.StatusCode, response.Headers.WwwAuthenticate.ToString())
            );
        }

        Assert.Equal(
            ("live\n", "ready\n"),
            (await http.GetStringAsync("/health/live"), await http.GetStringAsync("/health/ready"))
        );
        Assert.DoesNotContain(secured.Cluster.Lines, line =>
            line.Contains("wrong-key", StringComparison.Ordinal) || line.Contains(SecuredCluster.ApiKey, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_gateway_admits_the_authoritys_certificate_and_refuses_plain_text_no_certificate_and_a_foreign_one()
    {
        using JabClient http = secured.Cluster.Connect(apiKey: SecuredCluster.ApiKey);
        string gateway = (await http.ListSilosAsync())[0].Gateway!;
        var own = MutualTls.FromPemFiles(
            $"{secured.TlsFolder}/tls.crt",
            $"{secured.TlsFolder}/tls.key",
            $"{secured.TlsFolder}/ca.crt"
        );
        using var foreignAuthority = new TestAuthority();
        (string certificate, string key) = foreignAuthority.Issue("jab");
        var foreign = MutualTls.FromPemFiles(certificate, key, foreignAuthority.File);

        Assert.Equal(2, await CountSilosAsync(client => client.UseTls(Presenting(own.Certificate, own))));

        // Each of these trusts the silo, so it is the silo that refuses.
        await Assert.ThrowsAnyAsync<OrleansException>(() => CountSilosAsync(_ => { }));
        await Assert.ThrowsAnyAsync<OrleansException>(() => CountSilosAsync(client => client.UseTls(Presenting(null, own))));
        await Assert.ThrowsAnyAsync<OrleansException>(() =>
            CountSilosAsync(client => client.UseTls(Presenting(foreign.Certificate, own)))
        );

        // And a client refuses a silo of another authority.
        await Assert.ThrowsAnyAsync<OrleansException>(() =>
            CountSilosAsync(client => client.UseTls(Presenting(own.Certificate, foreign)))
        );

        async Task<int> CountSilosAsync(Action<IClientBuilder> secure)
        {
            await using OrleansConnection connection = await OrleansConnection.OpenAsync(gateway, secure);
            return (await connection.Client.ListSilosAsync()).Count;
        }
    }

    [Fact]
    public async Task The_sample_service_works_over_Orleans_with_TLS_and_over_HTTP_with_a_key()
    {
        var expected = (RunResult)
            JabJson.ReadResult(Jobs.InProcess(new RunRequest { Replicates = 20_000, Jab = JabMethod.Off }, Jobs.Sunspots));
        string[][] transports =
        [
            [$"--Cluster:Redis={secured.Cluster.Redis!.ConnectionString}", $"--Cluster:TlsFolder={secured.TlsFolder}"],
            [$"--Cluster:Url={Silo.Url}", $"--Cluster:ApiKey={SecuredCluster.ApiKey}"],
        ];
        foreach (string[] transport in transports)
        {
            string url = $"http://127.0.0.1:{Loopback.FreePort()}";
            using var folder = new Scratch();
            using var service = new ChildProcess(
                Programs.Built("IntervalService", "JabCluster.IntervalService"),
                ["--urls", url, .. transport],
                folder: folder.Folder
            );
            await service.LineAsync("Application started");
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

            using HttpResponseMessage good = await http.PostAsJsonAsync(
                $"{url}/mean-interval",
                Jobs.Sunspots.Columns[0].Values.ToArray()
            );
            using HttpResponseMessage bad = await http.PostAsJsonAsync($"{url}/mean-interval", new[] { 1.0 });

            Assert.Equal(
                expected.Estimates[0].Calibrated!.Upper,
                (await good.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("upper").GetDouble()
            );
            Assert.Equal(HttpStatusCode.UnprocessableEntity, bad.StatusCode);
        }
    }

    private static Action<TlsOptions> Presenting(X509Certificate2? certificate, MutualTls trusting) =>
        options =>
        {
            options.LocalCertificate = certificate;
            options.ClientCertificateMode = certificate is null
                ? RemoteCertificateMode.NoCertificate
                : RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = trusting.Trusts;
            options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "jab";
        };
}
