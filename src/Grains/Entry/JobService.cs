using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>
/// What one caller can do with a stored job, over HTTP or Orleans. A refusal is a <see cref="JabClusterException"/>.
/// </summary>
internal sealed class JobService(
    Caller caller,
    IJobStore store,
    StoreHealth health,
    ClusterView cluster,
    SideThreads side,
    TimeProvider time,
    ILogger<JobService> log
)
{
    public const int MaxPage = 1000;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    private readonly SideLane _side = side.Of(caller.Name);

    /// <summary>What is wrong with a page of the list; null if nothing is.</summary>
    public static string? PageFault(string? before, int limit) =>
        limit is < 1 or > MaxPage || (before is not null && !JobIds.IsWellFormed(before))
            ? $"'limit' must be from 1 to {MaxPage}, and 'before' must be a job's id."
            : null;

    public async Task<JobInfo> GetAsync(string id)
    {
        JobInfo stored = (await FindAsync(id)).Info;
        return stored.IsFinished ? stored : await AskCoordinatorAsync(id, -1, TimeSpan.Zero) ?? (await FindAsync(id)).Info;
    }

    /// <summary>The job once it is past <paramref name="sequence"/> or finished, or else as it is after a few seconds.</summary>
    public async Task<JobInfo> NextAsync(string id, long sequence)
    {
        // The coordinator is asked first, so that progress flows while the store is down.
        if (
            sequence >= 0
            && await AskCoordinatorAsync(JobIds.Checked(id), sequence, Heartbeat) is JobInfo live
            && caller.Sees(live)
        )
        {
            return RequireMoving(live, sequence);
        }

        JobInfo stored = (await FindAsync(id)).Info;
        await Task.Delay(stored.IsFinished || stored.Sequence > sequence ? TimeSpan.Zero : Heartbeat / 8, time);
        return RequireMoving(stored, sequence);
    }

    /// <summary>
    /// Tells a watcher that would otherwise wait in silence that the job cannot be claimed or finished for now.
    /// </summary>
    public JobInfo RequireMoving(JobInfo job, long sequence)
    {
        bool standsStill = !job.IsFinished && job.Sequence <= sequence;
        return standsStill && health.LastingFault is StoreFault fault
            ? throw StoreHealth.Refusal(fault, $"Job {job.Id} is kept; watch it again afterwards.")
            : job;
    }

    /// <param name="id">The job.</param>
    /// <param name="detailed">Keep the details that reports need, whether or not the request asked for them.</param>
    /// <param name="reader">The names that the caller can parse; null if it takes any.</param>
    public async Task<string> ResultJsonAsync(string id, bool detailed, Vocabulary? reader = null)
    {
        StoredJob job = await FindSoundAsync(id);
        string result = job.Info.Status switch
        {
            JobStatus.Succeeded => await ReadAsync(id, () => store.ReadResultAsync(id), DamagedRecordException.OfResult),
            JobStatus.Failed => throw new JabClusterException(job.Info.Error!),
            JobStatus.Cancelled => throw new JabClusterException(
                Problem.JobCancelled,
                $"Job {id} was cancelled, so it has no result."
            ),
            JobStatus.Queued or JobStatus.Running => throw new JabClusterException(
                Problem.NotFinished,
                $"Job {id} is still {OptionNames.Of(job.Info.Status)}. Watch it until it ends."
            ),
        };
        return await _side.RunAsync(() =>
        {
            string wanted = detailed ? result : AsRequested(result, job.Request);
            return reader?.Fit(wanted) ?? wanted;
        });
    }

    /// <summary>The request and data as <see cref="Submission.Unpack"/> reads them.</summary>
    public async Task<byte[]> PackedInputAsync(string id)
    {
        StoredJob job = await FindSoundAsync(id);
        return Submission.Pack(
            job.Request,
            job.DataHash is null
                ? []
                : await ReadAsync(id, () => store.ReadDataAsync(job.DataHash), DamagedRecordException.OfData)
        );
    }

    /// <summary>All that a report is made from.</summary>
    public async Task<(JobInput Input, JobResult DetailedResult)> ReportSourceAsync(string id)
    {
        string result = await ResultJsonAsync(id, detailed: true);
        byte[] input = await PackedInputAsync(id);
        return await _side.RunAsync(() => (Submission.Unpack(input), JabJson.ReadResult(Vocabulary.ThisRelease.Fit(result))));
    }

    /// <summary>A job that has already ended stays as it is.</summary>
    public async Task<JobInfo> CancelAsync(string id)
    {
        if (!(await FindAsync(id)).Info.IsFinished)
        {
            if (await store.CancelAsync(id))
            {
                log.Ended(id, JobStatus.Cancelled);
            }

            // If this call is lost, the coordinator's next write to the store is refused, which stops it too.
            await AnswersAsync(cluster.Coordinator(id).StopAsync(), Heartbeat);
        }

        return (await FindAsync(id)).Info;
    }

    public async Task DeleteAsync(string id)
    {
        if (!(await FindAsync(id)).Info.IsFinished)
        {
            throw new JabClusterException(Problem.NotFinished, $"Job {id} has not ended. Cancel it before you delete it.");
        }

        if (await store.DeleteAsync(id))
        {
            log.Deleted(id);
        }
    }

    public async Task<JobPage> ListAsync(JobStatus? status, string? before, int limit)
    {
        if (PageFault(before, limit) is string fault)
        {
            throw new JabInputException(InputFault.OutOfRange, fault);
        }

        IReadOnlyList<JobInfo> jobs = await store.ListAsync(status, before, limit + 1, caller.SeesOnly);
        return new JobPage([.. jobs.Take(limit)], jobs.Count > limit ? jobs[limit - 1].Id : null);
    }

    public async Task<SiloList> SilosAsync() =>
        new(
            await Task.WhenAll(
                cluster
                    .ActiveSilos.OrderBy(silo => silo.Name, StringComparer.Ordinal)
                    .Select(async silo =>
                    {
                        Task<SiloInfo> asked = cluster.Worker(silo.Address).DescribeAsync();
                        return await AnswersAsync(asked, Heartbeat)
                            ? await asked
                            : new SiloInfo
                            {
                                Name = silo.Name,
                                Address = silo.Address,
                                Status = "unreachable",
                            };
                    })
            )
        );

    private static string AsRequested(string result, string request)
    {
        try
        {
            return JabJson.Write(JabJson.ReadResult(result).AsRequested(JabJson.ReadRequest(request)));
        }
        catch (Exception problem) when (problem is JsonException or JabInputException)
        {
            // A later release did this job. Its result is whole, with more details than were asked for.
            return result;
        }
    }

    private static JabClusterException NotFound(string id) =>
        new(Problem.NotFound, $"There is no job {id}. It may have been deleted.");

    /// <summary>Another caller's job is not found, so that nobody learns which ids exist.</summary>
    private async Task<StoredJob> FindAsync(string id) =>
        await store.FindAsync(JobIds.Checked(id)) is StoredJob job && caller.Sees(job.Info) ? job : throw NotFound(id);

    private async Task<StoredJob> FindSoundAsync(string id)
    {
        StoredJob job = await FindAsync(id);
        return job.IsDamaged ? throw Refuse(id, DamagedRecordException.OfRequest()) : job;
    }

    private async Task<T> ReadAsync<T>(string id, Func<Task<T?>> read, Func<DamagedRecordException> missing)
        where T : class
    {
        try
        {
            if (await read() is T value)
            {
                return value;
            }
        }
        catch (DamagedRecordException damage)
        {
            throw Refuse(id, damage);
        }

        // The job may have been deleted a moment ago, which is no damage.
        await FindAsync(id);
        throw Refuse(id, missing());
    }

    private JabClusterException Refuse(string id, DamagedRecordException damage)
    {
        log.Damaged(id, damage.Message);
        return new JabClusterException(Problem.JobFailed, damage.Message);
    }

    private async Task<JobInfo?> AskCoordinatorAsync(string id, long sequence, TimeSpan patience)
    {
        Task<JobInfo?> asked = cluster.Coordinator(id).NextAsync(sequence, patience);
        return await AnswersAsync(asked, patience + TimeSpan.FromSeconds(1)) ? await asked : null;
    }

    /// <summary>A call to a silo that has just died hangs until membership notices, so no reader waits that long.</summary>
    private async Task<bool> AnswersAsync(Task call, TimeSpan within)
    {
        call.Ignore();
        await call.WaitAsync(within, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.IsCompletedSuccessfully;
    }
}
