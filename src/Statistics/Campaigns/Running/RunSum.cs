using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The running sum of one batch: what a shard of it sends, and how that is merged.</summary>
internal abstract class RunSum
{
    public abstract long Runs { get; }

    public abstract RunTotals Totals { get; }

    /// <summary>It touches no state, so any thread may call it.</summary>
    public abstract Tally RunShard(long first, long last, ShardContext context);

    public abstract void Merge(Tally shard);

    public abstract void Save(BinaryWriter writer);

    public abstract void Load(BinaryReader reader);
}

/// <summary>Adds shard to shard. The last digits depend on the shards' size, so that must follow from the request.</summary>
internal sealed class SumInOrder(Batch batch, Action<RunValue>? eachValue) : RunSum
{
    private RunTotals _totals = new();

    public override long Runs => _totals.Runs;

    public override RunTotals Totals => _totals;

    public override Tally RunShard(long first, long last, ShardContext context) =>
        RunTotals.Of(batch.Run, first, last, eachValue is not null, context).ToTally();

    public override void Merge(Tally shard)
    {
        var part = RunTotals.From(shard);
        part.Values.ForEach(value => eachValue?.Invoke(value));
        _totals.Merge(part);
    }

    public override void Save(BinaryWriter writer) => _totals.ToTally().Write(writer);

    public override void Load(BinaryReader reader) => _totals = RunTotals.From(Tally.Read(reader));
}
