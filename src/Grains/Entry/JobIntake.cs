using System.Diagnostics;
using System.Text;
using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// The one way in for jobs, whatever the transport: it checks the limits, validates, stores, and only then acknowledges.
/// </summary>
internal sealed class JobIntake(
    Caller caller,
    IJobStore store,
    ClusterView cluster,
    SideThreads side,
    IntakeMemory memory,
    QueuePolicy queue,
    StatisticRegistry statistics,
    JobOptions options,
    ILogger<JobIntake> log
)
{
    public const int MaxRequestBytes = 1 << 20;

    // The numbers as they are read, the data set, and its stored form.
    private const int ParsedBytesPerByte = 4;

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

    /// <param name="pending">The submission.</param>
    /// <param name="idempotencyKey">Makes a repeated submission return the first one's job.</param>
    /// <param name="traceParent">The caller's W3C trace context; by default the current one.</param>
    /// <exception cref="JabInputException">The job cannot be run, or is past the limit on rows, work or memory.</exception>
    /// <exception cref="JabClusterException">It is too large, or the queue or the quota is full.</exception>
    public async Task<JobInfo> SubmitAsync(PendingJob pending, string? idempotencyKey = null, string? traceParent = null)
    {
        using Activity? span = JobTraces.Start("jab.accept", traceParent ?? Activity.Current?.Id, jobId: null, cluster.Name);
        Submission.CheckKey(idempotencyKey);
        string? key = caller.Qualify(idempotencyKey);
        (JobInput input, NewJob job) = await ParseAsync(pending.Bytes, () => Describe(pending, key, span?.Id));
        StoredJob? earlier = key is null ? null : await store.FindByKeyAsync(key);
        StoredJob stored = earlier ?? await AddAsync(input, job);
        if (stored.IsDamaged)
        {
            throw new JabClusterException(
                Problem.JobFailed,
                $"This idempotency key belongs to job {stored.Info.Id}. {DamagedRecordException.OfRequest().Message}"
            );
        }

        bool isSameRequest = stored.Request == job.Request || RequestMeaning.AreSame(stored.Request, job.Request);
        if (!isSameRequest || stored.DataHash != job.DataHash)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"This idempotency key belongs to job {stored.Info.Id}, which has another request or other data. "
                    + $"Use a new key for a new job."
            );
        }

        if (earlier is not null && job.Data is not null)
        {
            // Sending data again mends a damaged copy, whatever else the call does.
            await store.PutDataAsync(job.DataHash!, job.Data);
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

    /// <summary>Runs what reads a body of this size, off the thread pool and within the memory.</summary>
    public Task<T> ParseAsync<T>(long bytes, Func<T> read) => memory.RunAsync(caller, bytes * ParsedBytesPerByte, read);

    private static string Megabytes(long bytes) => $"{Math.Ceiling(bytes / 1e6):N0} MB";

    private (JobInput, NewJob) Describe(PendingJob pending, string? idempotencyKey, string? traceParent)
    {
        JobTags tags = pending.Tags.Checked();
        JobInput input = pending.Read();
        OwnCodeUse.RequireRecorded(input.Request, statistics);
        input = input with { Request = input.Request with { Code = OwnCodeUse.Fingerprints(input.Request, statistics) } };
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
            Owner = caller.Name == Caller.Unnamed.Name ? null : caller.Name,
            Label = tags.Label,
            File = tags.File,
            Columns = input.Data?.Columns.Take(DataSet.MaxColumns).Select(column => JobTags.Shorten(column.Name)).ToArray(),
        };
        return (
            input,
            new NewJob(info, request, data is null ? null : DataSetFormat.Hash(data), data, idempotencyKey, traceParent)
        );
    }

    private async Task<StoredJob> AddAsync(JobInput input, NewJob job)
    {
        // Whatever can be refused without planning the job is refused first.
        queue.Admit(caller, seconds: 0, await store.LoadsAsync());
        MemoryNeed need = await side.Of(caller.Name).RunAsync(() => CheckMemory(input));
        long planning = MemoryNeed.OfPlanning(input.Request, input.Data?.Rows ?? 0, input.Data?.Columns.Count ?? 0, statistics);
        double seconds = await memory.RunAsync(caller, planning, () =>
            JobPlan.Create(input.Request, input.Data, statistics).EstimatedSeconds
        );
        CheckWork(seconds);
        NewJob planned = job with
        {
            Info = job.Info with { EstimatedSeconds = seconds },
            FirstCheckpoint = JobState.Unstarted(),
            Memory = need,
        };
        return await store.AddAsync(planned, loads => queue.Admit(caller, seconds, loads));
    }

    private MemoryNeed CheckMemory(JobInput input)
    {
        var need = MemoryNeed.Of(input.Request, input.Data?.Rows ?? 0, input.Data?.Columns.Count ?? 0, statistics);
        long bytes = need.Total(threads: 1);
        return bytes <= Limits.MaxJobBytes
            ? need
            : throw new JabInputException(
                InputFault.OverLimit,
                $"The job needs about {Megabytes(bytes)} of memory, over this server's limit of {Megabytes(Limits.MaxJobBytes)}. "
                    + $"Use fewer rows or a simpler statistic, or give the server more memory (Jab:Limits:MaxJobBytes)."
            );
    }

    private void CheckWork(double seconds)
    {
        if (!(seconds <= Limits.MaxJobSeconds))
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The job may take about {seconds:G3} seconds of one core, over this server's limit of "
                    + $"{Limits.MaxJobSeconds:0.###}. Ask for fewer replicates or runs, or raise Jab:Limits:MaxJobSeconds."
            );
        }

        if (seconds > caller.MaxQueuedSeconds)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The job may take about {seconds:G3} seconds of one core, over this key's whole quota of "
                    + $"{caller.MaxQueuedSeconds:0.###}. "
                    + $"Ask for fewer replicates or runs, or raise Jab:Keys:{caller.Name}:MaxQueuedSeconds."
            );
        }
    }
}

/// <summary>A submission that has arrived and has not been parsed.</summary>
/// <param name="Bytes">Its size.</param>
/// <param name="Tags">Its label and file.</param>
/// <param name="Read">Parses it; it is called off the thread pool.</param>
internal sealed record PendingJob(long Bytes, JobTags Tags, Func<JobInput> Read);
