using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// Every silo wakes the unfinished jobs that nobody coordinates, reads the queue's gauges, and applies retention.
/// </summary>
internal sealed class Sweeper(
    IJobStore store,
    ClusterView cluster,
    JobMetrics metrics,
    JobOptions options,
    TimeProvider time,
    ILogger<Sweeper> log
)
{
    private const int SweepsPerCount = 5;
    private const int DeletionsPerSweep = 500;
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private long _sweptAt;

    /// <summary>Whether the store answered lately. A restart of the database is shorter than this.</summary>
    public bool StoreIsReachable => _sweptAt != 0 && time.GetElapsedTime(_sweptAt) < TimeSpan.FromSeconds(10);

    public async Task RunAsync(CancellationToken stop)
    {
        metrics.StartCountersAtZero();
        bool failing = false;
        for (long sweep = 0; !stop.IsCancellationRequested; sweep++)
        {
            try
            {
                await WakeAsync();
                await (sweep % SweepsPerCount == 0 ? TidyAsync() : Task.CompletedTask);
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
        _sweptAt = time.GetTimestamp();
        metrics.QueuedSeconds = unfinished.Sum(job => job.RemainingSeconds);
        foreach (UnfinishedJob job in unfinished.Where(job => cluster.HasLapsed(job.Claim)))
        {
            cluster.Coordinator(job.Id).WakeAsync().Ignore();
        }
    }

    private async Task TidyAsync()
    {
        if (
            options.RetentionDays is double days
            && await store.DeleteOlderThanAsync(TimeSpan.FromDays(days), DeletionsPerSweep) is int deleted and > 0
        )
        {
            log.Expired(deleted);
        }

        metrics.Jobs = await store.CountAsync();
    }
}
