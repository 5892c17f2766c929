using System.Text.Json.Serialization;

namespace JabCluster.Contracts;

/// <summary>Why a call was refused or a job gave no result. Over HTTP it is the <c>code</c> of the problem details.</summary>
[JsonConverter(typeof(KebabCaseConverter<Problem>))]
public enum Problem
{
    /// <summary>A fault of the server, or an answer that this release does not know.</summary>
    Unexpected,

    /// <summary>The request cannot be run on the data, or is past the limit on rows or work.</summary>
    InvalidInput,

    /// <summary>The submission is past the limit on size.</summary>
    TooLarge,

    /// <summary>The server, or the API key, has as many unfinished jobs or as much work as it may.</summary>
    QueueFull,

    /// <summary>There is no such job.</summary>
    NotFound,

    /// <summary>The job is still queued or running.</summary>
    NotFinished,

    /// <summary>The job failed, or what was stored of it is damaged.</summary>
    JobFailed,

    /// <summary>The job was cancelled.</summary>
    JobCancelled,

    /// <summary>The API key is missing or wrong.</summary>
    Unauthorized,

    /// <summary>The key's role does not allow the call, or the server does not trust its host name or web page.</summary>
    Forbidden,

    /// <summary>The server or its store cannot be reached; the call may be repeated.</summary>
    Unavailable,
}
