namespace JabCluster.Grains;

/// <summary>
/// One caller's jobs on a silo, in start-time fair order: the next shard is from the job that has had the least time.
/// Use it under the pool's lock.
/// </summary>
internal sealed class FairShare
{
    // A job is small until it has had this much time, and a shard is long if it takes more.
    private const double ShortSeconds = 1;

    private double _clock;

    public List<ShardQueue> Queues { get; } = [];

    /// <summary>The caller's place in the order of callers.</summary>
    public double TimeUsed { get; set; }

    public int Running { get; set; }

    /// <summary>Whether it has its one extra thread.</summary>
    public bool IsOvertaking { get; set; }

    public ShardQueue? Next() => Queues.Where(queue => queue.HasReadyShard).MinBy(queue => queue.TimeUsed);

    /// <summary>The job that should not wait for a thread to come free; null if all can.</summary>
    /// <param name="threadsAreHeld">Whether every thread is in the middle of a long shard.</param>
    public ShardQueue? NextToOvertake(bool threadsAreHeld)
    {
        return Queues
            .Where(queue => queue.HasReadyShard && !queue.IsRunning && MayOvertake(queue))
            .MinBy(queue => queue.TimeUsed);

        bool MayOvertake(ShardQueue queue) =>
            Running == 0
                ? threadsAreHeld || queue.TotalSeconds < ShortSeconds
                : threadsAreHeld && queue.ExpectedSeconds < ShortSeconds;
    }

    /// <summary>Time that a job did not ask for is not owed to it later.</summary>
    public void Charge(ShardQueue queue, double seconds)
    {
        _clock = Math.Max(_clock, queue.TimeUsed);
        queue.TimeUsed = _clock + seconds;
    }
}
