using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>Computes a shard. Benchmarks and tests register a subclass that waits, throws or returns a canned tally.</summary>
internal class ShardRunner
{
    public virtual byte[] Run(JobRound round, long shard, CancellationToken cancellation) => round.Run(shard, cancellation);
}
