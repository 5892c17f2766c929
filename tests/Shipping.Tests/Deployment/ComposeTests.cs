using YamlDotNet.Core;
using YamlDotNet.Serialization;
using Mapping = System.Collections.Generic.Dictionary<object, object>;

namespace JabCluster.Shipping.Tests;

[Collection<SharedRelease>]
public class ComposeTests(Release release, DeployFolder deploy) : IClassFixture<DeployFolder>
{
    private readonly Mapping _compose = new Deserializer().Deserialize<Mapping>(
        new MergingParser(new Parser(new StringReader(File.ReadAllText(deploy.PathOf("compose.yaml")))))
    );

    [Fact]
    public async Task The_three_silos_form_one_cluster_and_run_a_job()
    {
        string image = await release.ImageAsync();
        await using Stores stores = await Stores.StartAsync(Setup("postgres"), Setup("redis"));
        using SiloContainer first = await StartAsync("silo-1"),
            second = await StartAsync("silo-2"),
            third = await StartAsync("silo-3");
        await Task.WhenAll(new[] { first, second, third }.Select(silo => silo.Process.LineAsync(" is ready: ")));

        string published = (string)Assert.Single((List<object>)At("services", "silo-1", "ports"));
        Assert.StartsWith("127.0.0.1:", published, StringComparison.Ordinal);
        using var client = JabClient.OverHttp(
            new Uri($"http://{first.Ip}:{published.Split(':')[^1]}"),
            File.ReadAllText(deploy.Secret("api-key"))
        );
        await Eventually.TrueAsync(async () => (await client.ListSilosAsync()).Count(silo => silo.Status == "active") == 3);
        Answers.AssertExactForTiny(await client.RunAsync(Answers.TinyRequest(4_000_000), Answers.Tiny));

        Task<SiloContainer> StartAsync(string service)
        {
            const string Address = "Jab__Cluster__AdvertisedIp";
            ContainerSetup setup = Setup(service);
            Assert.Equal(At("services", service, "networks", "default", "ipv4_address"), setup.Environment[Address]);
            return SiloContainer.StartAsync(
                image,
                setup with
                {
                    Environment = new Dictionary<string, string>(setup.Environment) { [Address] = SiloContainer.NextIp() },
                },
                stores
            );
        }
    }

    private object At(params string[] path) => path.Aggregate((object)_compose, (node, key) => ((Mapping)node)[key]);

    private ContainerSetup Setup(string name)
    {
        var service = (Mapping)At("services", name);
        IEnumerable<(string Source, string Target)> secrets = ((List<object>)service["secrets"]).Select(secret =>
            secret is Mapping mount
                ? ((string)mount["source"], (string)mount["target"])
                : ((string)secret, $"/run/secrets/{secret}")
        );
        return new ContainerSetup(
            (service.GetValueOrDefault("environment") as Mapping ?? []).ToDictionary(
                variable => (string)variable.Key,
                variable => (string)variable.Value
            ),
            secrets.ToDictionary(
                secret => secret.Target,
                secret => File.ReadAllBytes(deploy.PathOf((string)At("secrets", secret.Source, "file")))
            ),
            [.. (service.GetValueOrDefault("command") as List<object> ?? []).Cast<string>()]
        );
    }
}
