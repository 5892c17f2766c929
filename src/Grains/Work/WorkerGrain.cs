using JabCluster.Contracts;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace JabCluster.Grains;

/// <summary>One on every silo, keyed by the silo's address.</summary>
[Alias("jab.worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>
    /// Prompts the silo to ask the job's coordinator for work. Nothing is pushed, and a lost offer is repeated.
    /// </summary>
    [Alias("offer"), ResponseTimeout("00:00:05")]
    Task OfferAsync(string jobId);

    [Alias("describe"), ResponseTimeout("00:00:02")]
    Task<SiloInfo> DescribeAsync();
}

[GrainType("jab.worker"), KeyedSiloPlacement]
internal sealed class WorkerGrain(SiloWorker worker) : Grain, IWorkerGrain
{
    public Task OfferAsync(string jobId)
    {
        worker.Offer(jobId);
        return Task.CompletedTask;
    }

    public Task<SiloInfo> DescribeAsync() => Task.FromResult(worker.Describe());
}

/// <summary>
/// Places a grain on the silo that its key names, or nowhere. Unlike a placement hint, it cannot leak into nested calls.
/// </summary>
[GenerateSerializer, Immutable, Alias("jab.keyed-silo-placement")]
internal sealed class KeyedSiloPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class KeyedSiloPlacementAttribute() : PlacementAttribute(new KeyedSiloPlacement());

internal sealed class KeyedSiloDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString());
        return context.GetCompatibleSilos(target).Contains(silo)
            ? Task.FromResult(silo)
            : throw new SiloUnavailableException($"Silo {silo} is not active.");
    }
}
