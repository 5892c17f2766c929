using JabCluster.Grains;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cluster.Tests;

/// <summary>Computes real shards, after whatever the test wants to happen first on the compute thread.</summary>
internal sealed class ScriptedRunner : ShardRunner
{
    private int _running;

    public Action<long, CancellationToken>? Before { get; set; }

    public int Running => Volatile.Read(ref _running);

    /// <summary>Makes every shard wait until it is cancelled or the returned hold is disposed.</summary>
    public IDisposable Hold()
    {
        var hold = new Release(this);
        Before = (_, cancellation) => hold.Released.Task.Wait(cancellation);
        return hold;
    }

    public override byte[] Run(JobRound round, long shard, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _running);
        try
        {
            Before?.Invoke(shard, cancellation);
            return base.Run(round, shard, cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }

    private sealed class Release(ScriptedRunner runner) : IDisposable
    {
        public TaskCompletionSource Released { get; } = new();

        public void Dispose()
        {
            runner.Before = null;
            Released.TrySetResult();
        }
    }
}
