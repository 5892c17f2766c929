using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Counts how often the replicates' maxima reach the data's statistics. A shard is a batch of replicates on a slab of items.
/// With one slab it counts for itself; with several, each batch's slabs are joined here.
/// </summary>
internal sealed class MaximaStep : Step
{
    // It bounds the memory of a shard and of a join.
    public const int LargestBatch = 32_768;

    private readonly string _phase;
    private readonly PivotSource _source;
    private readonly Hurdles _hurdles;
    private readonly long _replicates;
    private readonly int _batch;
    private readonly int _slabItems;
    private readonly int _slabs;
    private readonly Round _round;
    private BatchJoin? _join;
    private bool _finished;

    public MaximaStep(string phase, PivotSource source, Hurdles hurdles, long replicates, double secondsEach, Planner planner)
    {
        _phase = phase;
        _source = source;
        _hurdles = hurdles;
        _replicates = replicates;
        _slabItems = (int)planner.Settle("slab", source.TilesInSlab * Lanes.Count);
        _slabs = ((source.Items - 1) / _slabItems) + 1;

        long batches = ShardSizes.PartsFor(planner.Costs, replicates, secondsEach / _slabs, replicates * secondsEach);
        long chunks = (((replicates - 1) / batches) / source.Chunk) + 1;
        _batch = (int)planner.Settle("batch", Math.Min(chunks, LargestBatch / source.Chunk) * source.Chunk);
        _round = new Round((((replicates - 1) / _batch) + 1) * _slabs, RunShard, shard =>
            IsLastSlab(shard) ? ReplicatesIn(shard) : 0
        );
        Counts = new MaximaCounts(source.Items);
    }

    public MaximaCounts Counts { get; private set; }

    public override Round? Round => _finished ? null : _round;

    public override void Merge(long shard, Tally tally)
    {
        if (_slabs == 1)
        {
            new Tally(Counts.All, []).Add(tally);
            return;
        }

        Range items = ItemsIn(shard);
        _join ??= new BatchJoin(ReplicatesIn(shard));
        _join.Add(SlabReading.From(tally, items.End.Value - items.Start.Value), items.Start.Value, Counts);
        if (IsLastSlab(shard))
        {
            _join.Finish(_hurdles.Lead, Counts);
            _join = null;
        }
    }

    public override void EndRound() => _finished = true;

    public override JobProgress Progress(long mergedShards) => new(_phase, mergedShards, _round.Shards, []);

    public override void Save(BinaryWriter writer, bool withTallies)
    {
        bool withCounts = _finished || withTallies;
        writer.Write(_finished);
        writer.Write(withCounts);
        if (withCounts)
        {
            new Tally(Counts.All, []).Write(writer);
            writer.Write(_join is not null);
            _join?.Write(writer);
        }
    }

    public override void Load(BinaryReader reader, bool withTallies)
    {
        _finished = reader.ReadBoolean();
        bool withCounts = reader.ReadBoolean();
        Counts = new MaximaCounts(_source.Items, withCounts ? Tally.Read(reader).Counts : null);
        _join = withCounts && reader.ReadBoolean() ? BatchJoin.Read(reader) : null;
    }

    private bool IsLastSlab(long shard) => shard % _slabs == _slabs - 1;

    private long FirstReplicateOf(long shard) => shard / _slabs * _batch;

    private int ReplicatesIn(long shard) => (int)Math.Min(_batch, _replicates - FirstReplicateOf(shard));

    private Range ItemsIn(long shard)
    {
        int first = (int)(shard % _slabs) * _slabItems;
        return first..Math.Min(first + _slabItems, _source.Items);
    }

    private Tally RunShard(long shard, ShardContext context)
    {
        int replicates = ReplicatesIn(shard);
        SlabReading reading = context.Width.Run(
            new SlabReader(_source, _hurdles, ItemsIn(shard), FirstReplicateOf(shard), replicates, context.Cancellation)
        );
        if (_slabs > 1)
        {
            return reading.ToTally();
        }

        var counts = new MaximaCounts(_source.Items);
        var join = new BatchJoin(replicates);
        join.Add(reading, 0, counts);
        join.Finish(_hurdles.Lead, counts);
        return new Tally(counts.All, []);
    }
}
