using k8s;
using k8s.Models;

namespace JabCluster.Shipping.Tests;

/// <summary>A copy of deploy/ with secrets fresh from its script.</summary>
public sealed class DeployFolder : IAsyncLifetime
{
    private readonly Scratch _scratch = new();

    internal string PathOf(string name) => _scratch.PathOf(name);

    internal string Secret(string name) => PathOf($"secrets/generated/{name}");

    public async ValueTask InitializeAsync()
    {
        Folders.Copy(Path.Combine(Repository.Root, "deploy"), _scratch.Folder, file =>
            !file.StartsWith("secrets/generated", StringComparison.Ordinal)
        );
        await GenerateSecretsAsync();
    }

    public ValueTask DisposeAsync()
    {
        _scratch.Dispose();
        return ValueTask.CompletedTask;
    }

    internal Task<string> GenerateSecretsAsync()
    {
        Programs.Find("openssl");
        return ChildProcess.RunAsync(PathOf("secrets/generate.sh"), []);
    }

    internal Task<string> RenderTextAsync(string overlay)
    {
        // Some builds of kubectl ask the current cluster for its version before any command, so this one's is a closed port.
        string configuration = _scratch.Write(
            "kubeconfig",
            $$"""
            apiVersion: v1
            kind: Config
            current-context: none
            contexts: [{ name: none, context: { cluster: none } }]
            clusters: [{ name: none, cluster: { server: "http://127.0.0.1:{{Loopback.FreePort()}}" } }]
            """
        );
        return ChildProcess.RunAsync(
            Programs.Find("kubectl"),
            ["kustomize", PathOf($"kubernetes/{overlay}")],
            new Dictionary<string, string> { ["KUBECONFIG"] = configuration, ["HOME"] = _scratch.Folder }
        );
    }

    internal async Task<Manifests> RenderAsync(string overlay) => new(await RenderTextAsync(overlay));
}

/// <summary>A rendered overlay, parsed strictly: kubectl itself lets a misspelt field through.</summary>
internal sealed class Manifests(string yaml)
{
    private readonly List<object> _objects = KubernetesYaml.LoadAllFromString(yaml, strict: true);

    public V1PodTemplateSpec SiloPod => Named<V1Deployment>("jab").Spec.Template;

    public V1Container Silo => SiloPod.Spec.Containers.Single();

    public IEnumerable<V1PodTemplateSpec> Pods => All<V1StatefulSet>().Select(set => set.Spec.Template).Append(SiloPod);

    public IEnumerable<T> All<T>() => _objects.OfType<T>();

    public T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => All<T>().Single(item => item.Metadata.Name == name);

    /// <summary>The files that secrets put into a pod's container, by their full paths.</summary>
    public Dictionary<string, byte[]> MountedSecrets(V1PodSpec pod) =>
        (
            from mount in pod.Containers.Single().VolumeMounts
            join volume in pod.Volumes.Where(volume => volume.Secret is not null) on mount.Name equals volume.Name
            from entry in Named<V1Secret>(volume.Secret.SecretName).Data
            select ($"{mount.MountPath}/{entry.Key}", entry.Value)
        ).ToDictionary();

    public static int Port(V1Container container, IntOrString port) =>
        container.Ports.Single(declared => declared.Name == port.Value).ContainerPort;
}
