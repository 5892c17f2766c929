namespace JabCluster.Grains;

/// <summary>The settings under <c>Jab</c> that govern jobs.</summary>
internal class JobOptions
{
    /// <summary>The default follows a container's CPU limit, as <see cref="Environment.ProcessorCount"/> does.</summary>
    public int Threads { get; set; } = Math.Min(Environment.ProcessorCount, Statistics.Jobs.LocalRunner.MaxThreads);

    public double CheckpointSeconds { get; set; } = 2;

    /// <summary>What one job's checkpoints may write on average; the default is 540 MB an hour.</summary>
    public double CheckpointBytesPerSecond { get; set; } = 150_000;

    /// <summary>How long finished jobs are kept; null keeps them for ever.</summary>
    public double? RetentionDays { get; set; }

    public JobLimits Limits { get; } = new();

    /// <summary>Whether no other silo can be using the store, so that every other claim in it is a dead one's.</summary>
    public virtual bool HasStoreToItself() => false;

    /// <summary>The names of the callers that may submit.</summary>
    public virtual IEnumerable<string> Submitters() => [Caller.Unnamed.Name];
}

internal sealed class JobLimits
{
    public int MaxBodyBytes { get; set; } = 64 << 20;

    public int MaxRows { get; set; } = 5_000_000;

    /// <summary>In seconds of one core, by the plan's model.</summary>
    public double MaxJobSeconds { get; set; } = 1_000_000;

    public int MaxUnfinishedJobs { get; set; } = 1000;

    /// <summary>The estimated memory that open jobs may take together on one silo; see <see cref="MemoryBudget"/>.</summary>
    public long MaxOpenJobBytes { get; set; } = MemoryBytes / 2;

    /// <summary>The estimated memory that one job may need on one thread.</summary>
    public long MaxJobBytes { get; set; } = MemoryBytes / 4 * 3;

    /// <summary>The bodies that are being received may take this much together, or two of the largest if that is more.</summary>
    public long MaxUploadBytes { get; set; } = MemoryBytes / 8;

    /// <summary>The heap's limit, which follows a container's.</summary>
    public static long MemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
