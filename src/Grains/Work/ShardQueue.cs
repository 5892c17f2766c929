using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>The shards of one job that this silo holds: waiting, running, or finished and not yet acknowledged.</summary>
internal sealed class ShardQueue(WorkerServices services, Signal needsExchange, string callerName, int maxThreads)
{
    private readonly ComputePool _pool = services.Pool;
    private readonly SortedSet<long> _waiting = [];
    private readonly HashSet<ShardTask> _running = [];
    private readonly List<ShardOutcome> _finished = [];
    private ShardCosts _costs = new();
    private int _round = WorkOrder.NoRound;
    private OpenRound? _open;
    private long _started;

    // Cancelled shards count too, since they hold their memory until they return.
    private int _onThreads;

    public string CallerName => callerName;

    /// <summary>
    /// The job's place in its caller's fair order. The members from here to <see cref="Complete"/> are the pool's, used under its
    /// lock.
    /// </summary>
    public double TimeUsed { get; set; }

    public double ExpectedSeconds => _costs.Seconds;

    public double TotalSeconds { get; private set; }

    public bool IsRunning => _onThreads > 0;

    public bool HasReadyShard => _open is not null && _waiting.Count > 0 && _onThreads < maxThreads;

    public ShardTask Take()
    {
        var task = new ShardTask(_open!, _waiting.Min, JobTraces.IsTraced(++_started), services);
        _waiting.Remove(task.Shard);
        _running.Add(task);
        _onThreads++;
        return task;
    }

    public void Complete(ShardTask task, ShardOutcome? outcome)
    {
        _onThreads--;
        TotalSeconds += outcome?.Seconds ?? 0;
        if (_running.Remove(task) && outcome is not null)
        {
            _finished.Add(outcome);
            _costs.Add(outcome.Seconds, outcome.Tally?.Length ?? 0);

            // Half the prefetch goes out in one batch while the other half keeps the threads busy.
            if (outcome.Error is not null || _waiting.Count + _running.Count <= maxThreads + (_costs.Prefetch(maxThreads) / 2))
            {
                needsExchange.Set();
            }
        }
    }

    public WorkReport Report(bool leaving)
    {
        lock (_pool.Gate)
        {
            if (leaving)
            {
                _waiting.Clear();
            }

            return new WorkReport
            {
                Address = services.Cluster.Address,
                Name = services.Cluster.Name,
                Threads = maxThreads,
                Round = _round,
                Finished = [.. _finished],
                Holding = [.. _running.Select(task => task.Shard), .. _waiting],
                Capacity = leaving ? 0 : maxThreads + _costs.Prefetch(maxThreads),
                Idle = _pool.HasIdleThread,
                StateVersion = BinaryFormat.StateVersion,
            };
        }
    }

    /// <summary>Follows the coordinator's answer to <paramref name="report"/>.</summary>
    public void Apply(WorkReport report, WorkOrder order)
    {
        lock (_pool.Gate)
        {
            _finished.RemoveRange(0, report.Finished.Length);
            if (order.Round != _round)
            {
                Clear();
                _round = order.Description is null ? WorkOrder.NoRound : order.Round;
            }

            _waiting.ExceptWith(order.Revoked);
            Cancel([.. _running.Where(task => order.Revoked.Contains(task.Shard))]);
            _waiting.UnionWith(order.Granted.Except(report.Round == order.Round ? report.Holding : []));
            _pool.Wake(_open is null ? 0 : _waiting.Count);
        }
    }

    /// <summary>Lets the waiting shards run, unless the job has moved on while the round was being opened.</summary>
    public void Begin(OpenRound round)
    {
        lock (_pool.Gate)
        {
            if (round.Key == _round)
            {
                _open = round;
                _pool.Wake(_waiting.Count);
            }
        }
    }

    /// <summary>Drops every shard, and stops those that are running.</summary>
    public void Clear()
    {
        lock (_pool.Gate)
        {
            (_round, _open, _costs) = (WorkOrder.NoRound, null, new ShardCosts());
            _waiting.Clear();
            _finished.Clear();
            Cancel([.. _running]);
        }
    }

    private void Cancel(List<ShardTask> tasks)
    {
        _running.ExceptWith(tasks);
        tasks.ForEach(task => task.Cancel());
    }
}
