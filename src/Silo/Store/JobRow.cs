using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Silo;

/// <summary>A row of <c>jab_jobs</c>; a query fills the columns that it needs.</summary>
internal sealed class JobRow
{
    public const string Unfinished = "status in ('queued', 'running')";

    public const string InfoColumns = """
        id, kind, statistic, status, created_at as CreatedAt, started_at as StartedAt, finished_at as FinishedAt,
        estimated_seconds as EstimatedSeconds, owner_name as OwnerName, progress, error, sequence, caller, description,
        description_checksum as DescriptionChecksum, progress_checksum as ProgressChecksum, error_checksum as ErrorChecksum
        """;

    private static readonly JobError DamagedRecord = new(
        Problem.JobFailed,
        "The job's stored record is damaged. Delete the job and submit it again."
    );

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

    public string? Caller { get; init; }

    public string? Description { get; init; }

    public long? SharedBytes { get; init; }

    public long? ThreadBytes { get; init; }

    public string? RequestChecksum { get; init; }

    public string? DescriptionChecksum { get; init; }

    public string? ProgressChecksum { get; init; }

    public string? ErrorChecksum { get; init; }

    private Claim Claim => new(Owner, TimeSpan.FromMilliseconds(SilentMilliseconds));

    /// <summary>Ends a statement that carries a blob. The job's row is locked only once all the bytes have arrived.</summary>
    public static string Fence(Database database) =>
        $"from jab_jobs where id = @Id and epoch = @epoch and {Unfinished} {database.RowLock}";

    public static string ClaimColumns(string now) => $"owner, {now} - heartbeat_at as SilentMilliseconds";

    public static string AllColumns(string now) =>
        $"{InfoColumns}, {ClaimColumns(now)}, request, data_hash as DataHash, data_bytes as DataBytes, "
        + $"trace_parent as TraceParent, epoch, fruitless_claims as FruitlessClaims, "
        + "shared_bytes as SharedBytes, thread_bytes as ThreadBytes, checksum as RequestChecksum";

    public static string? ToJson<T>(T? value)
        where T : class => value is null ? null : JsonSerializer.Serialize(value, JabJson.Options);

    /// <summary>A status that is none of the five is damage, and must not keep other jobs from being listed.</summary>
    public static JobStatus StatusOf(string text) =>
        OptionNames.TryParse(text, out JobStatus status) && text == OptionNames.Of(status) ? status : JobStatus.Failed;

    public JobInfo ToInfo()
    {
        JobStatus status = StatusOf(Status);
        JobDescription? description = ReadSound<JobDescription>(Description, DescriptionChecksum);
        JobError? error = ReadSound<JobError>(Error, ErrorChecksum);
        return new JobInfo
        {
            Id = Id,
            Kind = Kind,
            Statistic = Statistic,
            Status = status,
            CreatedAt = Moment(CreatedAt),
            StartedAt = StartedAt is long started ? Moment(started) : null,
            FinishedAt = FinishedAt is long finished ? Moment(finished) : null,
            EstimatedSeconds = EstimatedSeconds,
            Coordinator = OwnerName,
            Progress = ReadSound<JobProgress>(Progress, ProgressChecksum),
            Error = status == JobStatus.Failed ? error ?? DamagedRecord : null,
            Sequence = Sequence,
            Owner = Caller,
            Label = description?.Label,
            File = description?.File,
            Columns = description?.Columns,
        };
    }

    public StoredJob ToStored() =>
        new(ToInfo(), Request, DataHash, DataBytes, TraceParent, Epoch, FruitlessClaimsColumn.Count(FruitlessClaims), Claim)
        {
            Memory = SharedBytes is long shared && ThreadBytes is long perThread ? new MemoryNeed(shared, perThread) : null,
            IsDamaged = RequestChecksum is not null && RequestChecksum != Checksum.OfRequest(Id, Request, DataHash, Caller),
        };

    public UnfinishedJob ToUnfinished() => new(Id, Claim, RemainingSeconds);

    private static DateTimeOffset Moment(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(milliseconds, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));

    /// <summary>Null for a damaged value, which the job can do without.</summary>
    private T? ReadSound<T>(string? json, string? checksum)
        where T : class
    {
        try
        {
            bool isSound = checksum is null || checksum == Checksum.OfText(Id, json);
            return json is not null && isSound ? JsonSerializer.Deserialize<T>(json, JabJson.Options) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

/// <summary>The column <c>description</c>.</summary>
internal sealed record JobDescription(string? Label, string? File, string[]? Columns);
