using System.Text.Json.Serialization;

namespace JabCluster.Contracts;

/// <summary>Where a job stands. The last three are final.</summary>
[JsonConverter(typeof(KebabCaseConverter<JobStatus>))]
public enum JobStatus
{
    /// <summary>Stored, and not yet started.</summary>
    Queued,

    /// <summary>Started; it resumes by itself after any failure.</summary>
    Running,

    /// <summary>Its result is stored.</summary>
    Succeeded,

    /// <summary>It ended with an error.</summary>
    Failed,

    /// <summary>It was cancelled.</summary>
    Cancelled,
}
