using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// The silo's compute threads. They are its own, since busy pool threads would make it miss membership probes.
/// A free thread serves the job that has had the least time (start-time fair queueing), so a new job waits for one shard at most.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private readonly List<ShardQueue> _queues = [];
    private readonly JobMetrics _metrics;
    private double _clock;
    private int _busy;
    private long _shards;
    private long _replicates;
    private bool _disposed;

    public ComputePool(JobOptions options, JobMetrics metrics)
    {
        (Threads, _metrics) = (options.Threads, metrics);
        for (int number = 0; number < Threads; number++)
        {
            new Thread(Serve) { IsBackground = true, Name = "jab compute" }.UnsafeStart();
        }
    }

    public int Threads { get; }

    /// <summary>Guards the pool and all its queues.</summary>
    public object Gate { get; } = new();

    public bool HasIdleThread => Volatile.Read(ref _busy) < Threads;

    public void Add(ShardQueue queue)
    {
        lock (Gate)
        {
            _queues.Add(queue);
        }
    }

    public void Remove(ShardQueue queue)
    {
        lock (Gate)
        {
            _queues.Remove(queue);
        }
    }

    /// <summary>Call it under <see cref="Gate"/> when shards have become ready.</summary>
    public void Wake(int shards)
    {
        for (int left = Math.Min(shards, Threads - _busy); left > 0; left--)
        {
            Monitor.Pulse(Gate);
        }
    }

    public SiloInfo Describe(SiloInfo silo)
    {
        lock (Gate)
        {
            return silo with
            {
                Threads = Threads,
                BusyThreads = _busy,
                Jobs = _queues.Count,
                Shards = _shards,
                Replicates = _replicates,
            };
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            _disposed = true;
            Monitor.PulseAll(Gate);
        }
    }

    private void Serve()
    {
        while (ServeOne()) { }
    }

    // A method of its own, so that a waiting thread does not keep its last job's tables alive.
    private bool ServeOne()
    {
        if (Take() is not (ShardQueue queue, ShardTask task, double charged))
        {
            return false;
        }

        _metrics.BusyThreads.Add(1);
        ShardOutcome? outcome = task.Run();
        _metrics.BusyThreads.Add(-1);
        lock (Gate)
        {
            _busy--;
            queue.TimeUsed += (outcome?.Seconds ?? charged) - charged;
            queue.Complete(task, outcome);
            if (outcome?.Tally is not null)
            {
                _shards++;
                _replicates += task.Replicates;
            }
        }

        return true;
    }

    private (ShardQueue, ShardTask, double)? Take()
    {
        lock (Gate)
        {
            while (!_disposed)
            {
                if (_queues.Where(queue => queue.HasReadyShard).MinBy(queue => queue.TimeUsed) is ShardQueue queue)
                {
                    // Time that a job did not ask for is not owed to it later.
                    _clock = Math.Max(_clock, queue.TimeUsed);
                    queue.TimeUsed = _clock + queue.ExpectedSeconds;
                    _busy++;
                    return (queue, queue.Take(), queue.ExpectedSeconds);
                }

                Monitor.Wait(Gate);
            }

            return null;
        }
    }
}
