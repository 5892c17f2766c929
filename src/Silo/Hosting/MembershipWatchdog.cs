namespace JabCluster.Silo;

/// <summary>
/// If Redis loses its data or goes back to a snapshot, Orleans ignores the table from then on, without any error. So a silo that
/// knows more than the table does starts again.
/// </summary>
internal sealed class MembershipWatchdog(
    IMembershipTable table,
    IClusterMembershipService membership,
    Eviction eviction,
    TimeProvider time
) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500), time);
        int misses = 0;
        while (misses < 2 && await timer.WaitForNextTickAsync(stoppingToken))
        {
            misses = await HasGoneBackAsync(stoppingToken) ? misses + 1 : 0;
        }

        eviction.Report("the membership table in Redis is lost, or older than this silo's view of it");
    }

    /// <summary>
    /// A silo's status only ever moves on, so a table that has caught up in version can still be told from ours.
    /// </summary>
    private static bool IsBehind(MembershipTableData stored, ClusterMember known) =>
        stored.TryGet(known.SiloAddress)?.Item1 is MembershipEntry entry
            ? entry.Status < known.Status
            : known.Status != SiloStatus.Dead;

    private async Task<bool> HasGoneBackAsync(CancellationToken cancellation)
    {
        try
        {
            // The view is taken first, so a sound table is at least as new.
            ClusterMembershipSnapshot view = membership.CurrentSnapshot;
            MembershipTableData stored = await table.ReadAllAsync(cancellation);
            return stored.Version.Version < view.Version.Value || view.Members.Values.Any(known => IsBehind(stored, known));
        }
        catch (Exception problem)
        {
            // The provider throws this when the whole table is gone. While Redis is merely out of reach, the silo works on.
            return problem is Orleans.Clustering.Redis.RedisClusteringException;
        }
    }
}
