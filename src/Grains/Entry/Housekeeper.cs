using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// The writes that no job asks for: retention, bringing old rows up to date, and learning when a full store has room.
/// </summary>
internal sealed class Housekeeper(
    IJobStore store,
    StoreHealth health,
    JobOptions options,
    TimeProvider time,
    ILogger<Housekeeper> log
)
{
    private const int DeletionsPerTurn = 500;
    private const int TurnsPerRetention = 5;
    private const int TurnsPerTidying = 60;
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private bool _isTidy;

    public async Task RunAsync(CancellationToken stop)
    {
        bool failing = false;
        for (long turn = 0; !stop.IsCancellationRequested; turn++)
        {
            try
            {
                await TakeTurnAsync(turn);
                failing = false;
            }
            catch (Exception problem)
            {
                if (!failing && health.LastingFault is null)
                {
                    log.TidyFailed(problem.Message);
                }

                failing = true;
            }

            await Task.Delay(Period, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task TakeTurnAsync(long turn)
    {
        if (
            turn % TurnsPerRetention == 0
            && options.RetentionDays is double days
            && await store.DeleteOlderThanAsync(TimeSpan.FromDays(days), DeletionsPerTurn) is int deleted and > 0
        )
        {
            log.Expired(deleted);
        }

        if (health.LastingFault is not null)
        {
            await store.ProbeAsync();
            health.ProbeWorked();
        }

        if (!_isTidy || turn % TurnsPerTidying == 0)
        {
            _isTidy = !await store.TidyAsync();
        }
    }
}
