using JabCluster.Contracts;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>Log messages. None holds a request, data or the text of an input error, which can quote them.</summary>
internal static partial class Log
{
    [LoggerMessage(
        1,
        LogLevel.Information,
        "Job {JobId} accepted: {Kind}, {Rows} rows, about {EstimatedSeconds:0.###} s of one core"
    )]
    public static partial void Accepted(this ILogger log, string jobId, string kind, int rows, double estimatedSeconds);

    [LoggerMessage(
        2,
        LogLevel.Information,
        "Job {JobId} is coordinated here in epoch {Epoch}, from round {Round}, shard {Shard}"
    )]
    public static partial void Coordinating(this ILogger log, string jobId, long epoch, int round, long shard);

    [LoggerMessage(3, LogLevel.Information, "Job {JobId} ended: {Status}")]
    public static partial void Ended(this ILogger log, string jobId, JobStatus status);

    [LoggerMessage(4, LogLevel.Information, "Job {JobId} is no longer coordinated here: epoch {Epoch} is over")]
    public static partial void EpochOver(this ILogger log, string jobId, long epoch);

    [LoggerMessage(5, LogLevel.Information, "Job {JobId} was saved and left for the next coordinator")]
    public static partial void HandedOver(this ILogger log, string jobId);

    [LoggerMessage(6, LogLevel.Warning, "Job {JobId} could not use the store and will try again: {Reason}")]
    public static partial void StoreFailed(this ILogger log, string jobId, string reason);

    [LoggerMessage(7, LogLevel.Error, "Job {JobId} could not be coordinated here ({Cause})")]
    public static partial void CoordinatorFailed(this ILogger log, string jobId, string cause, Exception? exception);

    [LoggerMessage(
        8,
        LogLevel.Warning,
        "Job {JobId} cannot be run on this silo and is left to the others ({Cause}). "
            + "Check that all silos have the same release and statistics"
    )]
    public static partial void Declined(this ILogger log, string jobId, string cause, Exception? exception);

    [LoggerMessage(9, LogLevel.Warning, "Job {JobId}: shard {Shard} of round {Round} threw")]
    public static partial void ShardThrew(this ILogger log, string jobId, int round, long shard, Exception exception);

    [LoggerMessage(10, LogLevel.Debug, "Job {JobId}: shard {Shard} of round {Round} took {Seconds} s")]
    public static partial void ShardComputed(this ILogger log, string jobId, int round, long shard, double seconds);

    [LoggerMessage(11, LogLevel.Debug, "Job {JobId}: its coordinator did not answer ({Cause})")]
    public static partial void CoordinatorSilent(this ILogger log, string jobId, string cause);

    [LoggerMessage(12, LogLevel.Warning, "The store cannot be swept for unfinished jobs; trying again: {Reason}")]
    public static partial void SweepFailed(this ILogger log, string reason);

    [LoggerMessage(13, LogLevel.Information, "Retention deleted {Count} finished jobs")]
    public static partial void Expired(this ILogger log, int count);

    [LoggerMessage(14, LogLevel.Information, "Job {JobId} deleted")]
    public static partial void Deleted(this ILogger log, string jobId);

    [LoggerMessage(15, LogLevel.Error, "A call to the Orleans entry failed")]
    public static partial void EntryFailed(this ILogger log, Exception exception);

    [LoggerMessage(16, LogLevel.Error, "{Advice} The database says: {Reason}")]
    public static partial void StoreUnusable(this ILogger log, string advice, string reason);

    [LoggerMessage(17, LogLevel.Information, "The job store takes writes again")]
    public static partial void StoreUsable(this ILogger log);

    [LoggerMessage(18, LogLevel.Error, "Job {JobId}: {Damage} Check the store's disk and memory")]
    public static partial void Damaged(this ILogger log, string jobId, string damage);

    [LoggerMessage(19, LogLevel.Warning, "The store cannot be tidied; trying again: {Reason}")]
    public static partial void TidyFailed(this ILogger log, string reason);

    [LoggerMessage(20, LogLevel.Warning, "Job {JobId} cannot be opened on this silo now and will be tried again ({Cause})")]
    public static partial void Postponed(this ILogger log, string jobId, string cause);

    [LoggerMessage(
        21,
        LogLevel.Warning,
        "Job {JobId}: its coordinator cannot be reached, so this silo offers to run it alone meanwhile"
    )]
    public static partial void StandingIn(this ILogger log, string jobId);
}
