using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Caching.Memory;

namespace JabCluster.Grains;

/// <summary>The plans that are open on this silo, within a memory budget. A job's coordinator and worker share one.</summary>
internal sealed class PlanCache(
    IJobStore store,
    StatisticRegistry statistics,
    SideThreads side,
    MemoryBudget budget,
    JobOptions options
) : IDisposable
{
    // The allowance for a job that 0.1 accepted, which made no estimate.
    private const int BytesPerDataByte = 16;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, OpenPlan> _open = [];
    private readonly MemoryCache _dataSets = new(
        new MemoryCacheOptions { SizeLimit = options.Limits.MaxOpenJobBytes / BytesPerDataByte }
    );

    public long HeldBytes
    {
        get
        {
            lock (_gate)
            {
                return budget.HeldBytes;
            }
        }
    }

    /// <summary>Null while other jobs fill the budget. Dispose the plan once for each time it was returned.</summary>
    public OpenPlan? TryOpen(StoredJob job)
    {
        lock (_gate)
        {
            if (!_open.TryGetValue(job.Info.Id, out OpenPlan? plan))
            {
                MemoryNeed need = job.Memory ?? new MemoryNeed(job.DataBytes * BytesPerDataByte, 0);
                int threads = ThreadsThatFit(need);
                if (!budget.TryTake(job.Info.Id, job.CallerName, need.Total(threads)))
                {
                    return null;
                }

                _open[job.Info.Id] = plan = new OpenPlan(this, job) { MaxThreads = threads };
            }

            plan.Users++;
            return plan;
        }
    }

    public void Dispose() => _dataSets.Dispose();

    /// <summary>Some silo wrote the request, so one that cannot read it is of an earlier release.</summary>
    private static JobRequest ReadRequest(StoredJob job)
    {
        try
        {
            return JabJson.ReadRequest(job.Request);
        }
        catch (JabInputException problem)
        {
            throw new InvalidDataException("The job's request is from a later release, whose silos will run it.", problem);
        }
    }

    private int ThreadsThatFit(MemoryNeed need)
    {
        long fitting = (options.Limits.MaxJobBytes - need.SharedBytes) / Math.Max(1, need.BytesPerThread);
        return (int)Math.Clamp(fitting, 1, options.Threads);
    }

    private void Close(string jobId)
    {
        _open.Remove(jobId);
        budget.Release(jobId);
    }

    private async Task<JobPlan> CreateAsync(StoredJob job)
    {
        SideLane lane = side.Of(job.CallerName);
        JobRequest request = job.IsDamaged ? throw DamagedRecordException.OfRequest() : ReadRequest(job);
        if (OwnCodeUse.FirstChanged(request, statistics) is string name)
        {
            throw new InvalidDataException(
                $"This silo lacks the job's code for '{name}', so it leaves the job to those that have it."
            );
        }

        DataSet? data = job.DataHash is null ? null : await FetchAsync(job.DataHash, job.DataBytes, lane);
        return await lane.RunAsync(() => JobPlan.Create(request, data, statistics));
    }

    private Task<DataSet> FetchAsync(string hash, long bytes, SideLane lane)
    {
        lock (_gate)
        {
            return _dataSets.Get<Task<DataSet>>(hash) is { IsFaulted: false } known
                ? known
                : _dataSets.Set(
                    hash,
                    Task.Run(ReadAsync),
                    new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = TimeSpan.FromMinutes(5) }
                );
        }

        async Task<DataSet> ReadAsync()
        {
            byte[] stored = await store.ReadDataAsync(hash) ?? throw DamagedRecordException.OfData();
            return DataSetFormat.IsFromLaterRelease(stored)
                ? throw new InvalidDataException("The job's data set is from a later release, whose silos will run it.")
                : await lane.RunAsync(() => DataSetFormat.Read(stored));
        }
    }

    internal sealed class OpenPlan(PlanCache cache, StoredJob job) : IDisposable
    {
        private Task<JobPlan>? _plan;

        public int Users { get; set; }

        /// <summary>How many of its shards fit in memory at once.</summary>
        public required int MaxThreads { get; init; }

        public Task<JobPlan> GetAsync()
        {
            lock (cache._gate)
            {
                return _plan is { IsFaulted: false } ? _plan : _plan = Task.Run(() => cache.CreateAsync(job));
            }
        }

        public void Dispose()
        {
            lock (cache._gate)
            {
                if (--Users == 0)
                {
                    cache.Close(job.Info.Id);
                }
            }
        }
    }
}
