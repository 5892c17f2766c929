using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// The silo's compute threads. They are its own, since busy pool threads would make it miss membership probes.
/// A free thread serves the caller that has had the least time, and then that caller's job that has. A shard cannot be
/// interrupted, so a caller may overtake long ones on one extra thread, between which the operating system shares the cores.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private static readonly TimeSpan LongShard = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan OvertakeEvery = TimeSpan.FromMilliseconds(50);

    private readonly Dictionary<string, FairShare> _shares = [];
    private readonly TimeProvider _time;
    private readonly ITimer _overtaking;
    private long _takenAt;
    private readonly JobMetrics _metrics;
    private double _clock;
    private int _busy;
    private long _shards;
    private long _replicates;
    private bool _disposed;

    public ComputePool(JobOptions options, JobMetrics metrics, TimeProvider time)
    {
        (Threads, _metrics, _time) = (options.Threads, metrics, time);
        for (int number = 0; number < Threads; number++)
        {
            StartThread(Serve);
        }

        _overtaking = time.CreateTimer(_ => StartOvertakers(), null, OvertakeEvery, OvertakeEvery);
    }

    public int Threads { get; }

    /// <summary>Guards the pool and all its queues.</summary>
    public object Gate { get; } = new();

    public bool HasIdleThread => Volatile.Read(ref _busy) < Threads;

    public void Add(ShardQueue queue)
    {
        lock (Gate)
        {
            _shares.TryAdd(queue.CallerName, new FairShare());
            _shares[queue.CallerName].Queues.Add(queue);
        }
    }

    public void Remove(ShardQueue queue)
    {
        lock (Gate)
        {
            _shares[queue.CallerName].Queues.Remove(queue);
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
                Jobs = _shares.Values.Sum(share => share.Queues.Count),
                Shards = _shards,
                Replicates = _replicates,
            };
        }
    }

    public void Dispose()
    {
        _overtaking.Dispose();
        lock (Gate)
        {
            _disposed = true;
            Monitor.PulseAll(Gate);
        }
    }

    private static void StartThread(ThreadStart work) =>
        new Thread(work) { IsBackground = true, Name = "jab compute" }.UnsafeStart();

    private bool AreThreadsHeld() => _time.GetElapsedTime(_takenAt) > LongShard;

    private void Serve()
    {
        while (ServeOne()) { }
    }

    // A method of its own, so that a waiting thread does not keep its last job's tables alive.
    private bool ServeOne()
    {
        if (WaitForTurn() is not Turn turn)
        {
            return false;
        }

        _metrics.BusyThreads.Add(1);
        ShardOutcome? outcome = turn.Task.Run();
        _metrics.BusyThreads.Add(-1);
        lock (Gate)
        {
            _busy--;
            Settle(turn, outcome);
        }

        return true;
    }

    private Turn? WaitForTurn()
    {
        lock (Gate)
        {
            while (!_disposed)
            {
                if (_shares.Values.Where(share => share.Next() is not null).MinBy(share => share.TimeUsed) is FairShare share)
                {
                    // Time that a caller did not ask for is not owed to it later.
                    _clock = Math.Max(_clock, share.TimeUsed);
                    _takenAt = _time.GetTimestamp();
                    _busy++;
                    return Begin(share, share.Next()!);
                }

                Monitor.Wait(Gate);
            }

            return null;
        }
    }

    private void StartOvertakers()
    {
        lock (Gate)
        {
            foreach (FairShare share in _shares.Values.Where(share => !share.IsOvertaking))
            {
                if (TakeOvertakingTurn(share) is Turn first)
                {
                    StartThread(() => Overtake(first));
                }
            }
        }
    }

    private void Overtake(Turn first)
    {
        for (Turn? turn = first; turn is not null; )
        {
            ShardOutcome? outcome = turn.Task.Run();
            lock (Gate)
            {
                Settle(turn, outcome);
                turn = TakeOvertakingTurn(turn.Share);
            }
        }
    }

    private Turn? TakeOvertakingTurn(FairShare share)
    {
        ShardQueue? queue = _disposed || HasIdleThread ? null : share.NextToOvertake(AreThreadsHeld());
        share.IsOvertaking = queue is not null;
        return queue is null ? null : Begin(share, queue);
    }

    private Turn Begin(FairShare share, ShardQueue queue)
    {
        double expected = queue.ExpectedSeconds;
        share.TimeUsed = Math.Max(_clock, share.TimeUsed) + expected;
        share.Charge(queue, expected);
        share.Running++;
        return new Turn(share, queue, queue.Take(), expected);
    }

    private void Settle(Turn turn, ShardOutcome? outcome)
    {
        double beyondExpected = (outcome?.Seconds ?? turn.ChargedSeconds) - turn.ChargedSeconds;
        turn.Share.TimeUsed += beyondExpected;
        turn.Queue.TimeUsed += beyondExpected;
        turn.Share.Running--;
        turn.Queue.Complete(turn.Task, outcome);
        if (outcome?.Tally is not null)
        {
            _shards++;
            _replicates += turn.Task.Replicates;
        }

        // The job may have been at the number of threads that its memory allows.
        Wake(turn.Queue.HasReadyShard ? 1 : 0);
    }

    private sealed record Turn(FairShare Share, ShardQueue Queue, ShardTask Task, double ChargedSeconds);
}
