using System.Net;
using k8s.Models;
using YamlDotNet.Core;

namespace JabCluster.Shipping.Tests;

public class ManifestTests(DeployFolder deploy) : IClassFixture<DeployFolder>
{
    private const string ClientLabel = "jabcluster/orleans-client";

    public static TheoryData<string> Overlays =>
        [
            .. Directory
                .GetFiles(
                    Path.Combine(Repository.Root, "deploy", "kubernetes"),
                    "kustomization.yaml",
                    SearchOption.AllDirectories
                )
                .Where(file => File.ReadLines(file).Contains("kind: Kustomization"))
                .Select(file => Path.GetFileName(Path.GetDirectoryName(file))!),
        ];

    [Theory]
    [MemberData(nameof(Overlays))]
    public async Task Every_overlay_parses_strictly_and_its_parts_fit_together(string overlay)
    {
        Manifests manifests = await deploy.RenderAsync(overlay);

        Assert.All(manifests.Pods, AssertRestricted);
        Assert.All(manifests.All<V1Service>(), service =>
        {
            V1PodTemplateSpec pod = Assert.Single(manifests.Pods, pod => Selects(service.Spec.Selector, pod));
            Assert.Contains(
                Assert.Single(service.Spec.Ports).TargetPort.Value,
                pod.Spec.Containers[0].Ports.Select(port => port.Name)
            );
        });
        Assert.All(manifests.Pods, pod =>
            Assert.Single(manifests.All<V1NetworkPolicy>(), policy => Selects(policy.Spec.PodSelector.MatchLabels, pod))
        );
        Assert.True(Selects(manifests.Named<V1Deployment>("jab").Spec.Selector.MatchLabels, manifests.SiloPod));
        Assert.True(Selects(manifests.Named<V1PodDisruptionBudget>("jab").Spec.Selector.MatchLabels, manifests.SiloPod));
        Assert.Null(
            manifests
                .Named<V1Deployment>(manifests.Named<V2HorizontalPodAutoscaler>("jab").Spec.ScaleTargetRef.Name)
                .Spec.Replicas
        );

        Assert.EndsWith($"jabcluster:{Build.Version}", manifests.Silo.Image, StringComparison.Ordinal);
        Assert.Equal(Dockerfile.User, $"{manifests.SiloPod.Spec.SecurityContext.RunAsUser}");
        Assert.Equal(Dockerfile.Words("EXPOSE"), manifests.Silo.Ports.Select(port => $"{port.ContainerPort}"));
        AssertOnlyHttpIsOpen(manifests);
    }

    [Theory]
    [InlineData("silo", "http postgres redis silo")]
    [InlineData("client", "gateway http redis")]
    [InlineData("stranger", "http")]
    public async Task The_trials_policies_let_each_pod_reach_what_it_needs_and_no_more(string caller, string ports)
    {
        Manifests trial = await deploy.RenderAsync("trial");
        IDictionary<string, string> labels = caller switch
        {
            "silo" => trial.SiloPod.Metadata.Labels,
            "client" => new Dictionary<string, string> { [ClientLabel] = "true" },
            _ => new Dictionary<string, string> { ["app.kubernetes.io/name"] = caller },
        };

        IEnumerable<string> open =
            from policy in trial.All<V1NetworkPolicy>()
            from rule in policy.Spec.Ingress
            where rule.FromProperty?.Any(peer => peer.PodSelector.MatchLabels.All(labels.Contains)) ?? true
            from port in rule.Ports
            select port.Port.Value;

        Assert.Equal(ports, string.Join(' ', open.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public async Task Without_PostgreSQL_a_silo_stays_in_the_Service_and_answers_503()
    {
        V1Probe readiness = (await deploy.RenderAsync("production")).Silo.ReadinessProbe;
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using SiloProcess silo = await SiloProcess.StartAsync(
            SiloProcess.Program,
            new Dictionary<string, string> { ["Jab__Postgres"] = postgres.ConnectionString("postgres") }
        );
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = silo.Url };
        await Eventually.TrueAsync(async () => await StatusAsync("/health/ready") == HttpStatusCode.OK);

        await postgres.StopAsync();
        await Eventually.TrueAsync(async () => await StatusAsync("/health/ready") == HttpStatusCode.ServiceUnavailable);

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(readiness.HttpGet.Path));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync("/v1/jobs"));

        async Task<HttpStatusCode> StatusAsync(string path)
        {
            using HttpResponseMessage answer = await http.GetAsync(path);
            return answer.StatusCode;
        }
    }

