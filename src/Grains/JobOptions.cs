namespace JabCluster.Grains;

/// <summary>The settings under <c>Jab</c> that govern jobs.</summary>
internal class JobOptions
{
    /// <summary>The default follows a container's CPU limit, as <see cref="Environment.ProcessorCount"/> does.</summary>
    public int Threads { get; set; } = Math.Min(Environment.ProcessorCount, Statistics.Jobs.LocalRunner.MaxThreads);

    public double CheckpointSeconds { get; set; } = 2;

    /// <summary>How long finished jobs are kept; null keeps them for ever.</summary>
    public double? RetentionDays { get; set; }

    public JobLimits Limits { get; } = new();

    /// <summary>Whether no other silo can be using the store, so that every other claim in it is a dead one's.</summary>
    public virtual bool HasStoreToItself() => false;
}

internal sealed class JobLimits
{
    public int MaxBodyBytes { get; set; } = 64 << 20;

    public int MaxRows { get; set; } = 5_000_000;

    /// <summary>In seconds of one core, by the plan's model.</summary>
    public double MaxJobSeconds { get; set; } = 1_000_000;

    public int MaxUnfinishedJobs { get; set; } = 1000;

    /// <summary>The memory that the data and tables of open jobs may take on one silo.</summary>
    public long MaxOpenJobBytes { get; set; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
}
