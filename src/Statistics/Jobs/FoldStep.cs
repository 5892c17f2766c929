namespace JabCluster.Statistics.Jobs;

/// <summary>A step of one round, whose tallies are folded into the first: added up, unless another fold is given.</summary>
internal sealed class FoldStep(string phase, Round round, Func<Tally, Tally, Tally>? fold = null) : Step
{
    private Tally? _total;
    private bool _finished;

    public FoldStep(string phase, long shards, Func<long, ShardContext, Tally> run, Func<Tally, Tally, Tally>? fold = null)
        : this(phase, new Round(shards, run, _ => 0), fold) { }

    public override Round? Round => _finished ? null : round;

    public Tally Total => _total ?? throw new InvalidOperationException("No shard has been merged.");

    public override void Merge(long shard, Tally tally) =>
        _total = _total is null ? tally : fold?.Invoke(_total, tally) ?? _total.Add(tally);

    public override void EndRound() => _finished = true;

    public override JobProgress Progress(long mergedShards) => new(phase, mergedShards, round.Shards, []);

    public override void Save(BinaryWriter writer, bool withTallies)
    {
        Tally? kept = _finished || withTallies ? _total : null;
        writer.Write(_finished);
        writer.Write(kept is not null);
        kept?.Write(writer);
    }

    public override void Load(BinaryReader reader, bool withTallies)
    {
        _finished = reader.ReadBoolean();
        _total = reader.ReadBoolean() ? Tally.Read(reader) : null;
    }
}
