using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// All that must outlive a silo. A coordinator writes under the epoch that <see cref="ClaimAsync"/> gave it, and a write under
/// any other epoch changes nothing. Every method throws <see cref="JobStoreException"/> when the database fails.
/// </summary>
internal interface IJobStore
{
    /// <summary>Stores a job with its data, unless its idempotency key is taken.</summary>
    /// <returns>
    /// The new job, or the one that has the key; null if there are <paramref name="maxUnfinished"/> unfinished jobs.
    /// </returns>
    Task<StoredJob?> AddAsync(NewJob job, int maxUnfinished);

    Task<StoredJob?> FindAsync(string id);

    Task<StoredJob?> FindByKeyAsync(string idempotencyKey);

    /// <summary>Newest first, from just before the job <paramref name="before"/>.</summary>
    Task<IReadOnlyList<JobInfo>> ListAsync(JobStatus? status, string? before, int limit);

    Task<IReadOnlyList<UnfinishedJob>> ListUnfinishedAsync();

    Task<IReadOnlyDictionary<JobStatus, long>> CountAsync();

    Task<byte[]?> ReadDataAsync(string hash);

    Task<Checkpoint?> ReadCheckpointAsync(string id);

    Task<string?> ReadResultAsync(string id);

    /// <summary>Takes an unfinished job over, if it is still at <paramref name="epoch"/>.</summary>
    /// <returns>The job at its new epoch; null if someone else came first.</returns>
    Task<StoredJob?> ClaimAsync(string id, long epoch, string owner, string ownerName);

    /// <summary>Renews the claim, and saves progress and any checkpoint.</summary>
    /// <returns>False if the epoch is over.</returns>
    Task<bool> SaveAsync(JobInfo job, long epoch, double remainingSeconds, Checkpoint? checkpoint);

    /// <summary>
    /// Gives the claim up, so that another silo need not wait for it to lapse. A blameless turn clears the count of fruitless
    /// ones.
    /// </summary>
    Task ReleaseAsync(string id, long epoch, bool blameless);

    /// <summary>Stores the final status, progress, error and result, and drops the checkpoint.</summary>
    /// <returns>False if the epoch is over.</returns>
    Task<bool> FinishAsync(JobInfo job, long epoch, string? result);

    /// <summary>Cancels the job if it is unfinished, which ends its epoch.</summary>
    /// <returns>False if there is no such unfinished job.</returns>
    Task<bool> CancelAsync(string id);

    /// <summary>Deletes a finished job, and its data unless another job has the same.</summary>
    /// <returns>False if there is no such finished job.</returns>
    Task<bool> DeleteAsync(string id);

    /// <summary>Deletes up to <paramref name="limit"/> jobs that finished at least <paramref name="age"/> ago.</summary>
    Task<int> DeleteOlderThanAsync(TimeSpan age, int limit);
}

/// <summary>The database failed or cannot be reached; the call may be repeated.</summary>
internal sealed class JobStoreException(string message, Exception innerException) : Exception(message, innerException);
