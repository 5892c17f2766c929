using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Silo;

/// <summary>
/// The membership table, until the silo gives up on it. Orleans tries for a minute to write each step of its leaving, whatever it
/// is told; once detached, it reads that it is dead already, and stops at once.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer or links holds nothing to dispose.")]
internal sealed class DetachableMembership(
    [FromKeyedServices(DetachableMembership.Provided)] IMembershipTable redis,
    ILocalSiloDetails local
) : IMembershipTable
{
    private const string Provided = "jab.provided-membership";

    private readonly CancellationTokenSource _abandoned = new();

    /// <summary>Puts it in the place of the table that the provider registered.</summary>
    public static void Wrap(IServiceCollection services)
    {
        ServiceDescriptor provided = services.Last(service => service.ServiceType == typeof(IMembershipTable));
        services.Remove(provided);
        services
            .AddKeyedSingleton(Provided, (all, _) => (IMembershipTable)provided.ImplementationFactory!(all))
            .AddSingleton<DetachableMembership>()
            .AddSingleton<IMembershipTable>(all => all.GetRequiredService<DetachableMembership>());
    }

    public void Detach() => _abandoned.Cancel();

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        InitializeMembershipTableAsync(tryInitTableVersion, default);

    public Task DeleteMembershipTableEntries(string clusterId) => DeleteMembershipTableEntriesAsync(clusterId, default);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => CleanupDefunctSiloEntriesAsync(beforeDate, default);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAllAsync(default);

    public Task<MembershipTableData> ReadAll() => ReadAllAsync(default);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => InsertRowAsync(entry, tableVersion, default);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        UpdateRowAsync(entry, etag, tableVersion, default);

    public Task UpdateIAmAlive(MembershipEntry entry) => UpdateIAmAliveAsync(entry, default);

    public Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken cancellationToken) =>
        UnlessDetachedAsync(() => redis.InitializeMembershipTableAsync(tryInitTableVersion, cancellationToken));

    public Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken cancellationToken) =>
        UnlessDetachedAsync(() => redis.DeleteMembershipTableEntriesAsync(clusterId, cancellationToken));

    public Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken cancellationToken) =>
        UnlessDetachedAsync(() => redis.CleanupDefunctSiloEntriesAsync(beforeDate, cancellationToken));

    public Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken cancellationToken) =>
        UnlessDetachedAsync(() => redis.UpdateIAmAliveAsync(entry, cancellationToken));

    public async Task<MembershipTableData> ReadAllAsync(CancellationToken cancellationToken)
    {
        MembershipTableData? table = null;
        bool answered = await UnlessDetachedAsync(async () => table = await redis.ReadAllAsync(cancellationToken));
        return answered ? table! : OwnDeath();
    }

    public Task<bool> InsertRowAsync(MembershipEntry entry, TableVersion tableVersion, CancellationToken cancellationToken) =>
        WriteAsync(() => redis.InsertRowAsync(entry, tableVersion, cancellationToken));

    public Task<bool> UpdateRowAsync(
        MembershipEntry entry,
        string etag,
        TableVersion tableVersion,
        CancellationToken cancellationToken
    ) => WriteAsync(() => redis.UpdateRowAsync(entry, etag, tableVersion, cancellationToken));

    private MembershipTableData OwnDeath() =>
        new(
            Tuple.Create(
                new MembershipEntry
                {
                    SiloAddress = local.SiloAddress,
                    SiloName = local.Name,
                    Status = SiloStatus.Dead,
                },
                ""
            ),
            new TableVersion(int.MaxValue - 1, "")
        );

    private async Task<bool> WriteAsync(Func<Task<bool>> write)
    {
        bool written = false;
        bool answered = await UnlessDetachedAsync(async () => written = await write());
        return written || !answered;
    }

    /// <returns>False if the call was not made, or was given up.</returns>
    private async Task<bool> UnlessDetachedAsync(Func<Task> call)
    {
        if (_abandoned.IsCancellationRequested)
        {
            return false;
        }

        Task made = call();
        made.Ignore();
        try
        {
            await made.WaitAsync(_abandoned.Token);
            return true;
        }
        catch (Exception) when (_abandoned.IsCancellationRequested)
        {
            return false;
        }
    }
}
