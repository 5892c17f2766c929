using System.Net;
using System.Text.Json;
using k8s.Models;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace JabCluster.Shipping.Tests;

[Collection<SharedRelease>]
public class RolloutTests(Release release, DeployFolder deploy) : IClassFixture<DeployFolder>
{
    internal const string QueueMetric = "jab_queued_work_seconds";

    private const int Crowd = 30;

    private string ApiKey => File.ReadAllText(deploy.Secret("api-key"));

    [Fact]
    public async Task A_job_outlives_every_silo_of_the_trial_overlay()
    {
        Manifests manifests = await deploy.RenderAsync("trial");
        int replicas = manifests.Named<V2HorizontalPodAutoscaler>("jab").Spec.MinReplicas!.Value;
        string[] ips = [.. Enumerable.Range(0, 2 * replicas).Select(_ => SiloContainer.NextIp())];
        string image = await release.ImageAsync();
        await using Stores stores = await Kubelet.StartStoresAsync(manifests);
        using var kubelet = new Kubelet(manifests, image, stores);
        SiloContainer[] old = await Task.WhenAll(
            ips[..replicas].Select((ip, number) => kubelet.StartAsync($"jab-old-{number}", ip))
        );

        // In place of the Service, the client tries every address that a pod has or will have.
        var service = new JabClientOptions { ApiKey = ApiKey };
        Array.ForEach(ips, ip => service.Addresses.Add(new Uri($"http://{ip}:{kubelet.HttpPort}")));
        using var client = JabClient.OverHttp(service);
        await AssertMembersAsync(client, old, manifests);

        // Jobs share the silos equally, so a crowd of endless ones makes a short one last the whole rollout on any machine.
        JobInfo[] crowd = await Task.WhenAll(
            Enumerable.Range(0, Crowd).Select(_ => client.SubmitAsync(Answers.TinyRequest(100_000_000_000), Answers.Tiny))
        );
        RunRequest request = Answers.TinyRequest(30_000_000);
        JobInfo job = await client.SubmitAsync(request, Answers.Tiny);
        Task<JobInfo> watching = client.WatchAsync(job.Id).LastAsync().AsTask();
        await Eventually.TrueAsync(async () => (await client.GetAsync(job.Id)).Progress is { Done: > 0, Estimates: [_, ..] });

        List<SiloContainer> fresh = [];
        foreach (SiloContainer silo in old)
        {
            fresh.Add(await kubelet.StartAsync($"jab-new-{fresh.Count}", ips[replicas + fresh.Count]));
            await kubelet.StopAsync(silo);
            Assert.Equal(JobStatus.Running, (await client.GetAsync(job.Id)).Status);
        }

        await AssertMembersAsync(client, fresh, manifests);
        await AssertGuardedAsync(fresh[0].Url(kubelet.HttpPort, "/metrics"));
        Assert.All(await Task.WhenAll(crowd.Select(other => client.CancelAsync(other.Id))), other =>
            Assert.Equal(JobStatus.Cancelled, other.Status)
        );
        Assert.Equal(JobStatus.Succeeded, (await watching.WaitAsync(Eventually.Limit)).Status);

        var gateway = new IPEndPoint(IPAddress.Parse(fresh[0].Ip), Manifests.Port(manifests.Silo, "gateway"));
        JobResult result = await ResultOverOrleansAsync(gateway, job.Id, deploy);
        Assert.Contains(old, silo => result.Execution!.ShardsBySilo!.ContainsKey(silo.Name));
        Assert.Contains(fresh, silo => result.Execution!.ShardsBySilo!.ContainsKey(silo.Name));
        Answers.AssertExactForTiny(result);
        Assert.Equal(Answers.Bytes(Answers.InProcess(request, Answers.Tiny)), Answers.Bytes(result));

        // The same call with a certificate from another run of the script.
        await using var stranger = new DeployFolder();
        await stranger.InitializeAsync();
        await Assert.ThrowsAnyAsync<OrleansException>(() => ResultOverOrleansAsync(gateway, job.Id, stranger));
        Assert.All(old, silo => Assert.All(silo.Process.Lines, AssertLogLine));
    }

    private static async Task AssertMembersAsync(JabClient client, IReadOnlyList<SiloContainer> expected, Manifests manifests)
    {
        IReadOnlyList<SiloInfo> silos = [];
        await Eventually.TrueAsync(async () =>
            (silos = await client.ListSilosAsync()).Count == expected.Count && silos.All(silo => silo.Status == "active")
        );
        Assert.All(expected.Zip(silos.OrderBy(silo => silo.Name, StringComparer.Ordinal)), pair =>
        {
            (SiloContainer pod, SiloInfo silo) = pair;
            Assert.Equal(pod.Name, silo.Name);
            Assert.Contains($"{pod.Ip}:{Manifests.Port(manifests.Silo, "silo")}", silo.Address, StringComparison.Ordinal);
            Assert.Equal(manifests.Silo.Resources.Limits["cpu"].ToInt32(), silo.Threads);
        });
    }

    private async Task<JobResult> ResultOverOrleansAsync(IPEndPoint gateway, string id, DeployFolder certificates)
    {
        var tls = MutualTls.FromPemFiles(
            certificates.Secret("client.crt"),
            certificates.Secret("client.key"),
            deploy.Secret("ca.crt")
        );
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJabOrleansClient();
        builder.UseOrleansClient(orleans =>
            orleans
                .UseStaticClustering(gateway)
                .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "jab")
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                .UseTls(tls.Certificate, secure =>
                {
                    secure.RemoteCertificateValidation = tls.Trusts;
                    secure.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "jab";
                })
        );
        using IHost host = builder.Build();
        await host.StartAsync().WaitAsync(Eventually.Limit);
        JobResult result = await host.Services.GetRequiredService<IJabClient>().GetResultAsync(id);
        await host.StopAsync();
        return result;
    }

    private async Task AssertGuardedAsync(Uri metrics)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using HttpResponseMessage refusal = await http.GetAsync(new Uri(metrics, "/v1/jobs"));
        Assert.Equal(HttpStatusCode.Unauthorized, refusal.StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", ApiKey);
        Assert.Contains($"# TYPE {QueueMetric} gauge", await http.GetStringAsync(metrics), StringComparison.Ordinal);
    }

    private void AssertLogLine(string line)
    {
        using var entry = JsonDocument.Parse(line);
        Assert.True(entry.RootElement.TryGetProperty("Message", out _));
        Assert.DoesNotContain(ApiKey, line, StringComparison.Ordinal);
        Assert.DoesNotContain(File.ReadAllText(deploy.Secret("postgres-password")), line, StringComparison.Ordinal);
    }
}
