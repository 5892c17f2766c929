using JabCluster.Contracts;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>A validated submission.</summary>
internal sealed record NewJob(
    JobInfo Info,
    string Request,
    string? DataHash,
    byte[]? Data,
    string? IdempotencyKey,
    string? TraceParent
)
{
    /// <summary>
    /// Its state before any work. An earlier release cannot read it, and so leaves the job to those that give the whole answer.
    /// </summary>
    public byte[]? FirstCheckpoint { get; init; }

    public MemoryNeed Memory { get; init; }
}

/// <param name="Info">The job as its last checkpoint left it.</param>
/// <param name="Request">Its request as JSON.</param>
/// <param name="DataHash">The key of its data set.</param>
/// <param name="DataBytes">The size of its data set.</param>
/// <param name="TraceParent">The W3C trace context of its submission.</param>
/// <param name="Epoch">Grows when a coordinator claims the job and when the job ends.</param>
/// <param name="FruitlessClaims">Claims since the last checkpoint, but for those given up in good order.</param>
/// <param name="Claim">Who coordinates it.</param>
internal sealed record StoredJob(
    JobInfo Info,
    string Request,
    string? DataHash,
    long DataBytes,
    string? TraceParent,
    long Epoch,
    int FruitlessClaims,
    Claim Claim
)
{
    /// <summary>A job's sequence is its epoch times this, plus the changes in that epoch; so it never steps back.</summary>
    public const long SequencesPerEpoch = 1L << 32;

    /// <summary>Null if a release that made no estimate accepted it.</summary>
    public MemoryNeed? Memory { get; init; }

    /// <summary>Whether the request, the data's key or the owner is not what was stored.</summary>
    public bool IsDamaged { get; init; }

    public string CallerName => Info.Owner ?? Caller.Unnamed.Name;
}

/// <param name="Owner">The address of the coordinator's silo; null if there is none.</param>
/// <param name="Silence">The time since the owner last wrote, by the database's clock.</param>
internal sealed record Claim(string? Owner, TimeSpan Silence);

internal sealed record UnfinishedJob(string Id, Claim Claim, double RemainingSeconds);

/// <summary>One caller's unfinished jobs, and their estimated work left in seconds of one core.</summary>
internal readonly record struct QueueLoad(long Jobs, double Seconds);

/// <param name="Whole">The result's JSON with all its details.</param>
/// <param name="AsRequested">Without indentation, and without the details that the request did not ask for.</param>
internal sealed record ResultText(string Whole, string AsRequested);

/// <param name="State">What <see cref="Statistics.Jobs.JobState.Checkpoint"/> wrote.</param>
/// <param name="Contributions">The work in that state, by silo name.</param>
internal sealed record Checkpoint(byte[] State, IReadOnlyDictionary<string, Contribution> Contributions);

/// <summary>What one silo has done for a job.</summary>
internal readonly record struct Contribution(long Shards, double Seconds, int Threads);
