using System.Text.Json.Serialization;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>A job at one moment.</summary>
[GenerateSerializer, Immutable, Alias("jab.job-info")]
public sealed record JobInfo
{
    /// <summary>The id that the server gave it.</summary>
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>The request's kind, such as <c>run</c>.</summary>
    [Id(1)]
    public required string Kind { get; init; }

    /// <summary>The request's statistic, where it has one.</summary>
    [Id(2)]
    public string? Statistic { get; init; }

    /// <summary>Where it stands.</summary>
    [Id(3)]
    public JobStatus Status { get; init; }

    /// <summary>When it was stored.</summary>
    [Id(4)]
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it first started.</summary>
    [Id(5)]
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When it reached a final status.</summary>
    [Id(6)]
    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>A model of its work in seconds of one core.</summary>
    [Id(7)]
    public double EstimatedSeconds { get; init; }

    /// <summary>The silo that coordinates it, or last did.</summary>
    [Id(8)]
    public string? Coordinator { get; init; }

    /// <summary>How far it has come, with the running estimates. After a failover it steps back to the last checkpoint.</summary>
    [Id(9)]
    public JobProgress? Progress { get; init; }

    /// <summary>Why it failed.</summary>
    [Id(10)]
    public JobError? Error { get; init; }

    /// <summary>Grows with every change, across failovers too; a stream resumes from it.</summary>
    [Id(11)]
    public long Sequence { get; init; }

    /// <summary>The name of the API key that submitted it; null if the key has no name.</summary>
    [Id(12), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Owner { get; init; }

    /// <summary>What its submitter called it.</summary>
    [Id(13), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Label { get; init; }

    /// <summary>The name of the file that its data or campaign came from.</summary>
    [Id(14), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? File { get; init; }

    /// <summary>The names of its data's first 64 columns, each cut to 200 characters.</summary>
    [Id(15), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Whether the status is final.</summary>
    [JsonIgnore]
    public bool IsFinished => Status is not (JobStatus.Queued or JobStatus.Running);
}
