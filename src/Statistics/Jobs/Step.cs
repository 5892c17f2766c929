namespace JabCluster.Statistics.Jobs;

/// <summary>A resumable part of a job: rounds of shards whose tallies are merged in shard order.</summary>
internal abstract class Step
{
    /// <summary>The shards to run now; null once the step is finished.</summary>
    public abstract Round? Round { get; }

    /// <summary>Takes in one shard. Shards arrive in order, each once.</summary>
    public abstract void Merge(long shard, Tally tally);

    /// <summary>Called after a round's last shard: plans another round or finishes.</summary>
    public abstract void EndRound();

    public abstract JobProgress Progress(long mergedShards);

    /// <summary>Writes the step's state. Workers only run shards, so they are sent it without the partial tallies.</summary>
    public abstract void Save(BinaryWriter writer, bool withTallies);

    public abstract void Load(BinaryReader reader, bool withTallies);

    /// <summary>Runs the whole step on the calling thread.</summary>
    public void RunHere(ShardContext context)
    {
        while (Round is Round round)
        {
            for (long shard = 0; shard < round.Shards; shard++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Merge(shard, round.Run(shard, context));
            }

            EndRound();
        }
    }
}

/// <summary>Independent shards. It is immutable, so any thread may run any of them, any number of times.</summary>
/// <param name="Shards">How many there are; at least one.</param>
/// <param name="Run">Computes one.</param>
/// <param name="Replicates">How many bootstrap replicates one draws.</param>
internal sealed record Round(long Shards, Func<long, ShardContext, Tally> Run, Func<long, long> Replicates);

/// <summary>How a shard is run. Neither part changes its tally.</summary>
internal readonly record struct ShardContext(LaneWidth Width, CancellationToken Cancellation);