    [Fact]
    public async Task A_misspelt_field_is_caught()
    {
        string yaml = await deploy.RenderTextAsync("base");

        Assert.ThrowsAny<YamlException>(() =>
            new Manifests(yaml.Replace("readOnlyRootFilesystem", "readOnlyRootFileSystem", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Production_holds_no_secret_and_sets_its_silos_up_as_the_trial_does()
    {
        (Manifests production, Manifests trial) = (await deploy.RenderAsync("production"), await deploy.RenderAsync("trial"));

        Assert.Empty(production.All<V1Secret>());
        Assert.Equal(
            ["jab-settings", "jab-tls"],
            production.SiloPod.Spec.Volumes.Select(volume => volume.Secret?.SecretName).OfType<string>()
        );

        // The trial is the one that is run, so that test speaks for both.
        production.Silo.Image = trial.Silo.Image;
        production.Silo.Resources = trial.Silo.Resources;
        Assert.Equal(k8s.KubernetesYaml.Serialize(trial.Silo), k8s.KubernetesYaml.Serialize(production.Silo));
    }

    [Fact]
    public async Task The_queue_component_replaces_the_CPU_metric()
    {
        Directory.CreateDirectory(deploy.PathOf("kubernetes/mine"));
        await File.WriteAllTextAsync(
            deploy.PathOf("kubernetes/mine/kustomization.yaml"),
            "resources: [../production]\ncomponents: [../scale-on-queue]\n"
        );

        V2MetricSpec metric = Assert.Single(
            (await deploy.RenderAsync("mine")).Named<V2HorizontalPodAutoscaler>("jab").Spec.Metrics
        );

        Assert.Equal(RolloutTests.QueueMetric, metric.External.Metric.Name);
    }

    [Fact]
    public async Task Secrets_are_random_private_and_never_replaced()
    {
        string[] names = ["api-key", "postgres-password", "redis.conf", "ca.key", "tls.key", "client.key"];
        string[] first = Read(deploy);
        await using var other = new DeployFolder();
        await other.InitializeAsync();

        Assert.Contains("is kept", await deploy.GenerateSecretsAsync(), StringComparison.Ordinal);
        Assert.Equal(first, Read(deploy));
        Assert.Distinct([.. first, .. Read(other)]);
        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
            new DirectoryInfo(deploy.Secret("")).UnixFileMode
        );
        Assert.DoesNotContain("deploy", Dockerfile.Context);

        string[] Read(DeployFolder folder) => [.. names.Select(name => File.ReadAllText(folder.Secret(name)))];
    }

    private static bool Selects(IDictionary<string, string> selector, V1PodTemplateSpec pod) =>
        selector.All(pod.Metadata.Labels.Contains);

    /// <summary>The overlays' namespaces admit only pods that meet Kubernetes' restricted standard.</summary>
    private static void AssertRestricted(V1PodTemplateSpec pod)
    {
        V1Container container = Assert.Single(pod.Spec.Containers);
        Assert.True(pod.Spec.SecurityContext is { RunAsNonRoot: true, RunAsUser: > 0, SeccompProfile.Type: "RuntimeDefault" });
        Assert.True(
            container.SecurityContext
                is { AllowPrivilegeEscalation: false, ReadOnlyRootFilesystem: true, Capabilities.Drop: ["ALL"] }
        );
        Assert.False(pod.Spec.AutomountServiceAccountToken);
        Assert.Contains("memory", container.Resources.Limits.Keys);
        Assert.All(container.Resources.Limits, limit =>
            Assert.InRange(container.Resources.Requests[limit.Key].ToDecimal(), 0, limit.Value.ToDecimal())
        );
    }

    private static void AssertOnlyHttpIsOpen(Manifests manifests)
    {
        V1NetworkPolicyIngressRule[] rules = [.. manifests.All<V1NetworkPolicy>().SelectMany(policy => policy.Spec.Ingress)];
        Assert.Equal("http", Assert.Single(Assert.Single(rules, rule => rule.FromProperty is null or []).Ports).Port.Value);
        Assert.All(rules.Where(rule => rule.FromProperty is [_, ..]), rule =>
        {
            V1NetworkPolicyPeer peer = Assert.Single(rule.FromProperty);
            bool admitsSilos = Selects(peer.PodSelector.MatchLabels, manifests.SiloPod);
            Assert.Null(peer.NamespaceSelector);
            Assert.NotEmpty(peer.PodSelector.MatchLabels);
            string port = Assert.Single(rule.Ports).Port.Value;
            Assert.True(admitsSilos ? port != "gateway" : port is "gateway" or "redis", port);
        });
    }
}
