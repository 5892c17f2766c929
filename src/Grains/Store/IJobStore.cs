using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// All that must outlive a silo. A coordinator writes under the epoch that <see cref="ClaimAsync"/> gave it, and a write under
/// any other epoch changes nothing. Every method throws <see cref="JobStoreException"/> when the database fails.
/// </summary>
internal interface IJobStore
{
    /// <summary>Stores a job with its data, unless its idempotency key is taken.</summary>
    /// <param name="job">The job.</param>
    /// <param name="admit">Sees what <see cref="LoadsAsync"/> gives, while nobody else can add, and throws to refuse.</param>
    /// <returns>The new job, or the one that has the key.</returns>
    Task<StoredJob> AddAsync(NewJob job, Action<IReadOnlyDictionary<string, QueueLoad>> admit);

    /// <summary>Stores a data set, or replaces it if the stored one differs.</summary>
    Task PutDataAsync(string hash, byte[] data);

    /// <summary>The unfinished jobs, by their caller's name.</summary>
    Task<IReadOnlyDictionary<string, QueueLoad>> LoadsAsync();

    Task<StoredJob?> FindAsync(string id);

    Task<StoredJob?> FindByKeyAsync(string idempotencyKey);

    /// <summary>Newest first, from just before the job <paramref name="before"/>.</summary>
    Task<IReadOnlyList<JobInfo>> ListAsync(JobStatus? status, string? before, int limit, string? owner = null);

    Task<IReadOnlyList<UnfinishedJob>> ListUnfinishedAsync();

    Task<IReadOnlyDictionary<JobStatus, long>> CountAsync();

    /// <exception cref="DamagedRecordException">It is not what was stored.</exception>
    Task<byte[]?> ReadDataAsync(string hash);

    /// <inheritdoc cref="ReadDataAsync"/>
    Task<Checkpoint?> ReadCheckpointAsync(string id);

    /// <inheritdoc cref="ReadDataAsync"/>
    Task<string?> ReadResultAsync(string id);

    /// <summary>Takes an unfinished job over, if it is still at <paramref name="epoch"/>.</summary>
    /// <returns>The job at its new epoch; null if someone else came first.</returns>
    Task<StoredJob?> ClaimAsync(string id, long epoch, string owner, string ownerName);

    /// <summary>Renews the claim, if the epoch is not over.</summary>
    Task RenewAsync(string id, long epoch);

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
    Task<bool> FinishAsync(JobInfo job, long epoch, ResultText? result);

    /// <summary>Cancels the job if it is unfinished, which ends its epoch.</summary>
    /// <returns>False if there is no such unfinished job.</returns>
    Task<bool> CancelAsync(string id);

    /// <summary>Deletes a finished job, and its data unless another job has the same.</summary>
    /// <returns>False if there is no such finished job.</returns>
    Task<bool> DeleteAsync(string id);

    /// <summary>Deletes up to <paramref name="limit"/> jobs that finished at least <paramref name="age"/> ago.</summary>
    Task<int> DeleteOlderThanAsync(TimeSpan age, int limit);

    /// <summary>Brings a batch of an earlier release's rows up to date, and drops data sets that no job came to use.</summary>
    /// <returns>Whether there may be more to do.</returns>
    Task<bool> TidyAsync();

    /// <summary>Writes as much as a small job does and takes it back, to learn whether the store has room.</summary>
    Task ProbeAsync();
}
