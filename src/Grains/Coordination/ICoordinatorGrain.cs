using System.Buffers.Binary;
using System.Security.Cryptography;
using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>One for each job, keyed by its id. Any call starts it, or resumes it from the store.</summary>
[Alias("jab.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    [Alias("wake"), ResponseTimeout("00:00:05")]
    Task WakeAsync();

    /// <summary>Takes a silo's finished shards and leases it more, in one call.</summary>
    [Alias("exchange"), ResponseTimeout("00:00:10")]
    Task<WorkOrder> ExchangeAsync(WorkReport report);

    /// <summary>
    /// The job once it is past <paramref name="sequence"/>, or as it is after <paramref name="patience"/>; null when the store
    /// knows best.
    /// </summary>
    [Alias("next"), ResponseTimeout("00:00:05")]
    Task<JobInfo?> NextAsync(long sequence, TimeSpan patience);

    /// <summary>Tells it that the store has the job as cancelled.</summary>
    [Alias("stop"), ResponseTimeout("00:00:02")]
    Task StopAsync();
}

/// <summary>All that a silo has of a job. It states the whole position, so a lost or repeated call does no harm.</summary>
[GenerateSerializer, Immutable, Alias("jab.work-report")]
internal sealed record WorkReport
{
    [Id(0)]
    public required string Address { get; init; }

    [Id(1)]
    public required string Name { get; init; }

    [Id(2)]
    public required int Threads { get; init; }

    /// <summary>The <see cref="WorkOrder.Round"/> that the shards below belong to, and whose description the silo has.</summary>
    [Id(3)]
    public int Round { get; init; } = WorkOrder.NoRound;

    [Id(4)]
    public ShardOutcome[] Finished { get; init; } = [];

    /// <summary>The shards that are queued or running there.</summary>
    [Id(5)]
    public long[] Holding { get; init; } = [];

    /// <summary>How many shards it would like to hold; 0 when it is leaving the job.</summary>
    [Id(6)]
    public int Capacity { get; init; }

    /// <summary>Whether it has a thread that no job is using.</summary>
    [Id(7)]
    public bool Idle { get; init; }

    /// <summary>The latest format of descriptions that it reads; 0 from a silo of 0.1.</summary>
    [Id(8)]
    public int StateVersion { get; init; }
}

/// <summary>A shard's tally, or else why there is none.</summary>
[GenerateSerializer, Immutable, Alias("jab.shard-outcome")]
internal sealed record ShardOutcome(
    [property: Id(0)] long Shard,
    [property: Id(1)] double Seconds,
    [property: Id(2)] byte[]? Tally,
    [property: Id(3)] JobError? Error = null
);

[GenerateSerializer, Immutable, Alias("jab.work-order")]
internal sealed record WorkOrder
{
    public const int NoRound = -1;

    /// <summary>The coordinator is still starting and has not read the report.</summary>
    public static WorkOrder NotReady { get; } = new();

    public static WorkOrder Over { get; } = new() { IsOver = true };

    /// <summary>The silo should drop the job.</summary>
    [Id(0)]
    public bool IsOver { get; init; }

    /// <summary>The round's key; see <see cref="KeyOf"/>. A coordinator of 0.1 sends its number.</summary>
    [Id(1)]
    public int Round { get; init; } = NoRound;

    /// <summary>Sent with the first shards that a silo is given of a round.</summary>
    [Id(2)]
    public byte[]? Description { get; init; }

    [Id(3)]
    public long[] Granted { get; init; } = [];

    /// <summary>Shards that the silo holds and that are no longer needed.</summary>
    [Id(4)]
    public long[] Revoked { get; init; } = [];

    [Id(5)]
    public string? TraceParent { get; init; }

    /// <summary>The round's number, for logs and traces.</summary>
    [Id(6)]
    public int? RoundNumber { get; init; }

    /// <summary>
    /// After a failover, another release may cut a round of the same number differently. A key depends on the description and is
    /// never a round's number, so no coordinator takes the shards of another cut for its own.
    /// </summary>
    public static int KeyOf(int round, byte[] description)
    {
        const int LeastKey = 1 << 30;
        int hash = BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(description));
        return LeastKey | (unchecked(hash + round) & (LeastKey - 1));
    }
}
