namespace JabCluster.Silo;

/// <summary>
/// Notes that this silo is no longer a member of the cluster. Orleans would end the process; the server starts a new silo in it
/// instead.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    private readonly TaskCompletionSource<string> _reason = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<string> Reason => _reason.Task;

    public void Report(string reason) => _reason.TrySetResult(reason);

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        Report(context ?? exception?.Message ?? "Orleans met a fatal error");
}

/// <summary>
/// If Redis loses its data, old and new silos form two clusters without any error. So a silo that is missing from the table
/// starts again.
/// </summary>
internal sealed class MembershipWatchdog(IMembershipTable table, ILocalSiloDetails local, Eviction eviction, TimeProvider time)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        int misses = 0;
        while (misses < 2 && await timer.WaitForNextTickAsync(stoppingToken))
        {
            misses = await IsMissingAsync(stoppingToken) ? misses + 1 : 0;
        }

        eviction.Report("its row is missing from the membership table in Redis");
    }

    private async Task<bool> IsMissingAsync(CancellationToken cancellation)
    {
        try
        {
            return (await table.ReadRowAsync(local.SiloAddress, cancellation)).Members.Count == 0;
        }
        catch (Exception problem)
        {
            // The provider throws this when the whole table is gone. While Redis is merely out of reach, the silo works on.
            return problem is Orleans.Clustering.Redis.RedisClusteringException;
        }
    }
}
