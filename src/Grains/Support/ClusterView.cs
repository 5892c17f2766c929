namespace JabCluster.Grains;

/// <summary>The cluster as this silo sees it. Silos go by their address, which is new after every start.</summary>
internal sealed class ClusterView(
    ILocalSiloDetails local,
    IClusterMembershipService membership,
    IGrainFactory grains,
    JobOptions options
)
{
    public string Address { get; } = local.SiloAddress.ToParsableString();

    public string Name => local.Name;

    public string? Gateway => local.GatewayAddress?.Endpoint.ToString();

    public IEnumerable<(string Address, string Name)> ActiveSilos =>
        membership
            .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => (member.SiloAddress.ToParsableString(), member.Name));

    public ICoordinatorGrain Coordinator(string jobId) => grains.GetGrain<ICoordinatorGrain>(jobId);

    public IWorkerGrain Worker(string address) => grains.GetGrain<IWorkerGrain>(address);

    public bool IsDead(string address) =>
        membership.CurrentSnapshot.Members.TryGetValue(SiloAddress.FromParsableString(address), out ClusterMember? member)
        && member.Status == SiloStatus.Dead;

    /// <summary>
    /// Whether a job may be taken over. An owner that membership does not know is left alone while it keeps writing:
    /// after Redis loses its data there can be two clusters for a moment, and they must not take the job from each other in turn.
    /// </summary>
    public bool HasLapsed(Claim claim) =>
        claim.Owner is null
        || (options.HasStoreToItself() ? claim.Owner != Address : IsDead(claim.Owner))
        || claim.Silence.TotalSeconds > options.CheckpointSeconds + 4;
}
