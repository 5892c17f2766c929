namespace JabCluster.Grains;

/// <summary>The recent time and tally size of a round's shards, and the batch sizes that follow from them.</summary>
internal sealed class ShardCosts
{
    private const double TypicalSeconds = 0.1;

    private int _count;
    private double _bytes = 1;

    public double Seconds { get; private set; } = TypicalSeconds;

    public void Add(double seconds, int tallyBytes)
    {
        _count = Math.Min(_count + 1, 16);
        Seconds += (seconds - Seconds) / _count;
        _bytes += (tallyBytes - _bytes) / _count;
    }

    /// <summary>
    /// How far past the merge shards may be issued. What lies beyond a missing shard waits in memory and is in no checkpoint,
    /// so it is kept to about 3 s of every thread and at most 256 MB.
    /// </summary>
    public long Lookahead(int threads, long maxBytes) =>
        (long)Math.Max(4.0 * threads, Math.Min(threads * Math.Min(3 / Seconds, 4096), Math.Min(256e6, maxBytes) / _bytes));

    /// <summary>
    /// How many shards a silo queues beyond those it runs: about 0.2 s of every thread, and tallies that fit one message.
    /// </summary>
    public int Prefetch(int threads) => (int)Math.Max(threads, Math.Min(threads * Math.Min(0.2 / Seconds, 256), 8e6 / _bytes));
}
