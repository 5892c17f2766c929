using JabCluster.Contracts;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>What the jobs worked on by a silo share.</summary>
internal sealed record WorkerServices(
    IJobStore Store,
    PlanCache Plans,
    ComputePool Pool,
    ClusterView Cluster,
    LocalRuns LocalRuns,
    SideThreads Side,
    ShardRunner Runner,
    JobMetrics Metrics,
    TimeProvider Time,
    ILogger<WorkerGrain> Log
);

/// <summary>The jobs that this silo computes shards for.</summary>
internal sealed class SiloWorker(WorkerServices services) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, (JobPuller Puller, Task Running)> _jobs = [];

    public bool IsDraining { get; private set; }

    public void Offer(string jobId)
    {
        lock (_gate)
        {
            if (_jobs.TryGetValue(jobId, out (JobPuller Puller, Task) job))
            {
                job.Puller.Prompt();
            }
            else if (!IsDraining)
            {
                var puller = new JobPuller(jobId, services);
                _jobs[jobId] = (puller, Background.Run(() => PullAsync(jobId, puller)));
            }
        }
    }

    public SiloInfo Describe() =>
        services.Pool.Describe(
            new SiloInfo
            {
                Name = services.Cluster.Name,
                Address = services.Cluster.Address,
                Gateway = services.Cluster.Gateway,
                Status = IsDraining ? "draining" : "active",
            }
        );

    /// <summary>Takes no more shards, gives back those that wait, and reports those that are running once they finish.</summary>
    public Task DrainAsync()
    {
        lock (_gate)
        {
            IsDraining = true;
            foreach ((JobPuller puller, _) in _jobs.Values)
            {
                puller.Leave();
            }

            return Task.WhenAll(_jobs.Values.Select(job => job.Running));
        }
    }

    public void Dispose() => DrainAsync().Ignore();

    private async Task PullAsync(string jobId, JobPuller puller)
    {
        try
        {
            await puller.RunAsync();
        }
        finally
        {
            lock (_gate)
            {
                _jobs.Remove(jobId);
            }
        }
    }
}
