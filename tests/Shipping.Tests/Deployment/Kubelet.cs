using k8s.Models;

namespace JabCluster.Shipping.Tests;

/// <summary>Starts, probes and stops the silo pods of rendered manifests, as a node would.</summary>
internal sealed class Kubelet(Manifests manifests, string image, Stores stores) : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<SiloContainer> _started = [];

    public int HttpPort => Manifests.Port(manifests.Silo, manifests.Named<V1Service>("jab").Spec.Ports[0].TargetPort);

    public static Task<Stores> StartStoresAsync(Manifests manifests) =>
        Stores.StartAsync(StoreSetup(manifests, "postgres"), StoreSetup(manifests, "redis"));

    /// <summary>Starts a pod and waits until all its probes pass.</summary>
    public async Task<SiloContainer> StartAsync(string name, string ip)
    {
        SiloContainer silo = await SiloContainer.StartAsync(image, Setup(manifests, manifests.SiloPod.Spec, name, ip), stores);
        lock (_started)
        {
            _started.Add(silo);
        }

        foreach (
            V1Probe probe in (V1Probe[])[manifests.Silo.StartupProbe, manifests.Silo.ReadinessProbe, manifests.Silo.LivenessProbe]
        )
        {
            await Eventually.TrueAsync(() => PassesAsync(silo, probe), $"{name} answers {probe.HttpGet.Path}");
        }

        return silo;
    }

    /// <summary>The silo must end cleanly within what the preStop pause leaves of the grace period.</summary>
    public async Task StopAsync(SiloContainer silo)
    {
        var grace = TimeSpan.FromSeconds(
            manifests.SiloPod.Spec.TerminationGracePeriodSeconds!.Value - manifests.Silo.Lifecycle.PreStop.Sleep.Seconds
        );
        await silo.Process.SignalAsync("TERM");
        Assert.Equal(0, await silo.Process.ExitAsync().WaitAsync(grace));
    }

    public void Dispose()
    {
        _started.ForEach(silo => silo.Dispose());
        _http.Dispose();
    }

    private static ContainerSetup StoreSetup(Manifests manifests, string name) =>
        Setup(manifests, manifests.Named<V1StatefulSet>(name).Spec.Template.Spec, name, "127.0.0.1");

    private static ContainerSetup Setup(Manifests manifests, V1PodSpec pod, string name, string ip)
    {
        V1Container container = pod.Containers.Single();
        Assert.Null(container.EnvFrom);
        return new ContainerSetup(
            (container.Env ?? []).ToDictionary(variable => variable.Name, Value),
            manifests.MountedSecrets(pod),
            container.Args ?? []
        );

        string Value(V1EnvVar variable) =>
            variable.ValueFrom switch
            {
                null => variable.Value,
                { FieldRef.FieldPath: "status.podIP" } => ip,
                { FieldRef.FieldPath: "metadata.name" } => name,
                { ResourceFieldRef: { Resource: "limits.cpu" } field } =>
                    $"{Math.Ceiling(container.Resources.Limits["cpu"].ToDecimal() / field.Divisor.ToDecimal())}",
                _ => throw new NotSupportedException($"These tests cannot supply {variable.Name}."),
            };
    }

    private async Task<bool> PassesAsync(SiloContainer silo, V1Probe probe)
    {
        Assert.False(silo.Process.HasExited, string.Join('\n', silo.Process.Lines));
        try
        {
            using HttpResponseMessage answer = await _http.GetAsync(
                silo.Url(Manifests.Port(manifests.Silo, probe.HttpGet.Port), probe.HttpGet.Path)
            );
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
