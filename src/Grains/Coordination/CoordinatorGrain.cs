using JabCluster.Contracts;
using Orleans.Concurrency;
using Orleans.Placement;

namespace JabCluster.Grains;

/// <summary>Gives a <see cref="JobRun"/> an address. Every call is short; the run itself is off Orleans' scheduler.</summary>
[GrainType("jab.coordinator"), Reentrant, RandomPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class CoordinatorGrain(CoordinatorServices services) : Grain, ICoordinatorGrain
{
    private JobRun? _run;

    public Task WakeAsync()
    {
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
            // The next call finds a new activation, perhaps on a silo that can do better.
            DeactivateOnIdle();
        }

        return _run;
    }
}
