using System.Diagnostics;
using System.Text;
using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// The one way in for jobs, whatever the transport: it checks the limits, validates, stores, and only then acknowledges.
/// </summary>
internal sealed class JobIntake(
    IJobStore store,
    ClusterView cluster,
    SideThreads side,
    StatisticRegistry statistics,
    JobOptions options,
    ILogger<JobIntake> log
)
{
    public const int MaxRequestBytes = 1 << 20;

    public JobLimits Limits => options.Limits;

    public static JabClusterException RequestTooLarge() =>
        new(Problem.TooLarge, $"The request's options are over the limit of {MaxRequestBytes:N0} bytes.");

    public void CheckSize(long bytes)
    {
        if (bytes > Limits.MaxBodyBytes)
        {
            throw new JabClusterException(
                Problem.TooLarge,
                $"The submission is over this server's limit of {Limits.MaxBodyBytes:N0} bytes. "
                    + $"Send fewer rows or columns, or raise Jab:Limits:MaxBodyBytes."
            );
        }
    }

    public void CheckRows(int rows)
    {
        if (rows > Limits.MaxRows)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The data set is over this server's limit of {Limits.MaxRows:N0} rows. Send fewer, or raise Jab:Limits:MaxRows."
            );
        }
    }

    /// <param name="read">Parses the submission; it is called off the thread pool.</param>
    /// <param name="idempotencyKey">Makes a repeated submission return the first one's job.</param>
    /// <param name="traceParent">The caller's W3C trace context; by default the current one.</param>
    /// <exception cref="JabInputException">The job cannot be run, or is past the limit on rows or work.</exception>
    /// <exception cref="JabClusterException">It is too large, or the queue is full.</exception>
    public async Task<JobInfo> SubmitAsync(Func<JobInput> read, string? idempotencyKey = null, string? traceParent = null)
    {
        using Activity? span = JobTraces.Start("jab.accept", traceParent ?? Activity.Current?.Id, jobId: null, cluster.Name);
        Submission.CheckKey(idempotencyKey);
        (JobInput input, NewJob job) = await side.RunAsync(() => Describe(read(), idempotencyKey, span?.Id));
        StoredJob stored = (idempotencyKey is null ? null : await store.FindByKeyAsync(idempotencyKey))
            ?? await AddAsync(input, job);
        bool isSameRequest = stored.Request == job.Request || RequestMeaning.AreSame(stored.Request, job.Request);
        if (!isSameRequest || stored.DataHash != job.DataHash)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"This idempotency key belongs to job {stored.Info.Id}, which has another request or other data. "
                    + $"Use a new key for a new job."
            );
        }

        span?.SetTag("jab.job.id", stored.Info.Id);
        if (stored.Info.Id == job.Info.Id)
        {
            log.Accepted(stored.Info.Id, stored.Info.Kind, input.Data?.Rows ?? 0, stored.Info.EstimatedSeconds);

            // If this call is lost, the next sweep makes it again.
            cluster.Coordinator(stored.Info.Id).WakeAsync().Ignore();
        }

        return stored.Info;
    }

    private (JobInput, NewJob) Describe(JobInput input, string? idempotencyKey, string? traceParent)
    {
        string request = Submission.WriteRequest(input.Request);
        if (Encoding.UTF8.GetByteCount(request) > MaxRequestBytes)
        {
            throw RequestTooLarge();
        }

        CheckRows(input.Data?.Rows ?? 0);
        CheckSize(input.Data is null ? 0 : DataSetFormat.ValueBytes(input.Data));
        byte[]? data = input.Data is null ? null : DataSetFormat.Write(input.Data);
        var info = new JobInfo
        {
            Id = JobIds.Next(),
            Kind = JsonElement.Parse(request).GetProperty("kind").GetString()!,
            Statistic = (input.Request as AnalysisRequest)?.Statistic,
        };
        return (
            input,
            new NewJob(info, request, data is null ? null : DataSetFormat.Hash(data), data, idempotencyKey, traceParent)
        );
    }

    private async Task<StoredJob> AddAsync(JobInput input, NewJob job)
    {
        JobPlan plan = await side.RunAsync(() => JobPlan.Create(input.Request, input.Data, statistics));
        double seconds = plan.EstimatedSeconds;
        if (!(seconds <= Limits.MaxJobSeconds))
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The job may take about {seconds:G3} seconds of one core, over this server's limit of "
                    + $"{Limits.MaxJobSeconds:0.###}. Ask for fewer replicates or runs, or raise Jab:Limits:MaxJobSeconds."
            );
        }

        NewJob planned = job with { Info = job.Info with { EstimatedSeconds = seconds }, FirstCheckpoint = JobState.Unstarted() };
        return await store.AddAsync(planned, Limits.MaxUnfinishedJobs)
            ?? throw new JabClusterException(
                Problem.QueueFull,
                $"The server already holds its limit of {Limits.MaxUnfinishedJobs:N0} unfinished jobs. "
                    + $"Try again when some have ended, or raise Jab:Limits:MaxUnfinishedJobs."
            );
    }
}
