using JabCluster.Contracts;
using JabCluster.Statistics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace JabCluster.Grains;

/// <summary>The Orleans entry. It runs on whichever silo the client's gateway is, and shares all its checks with HTTP.</summary>
[GrainType("jab.jobs"), StatelessWorker(1), Reentrant]
internal sealed class JobsGrain(IServiceProvider services, ILogger<JobsGrain> log) : Grain, IJobsGrain
{
    // Whoever reaches Orleans' gateway is trusted as a silo is.
    private readonly JobIntake _intake = ActivatorUtilities.CreateInstance<JobIntake>(services, Caller.Unnamed);
    private readonly JobService _jobs = ActivatorUtilities.CreateInstance<JobService>(services, Caller.Unnamed);

    public Task CheckSizeAsync(long bytes)
    {
        _intake.CheckSize(bytes);
        return Task.CompletedTask;
    }

    public Task<JobInfo> SubmitAsync(byte[] submission, string idempotencyKey, string? traceParent) =>
        ServeAsync(() =>
        {
            _intake.CheckSize(submission.Length);
            var tags = new JobTags(RequestContext.Get(JobTags.LabelKey) as string, RequestContext.Get(JobTags.FileKey) as string);
            return _intake.SubmitAsync(
                new PendingJob(submission.Length, tags, () => Submission.Unpack(submission)),
                idempotencyKey,
                traceParent
            );
        });

    public Task<JobInfo> GetAsync(string id) => ServeAsync(() => _jobs.GetAsync(id));

    public Task<JobInfo> NextAsync(string id, long sequence) => ServeAsync(() => _jobs.NextAsync(id, sequence));

    public Task<string> ResultAsync(string id, bool detailed) =>
        ServeAsync(() =>
            _jobs.ResultJsonAsync(
                id,
                detailed,
                RequestContext.Get(Vocabulary.FitsItselfKey) is null ? Vocabulary.FirstRelease : null
            )
        );

    public Task<byte[]> InputAsync(string id) => ServeAsync(() => _jobs.PackedInputAsync(id));

    public Task<JobInfo> CancelAsync(string id) => ServeAsync(() => _jobs.CancelAsync(id));

    public Task DeleteAsync(string id) =>
        ServeAsync(async () =>
        {
            await _jobs.DeleteAsync(id);
            return true;
        });

    public Task<JobPage> ListAsync(JobStatus? status, string? before, int limit) =>
        ServeAsync(() => _jobs.ListAsync(status, before, limit));

    public Task<SiloList> SilosAsync() => ServeAsync(_jobs.SilosAsync);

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
            if (Refusals.IsUnexplained(refusal))
            {
                log.EntryFailed(problem);
            }

            throw refusal;
        }
    }
}

internal static class Refusals
{
    /// <summary>Whether the log is the only place where its cause can be told.</summary>
    public static bool IsUnexplained(JabClusterException refusal) => refusal.Error is { Code: Problem.Unexpected, Reason: null };

    /// <summary>
    /// What a caller is told of an exception. The store's and the server's own faults are described in the log alone.
    /// </summary>
    public static JabClusterException For(Exception problem) =>
        problem switch
        {
            JabClusterException refusal => refusal,
            JabInputException badInput => new(JobError.Of(badInput)),
            JobStoreException failure => StoreHealth.Refusal(failure.Fault),
            OutOfMemoryException => new(Problem.Unavailable, "The server is short of memory at the moment. Try again shortly."),
            ObjectDisposedException => new(Problem.Unavailable, "The server is stopping. Try again shortly."),
            _ => new(Problem.Unexpected, "The server met a fault of its own; its log has the details."),
        };
}
