using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>A row of <c>jab_jobs</c>; a query fills the columns that it needs.</summary>
internal sealed class JobRow
{
    public const string InfoColumns = """
        id, kind, statistic, status, created_at as CreatedAt, started_at as StartedAt, finished_at as FinishedAt,
        estimated_seconds as EstimatedSeconds, owner_name as OwnerName, progress, error, sequence
        """;

    public string Id { get; init; } = "";

    public string Kind { get; init; } = "";

    public string? Statistic { get; init; }

    public string Status { get; init; } = "";

    public long CreatedAt { get; init; }

    public long? StartedAt { get; init; }

    public long? FinishedAt { get; init; }

    public double EstimatedSeconds { get; init; }

    public double RemainingSeconds { get; init; }

    public string? Owner { get; init; }

    public string? OwnerName { get; init; }

    public long SilentMilliseconds { get; init; }

    public string? Progress { get; init; }

    public string? Error { get; init; }

    public long Sequence { get; init; }

    public string Request { get; init; } = "";

    public string? DataHash { get; init; }

    public long DataBytes { get; init; }

    public string? TraceParent { get; init; }

    public long Epoch { get; init; }

    public long FruitlessClaims { get; init; }

    private Claim Claim => new(Owner, TimeSpan.FromMilliseconds(SilentMilliseconds));

    public static string ClaimColumns(string now) => $"owner, {now} - heartbeat_at as SilentMilliseconds";

    public static string AllColumns(string now) =>
        $"{InfoColumns}, {ClaimColumns(now)}, request, data_hash as DataHash, data_bytes as DataBytes, "
        + $"trace_parent as TraceParent, epoch, fruitless_claims as FruitlessClaims";

    public static string? ToJson<T>(T? value)
        where T : class => value is null ? null : JsonSerializer.Serialize(value, JabJson.Options);

    public static T? FromJson<T>(string? json)
        where T : class => json is null ? null : JsonSerializer.Deserialize<T>(json, JabJson.Options);

    public JobInfo ToInfo() =>
        new()
        {
            Id = Id,
            Kind = Kind,
            Statistic = Statistic,
            Status = Enum.Parse<JobStatus>(Status, ignoreCase: true),
            CreatedAt = DateTimeOffset.FromUnixTimeMilliseconds(CreatedAt),
            StartedAt = StartedAt is long started ? DateTimeOffset.FromUnixTimeMilliseconds(started) : null,
            FinishedAt = FinishedAt is long finished ? DateTimeOffset.FromUnixTimeMilliseconds(finished) : null,
            EstimatedSeconds = EstimatedSeconds,
            Coordinator = OwnerName,
            Progress = FromJson<JobProgress>(Progress),
            Error = FromJson<JobError>(Error),
            Sequence = Sequence,
        };

    public StoredJob ToStored() =>
        new(ToInfo(), Request, DataHash, DataBytes, TraceParent, Epoch, FruitlessClaimsColumn.Count(FruitlessClaims), Claim);

    public UnfinishedJob ToUnfinished() => new(Id, Claim, RemainingSeconds);
}
