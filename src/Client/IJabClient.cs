using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Client;

/// <summary>
/// Jobs on a JabCluster server, the same over HTTP and Orleans. It is safe to share, and it rides out a server's failures by
/// repeating calls. Bad input throws <see cref="JabInputException"/>, as it does in the process; all else that goes wrong throws
/// <see cref="JabClusterException"/>.
/// </summary>
public interface IJabClient
{
    /// <summary>Submits a job, waits for it and returns its result. Cancelling the call cancels the job.</summary>
    /// <param name="request">What to compute.</param>
    /// <param name="data">The series; null for a job that simulates its own.</param>
    /// <param name="progress">Told of every change.</param>
    /// <param name="cancellation">Cancels the wait and the job.</param>
    Task<JobResult> RunAsync(
        JobRequest request,
        DataSet? data,
        IProgress<JobInfo>? progress = null,
        CancellationToken cancellation = default
    );

    /// <summary>Returns once the job is validated and stored. From then on it runs whatever becomes of this process.</summary>
    /// <param name="request">What to compute.</param>
    /// <param name="data">The series; null for a job that simulates its own.</param>
    /// <param name="idempotencyKey">Submitting again with the same key, even from another process, returns the first job.</param>
    /// <param name="cancellation">Cancels the call; the job may have been stored all the same.</param>
    Task<JobInfo> SubmitAsync(
        JobRequest request,
        DataSet? data,
        string? idempotencyKey = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// A view of this client, on the same connections, whose new jobs record a label and where their data came from.
    /// </summary>
    /// <param name="label">One line of at most 200 characters; see <see cref="JobInfo.Label"/>.</param>
    /// <param name="file">See <see cref="JobInfo.File"/>.</param>
    IJabClient WithLabel(string? label, string? file = null) => this;

    /// <summary>The job as it is now.</summary>
    Task<JobInfo> GetAsync(string id, CancellationToken cancellation = default);

    /// <summary>
    /// The job now and after each change; the last is finished. It resumes after a failure, and a slow reader may miss progress
    /// but not the end.
    /// </summary>
    IAsyncEnumerable<JobInfo> WatchAsync(string id, CancellationToken cancellation = default);

    /// <summary>The result of a job that has succeeded; for any other it throws, with the reason.</summary>
    /// <param name="id">The job.</param>
    /// <param name="detailed">Include pseudo-values and histograms even if the request did not ask for them.</param>
    /// <param name="cancellation">Cancels the call.</param>
    Task<JobResult> GetResultAsync(string id, bool detailed = false, CancellationToken cancellation = default);

    /// <summary>The request and data that the job was given.</summary>
    Task<JobInput> GetInputAsync(string id, CancellationToken cancellation = default);

    /// <summary>Cancels the job and returns it. One that has already ended stays as it is.</summary>
    Task<JobInfo> CancelAsync(string id, CancellationToken cancellation = default);

    /// <summary>Deletes a job that has ended, with its result.</summary>
    Task DeleteAsync(string id, CancellationToken cancellation = default);

    /// <summary>All jobs, or those with one status, newest first. Pages are fetched as they are read.</summary>
    IAsyncEnumerable<JobInfo> ListAsync(JobStatus? status = null, CancellationToken cancellation = default);

    /// <summary>The silos and their load.</summary>
    Task<IReadOnlyList<SiloInfo>> ListSilosAsync(CancellationToken cancellation = default);
}
