namespace JabCluster.Statistics.Jobs;

/// <summary>The shards of one round. Any thread may run any of them, any number of times.</summary>
public sealed class JobRound
{
    private readonly Round _round;

    internal JobRound(Round round) => _round = round;

    /// <summary>Computes one shard on the calling thread, in about a tenth of a second or less.</summary>
    /// <returns>The tally for <see cref="JobState.Accept"/>.</returns>
    /// <exception cref="JabInputException">The data turn out not to suit the request; running it again will not help.</exception>
    public byte[] Run(long shard, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(shard);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(shard, _round.Shards);
        return BinaryFormat.WritePart(_round.Run(shard, new ShardContext(LaneWidths.Widest, cancellation)).Write);
    }

    /// <summary>How many bootstrap replicates the shard draws.</summary>
    public long Replicates(long shard) => _round.Replicates(shard);
}
