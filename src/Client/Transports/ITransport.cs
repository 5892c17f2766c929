using JabCluster.Contracts;

namespace JabCluster.Client;

/// <summary>One attempt at each call. A refusal is a <see cref="JabClusterException"/>.</summary>
internal interface ITransport
{
    /// <summary>The server, as the subject of a sentence.</summary>
    string Name { get; }

    /// <summary>Whether the exception means that the server was not reached, so that trying again may help.</summary>
    bool IsOutage(Exception problem);

    Task<JobInfo> SubmitAsync(byte[] submission, string idempotencyKey, JobTags tags, CancellationToken cancellation);

    Task<JobInfo> GetAsync(string id, CancellationToken cancellation);

    IJobStream Watch(string id);

    Task<string> ResultAsync(string id, bool detailed, CancellationToken cancellation);

    Task<byte[]> InputAsync(string id, CancellationToken cancellation);

    Task<JobInfo> CancelAsync(string id, CancellationToken cancellation);

    Task DeleteAsync(string id, CancellationToken cancellation);

    Task<JobPage> ListAsync(JobStatus? status, string? before, int limit, CancellationToken cancellation);

    Task<SiloList> SilosAsync(CancellationToken cancellation);
}

internal interface IJobStream : IDisposable
{
    /// <summary>
    /// The job once it is past <paramref name="sequence"/>; a heartbeat is null or an older job. After a fault it reconnects.
    /// </summary>
    Task<JobInfo?> NextAsync(long sequence, CancellationToken cancellation);
}
