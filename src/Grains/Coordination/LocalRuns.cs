using System.Collections.Concurrent;

namespace JabCluster.Grains;

/// <summary>The jobs that this silo coordinates without a grain, for its own worker to find; see <see cref="StandIn"/>.</summary>
internal sealed class LocalRuns
{
    public ConcurrentDictionary<string, JobRun> ById { get; } = [];
}
