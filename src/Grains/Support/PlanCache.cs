using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Caching.Memory;

namespace JabCluster.Grains;

/// <summary>The plans that are open on this silo, within a memory budget. A job's coordinator and worker share one.</summary>
internal sealed class PlanCache(IJobStore store, StatisticRegistry statistics, SideThreads side, JobOptions options) : IDisposable
{
    // A rough allowance for the tables that a plan builds from its data.
    private const int BytesPerDataByte = 16;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, OpenPlan> _open = [];
    private readonly MemoryCache _dataSets = new(
        new MemoryCacheOptions { SizeLimit = options.Limits.MaxOpenJobBytes / BytesPerDataByte }
    );
    private long _usedBytes;

    /// <summary>Null while other jobs fill the budget. Dispose the plan once for each time it was returned.</summary>
    public OpenPlan? TryOpen(StoredJob job)
    {
        lock (_gate)
        {
            if (!_open.TryGetValue(job.Info.Id, out OpenPlan? plan))
            {
                // No job counts for the whole budget, so the largest can run, and small ones beside it.
                long budget = options.Limits.MaxOpenJobBytes;
                long bytes = Math.Min(job.DataBytes * BytesPerDataByte, budget / 4 * 3);
                if (_usedBytes + bytes > budget)
                {
                    return null;
                }

                _usedBytes += bytes;
                _open[job.Info.Id] = plan = new OpenPlan(this, job, bytes);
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

    private async Task<JobPlan> CreateAsync(StoredJob job)
    {
        JobRequest request = ReadRequest(job);
        DataSet? data = job.DataHash is null ? null : await FetchAsync(job.DataHash, job.DataBytes);
        return await side.RunAsync(() => JobPlan.Create(request, data, statistics));
    }

    private Task<DataSet> FetchAsync(string hash, long bytes)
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
            byte[]? stored = await store.ReadDataAsync(hash);
            return await side.RunAsync(() =>
                stored is not null && DataSetFormat.Hash(stored) == hash
                    ? DataSetFormat.Read(stored)
                    : throw new InvalidOperationException(
                        "The job's data set is missing from the store or damaged. Submit the job again."
                    )
            );
        }
    }

    internal sealed class OpenPlan(PlanCache cache, StoredJob job, long bytes) : IDisposable
    {
        private Task<JobPlan>? _plan;

        public int Users { get; set; }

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
                    cache._open.Remove(job.Info.Id);
                    cache._usedBytes -= bytes;
                }
            }
        }
    }
}
