using System.Diagnostics;
using System.Numerics;

namespace JabCluster.Grains;

/// <summary>
/// A job's spans. Each is given its parent outright, since a job outlives the call and the process that started it.
/// </summary>
internal static class JobTraces
{
    public const string SourceName = "JabCluster";

    private static readonly ActivitySource Source = new(SourceName);

    public static Activity? Start(string name, string? traceParent, string? jobId, string silo)
    {
        ActivityContext.TryParse(traceParent, traceState: null, isRemote: true, out ActivityContext parent);
        return Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag("jab.job.id", jobId).SetTag("jab.silo", silo);
    }

    /// <summary>A silo traces the 1st, 2nd, 4th, 8th, … shard that it runs for a job: 20 spans for a million shards.</summary>
    public static bool IsTraced(long ordinal) => BitOperations.IsPow2(ordinal);
}
