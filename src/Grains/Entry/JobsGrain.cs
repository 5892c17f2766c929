using JabCluster.Contracts;
using JabCluster.Statistics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace JabCluster.Grains;

/// <summary>The Orleans entry. It runs on whichever silo the client's gateway is, and shares all its checks with HTTP.</summary>
[GrainType("jab.jobs"), StatelessWorker(1), Reentrant]
internal sealed class JobsGrain(JobIntake intake, JobService jobs, ILogger<JobsGrain> log) : Grain, IJobsGrain
{
    public Task CheckSizeAsync(long bytes)
    {
        intake.CheckSize(bytes);
        return Task.CompletedTask;
    }

    public Task<JobInfo> SubmitAsync(byte[] submission, string idempotencyKey, string? traceParent) =>
        ServeAsync(() =>
        {
            intake.CheckSize(submission.Length);
            return intake.SubmitAsync(() => Submission.Unpack(submission), idempotencyKey, traceParent);
        });

    public Task<JobInfo> GetAsync(string id) => ServeAsync(() => jobs.GetAsync(id));

    public Task<JobInfo> NextAsync(string id, long sequence) => ServeAsync(() => jobs.NextAsync(id, sequence));

    public Task<string> ResultAsync(string id, bool detailed) =>
        ServeAsync(() =>
            jobs.ResultJsonAsync(
                id,
                detailed,
                RequestContext.Get(Vocabulary.FitsItselfKey) is null ? Vocabulary.FirstRelease : null
            )
        );

    public Task<byte[]> InputAsync(string id) => ServeAsync(() => jobs.PackedInputAsync(id));

    public Task<JobInfo> CancelAsync(string id) => ServeAsync(() => jobs.CancelAsync(id));

    public Task DeleteAsync(string id) =>
        ServeAsync(async () =>
        {
            await jobs.DeleteAsync(id);
            return true;
        });

    public Task<JobPage> ListAsync(JobStatus? status, string? before, int limit) =>
        ServeAsync(() => jobs.ListAsync(status, before, limit));

    public Task<SiloList> SilosAsync() => ServeAsync(jobs.SilosAsync);

    /// <summary>Leaves Orleans' scheduler, and lets out only the exception type that every client has.</summary>
    private async Task<T> ServeAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await Task.Run(call);
        }
        catch (Exception problem)
        {
            JabClusterException refusal = Refusals.For(problem);
            if (refusal.Problem == Problem.Unexpected)
            {
                log.EntryFailed(problem);
            }

            throw refusal;
        }
    }
}

internal static class Refusals
{
    /// <summary>
    /// What a caller is told of an exception. The store's and the server's own faults are described in the log alone.
    /// </summary>
    public static JabClusterException For(Exception problem) =>
        problem switch
        {
            JabClusterException refusal => refusal,
            JabInputException badInput => new(JobError.Of(badInput)),
            JobStoreException => new(
                Problem.Unavailable,
                "The server cannot use its job store at the moment. Try again shortly."
            ),
            ObjectDisposedException => new(Problem.Unavailable, "The server is stopping. Try again shortly."),
            _ => new(Problem.Unexpected, "The server met a fault of its own; its log has the details."),
        };
}
