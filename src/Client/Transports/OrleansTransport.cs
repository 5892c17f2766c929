using System.Diagnostics;
using JabCluster.Contracts;

namespace JabCluster.Client;

internal sealed class OrleansTransport(IGrainFactory cluster) : ITransport
{
    private const int SurelyFitsBytes = 1 << 20;

    public string Name => "The Orleans cluster";

    private IJobsGrain Jobs => cluster.GetGrain<IJobsGrain>(0);

    public bool IsOutage(Exception problem) =>
        problem is OrleansException or TimeoutException or IOException or System.Net.Sockets.SocketException;

    public async Task<JobInfo> SubmitAsync(byte[] submission, string idempotencyKey, JobTags tags, CancellationToken cancellation)
    {
        if (submission.Length > SurelyFitsBytes)
        {
            await Jobs.CheckSizeAsync(submission.Length).WaitAsync(cancellation).ConfigureAwait(false);
        }

        OrleansMessageLimit.Check(cluster, submission.Length);
        RequestContext.Set(JobTags.LabelKey, tags.Label ?? "");
        RequestContext.Set(JobTags.FileKey, tags.File ?? "");
        return await Until(Jobs.SubmitAsync(submission, idempotencyKey, Activity.Current?.Id), cancellation)
            .ConfigureAwait(false);
    }

    public Task<JobInfo> GetAsync(string id, CancellationToken cancellation) => Until(Jobs.GetAsync(id), cancellation);

    public IJobStream Watch(string id) => new Stream(this, id);

    public async Task<string> ResultAsync(string id, bool detailed, CancellationToken cancellation)
    {
        // Set in an async method, it does not outlive the call.
        RequestContext.Set(Vocabulary.FitsItselfKey, true);
        return await Until(Jobs.ResultAsync(id, detailed), cancellation).ConfigureAwait(false);
    }

    public Task<byte[]> InputAsync(string id, CancellationToken cancellation) => Until(Jobs.InputAsync(id), cancellation);

    public Task<JobInfo> CancelAsync(string id, CancellationToken cancellation) => Until(Jobs.CancelAsync(id), cancellation);

    public Task DeleteAsync(string id, CancellationToken cancellation) => Jobs.DeleteAsync(id).WaitAsync(cancellation);

    public Task<JobPage> ListAsync(JobStatus? status, string? before, int limit, CancellationToken cancellation) =>
        Until(Jobs.ListAsync(status, before, limit), cancellation);

    public Task<SiloList> SilosAsync(CancellationToken cancellation) => Until(Jobs.SilosAsync(), cancellation);

    /// <summary>
    /// Stops waiting without the silo's help, which may be dead. Every call is short, so none needs cancelling there.
    /// </summary>
    private static Task<T> Until<T>(Task<T> call, CancellationToken cancellation)
    {
        call.Ignore();
        return call.WaitAsync(cancellation);
    }

    /// <summary>
    /// A series of long polls: unlike an Orleans enumerator it has no state on a silo, so it outlives the silo and a long pause.
    /// </summary>
    private sealed class Stream(OrleansTransport transport, string id) : IJobStream
    {
        public async Task<JobInfo?> NextAsync(long sequence, CancellationToken cancellation) =>
            await Until(transport.Jobs.NextAsync(id, sequence), cancellation).ConfigureAwait(false);

        public void Dispose() { }
    }
}
