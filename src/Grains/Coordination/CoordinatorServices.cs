using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>What the coordinators on a silo share.</summary>
internal sealed record CoordinatorServices(
    IJobStore Store,
    PlanCache Plans,
    ClusterView Cluster,
    SiloWorker Worker,
    SideThreads Side,
    JobMetrics Metrics,
    JobOptions Options,
    TimeProvider Time,
    IHostApplicationLifetime Lifetime,
    ILogger<CoordinatorGrain> Log
)
{
    /// <summary>Repeats a call to the store until it works, however long the outage.</summary>
    public async Task<T> PersistAsync<T>(string jobId, Func<Task<T>> call, Func<bool> giveUp)
    {
        while (true)
        {
            try
            {
                return await call();
            }
            catch (JobStoreException problem) when (!giveUp())
            {
                Log.StoreFailed(jobId, problem.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), Time);
            }
        }
    }
}
