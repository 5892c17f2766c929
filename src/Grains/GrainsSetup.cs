using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Serialization;

namespace JabCluster.Grains;

internal static class GrainsSetup
{
    /// <summary>
    /// Adds the grains and what they share on a silo. The host supplies an <see cref="IJobStore"/> and <see cref="JobOptions"/>.
    /// </summary>
    public static IServiceCollection AddJabGrains(this IServiceCollection services)
    {
        services.AddSerializer(serializer =>
            serializer.AddAssembly(typeof(GrainsSetup).Assembly).AddAssembly(typeof(Contracts.JobInfo).Assembly)
        );
        services.AddPlacementDirector<KeyedSiloPlacement, KeyedSiloDirector>();
        services.AddMetrics();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<Statistics.StatisticRegistry>();
        services.TryAddSingleton<ShardRunner>();
        return services
            .AddSingleton<JobMetrics>()
            .AddSingleton<SideThreads>()
            .AddSingleton<ClusterView>()
            .AddSingleton<PlanCache>()
            .AddSingleton<ComputePool>()
            .AddSingleton<SiloWorker>()
            .AddSingleton<WorkerServices>()
            .AddSingleton<CoordinatorServices>()
            .AddSingleton<IntakeMemory>()
            .AddSingleton<QueuePolicy>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<StoreHealth>()
            .AddSingleton<Housekeeper>()
            .AddSingleton<LocalRuns>()
            .AddSingleton<StandIn>()
            .AddSingleton<Sweeper>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, SweepAndDrain>();
    }
}
