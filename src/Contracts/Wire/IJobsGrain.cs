namespace JabCluster.Contracts;

/// <summary>
/// The Orleans entry, with key 0. Every refusal is a <see cref="JabClusterException"/>, and every call may be repeated.
/// </summary>
[Alias("jab.jobs")]
internal interface IJobsGrain : IGrainWithIntegerKey
{
    /// <summary>Orleans drops the connection on an oversized message, so a client asks before it sends a large one.</summary>
    [Alias("check-size")]
    Task CheckSizeAsync(long bytes);

    /// <param name="submission">What <see cref="Submission.Pack"/> wrote.</param>
    /// <param name="idempotencyKey">Makes a repeated call return the first one's job.</param>
    /// <param name="traceParent">The caller's W3C trace context.</param>
    [Alias("submit"), ResponseTimeout("00:10:00")]
    Task<JobInfo> SubmitAsync([Immutable] byte[] submission, string idempotencyKey, string? traceParent);

    [Alias("get")]
    Task<JobInfo> GetAsync(string id);

    /// <summary>
    /// Returns once the job is past <paramref name="sequence"/> or finished, or else after a few seconds as a heartbeat.
    /// </summary>
    [Alias("next")]
    Task<JobInfo> NextAsync(string id, long sequence);

    /// <summary>The result as JSON.</summary>
    [Alias("result")]
    Task<string> ResultAsync(string id, bool detailed);

    /// <summary>The request and data as <see cref="Submission.Pack"/> writes them.</summary>
    [Alias("input")]
    Task<byte[]> InputAsync(string id);

    [Alias("cancel")]
    Task<JobInfo> CancelAsync(string id);

    [Alias("delete")]
    Task DeleteAsync(string id);

    [Alias("list")]
    Task<JobPage> ListAsync(JobStatus? status, string? before, int limit);

    [Alias("silos")]
    Task<SiloList> SilosAsync();
}

/// <summary>Jobs, newest first.</summary>
/// <param name="Jobs">This page's jobs.</param>
/// <param name="Next">The <c>before</c> that gives the next page; null on the last.</param>
[GenerateSerializer, Immutable, Alias("jab.job-page")]
internal sealed record JobPage([property: Id(0)] JobInfo[] Jobs, [property: Id(1)] string? Next);

[GenerateSerializer, Immutable, Alias("jab.silo-list")]
internal sealed record SiloList([property: Id(0)] SiloInfo[] Silos);
