using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// Every silo wakes the unfinished jobs that nobody coordinates, and reads the queue's gauges. It only reads, so it waits for no
/// lock.
/// </summary>
internal sealed class Sweeper(
    IJobStore store,
    ClusterView cluster,
    StandIn standIn,
    JobMetrics metrics,
    StoreHealth health,
    TimeProvider time,
    ILogger<Sweeper> log
)
{
    private const int SweepsPerCount = 5;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    public async Task RunAsync(CancellationToken stop)
    {
        metrics.StartCountersAtZero();
        bool failing = false;
        for (long sweep = 0; !stop.IsCancellationRequested; sweep++)
        {
            try
            {
                await WakeAsync();
                metrics.Jobs = sweep % SweepsPerCount == 0 ? await store.CountAsync() : metrics.Jobs;
                failing = false;
            }
            catch (Exception problem)
            {
                if (!failing)
                {
                    log.SweepFailed(problem.Message);
                }

                failing = true;
            }

            await Task.Delay(Period, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task WakeAsync()
    {
        IReadOnlyList<UnfinishedJob> unfinished = await store.ListUnfinishedAsync();
        health.Answered();
        metrics.QueuedSeconds = unfinished.Sum(job => job.RemainingSeconds);
        standIn.Sweep(unfinished.Where(job => cluster.HasLapsed(job.Claim)).Select(job => job.Id));
    }
}
