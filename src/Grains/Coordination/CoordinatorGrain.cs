using JabCluster.Contracts;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace JabCluster.Grains;

/// <summary>Gives a <see cref="JobRun"/> an address. Every call is short; the run itself is off Orleans' scheduler.</summary>
[GrainType("jab.coordinator"), Reentrant, RandomPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class CoordinatorGrain(CoordinatorServices services) : Grain, ICoordinatorGrain
{
    private JobRun? _run;

    public Task WakeAsync()
    {
        // Only the store says whether a job has ended, and it may have gone back since, as after a database's failover.
        _run = _run is { SawJobEnd: true } ? null : _run;
        Run();
        return Task.CompletedTask;
    }

    public Task<WorkOrder> ExchangeAsync(WorkReport report) => Task.FromResult(Run().Exchange(report));

    public Task<JobInfo?> NextAsync(long sequence, TimeSpan patience) => Run().Feed.NextAsync(sequence, patience);

    public Task StopAsync()
    {
        _run?.Abandon();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _run?.HandOverAsync(cancellationToken) ?? Task.CompletedTask;

    private JobRun Run()
    {
        _run ??= JobRun.Start(this.GetPrimaryKeyString(), services);
        if (_run.LeftUnfinished)
        {
            EndActivation(_run.Faulted);
        }

        return _run;
    }

    /// <summary>Ends this activation, so that the next call starts a new turn.</summary>
    private void EndActivation(bool elsewhere)
    {
        string[] others = elsewhere
            ? [.. services.Cluster.ActiveSilos.Select(silo => silo.Address).Except([services.Cluster.Address])]
            : [];
        if (others.Length == 0)
        {
            DeactivateOnIdle();
            return;
        }

        // Callers remember this silo and would activate the grain here again, so it has to be moved. The hint must not outlive
        // the request.
        RequestContext.Set(
            IPlacementDirector.PlacementHintKey,
            SiloAddress.FromParsableString(others[Random.Shared.Next(others.Length)])
        );
        MigrateOnIdle();
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
    }
}
