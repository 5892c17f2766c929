using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Sums runs by a fixed binary tree over their numbers, so that shards of any power of two give the same bytes and their size can
/// follow a stopwatch. A leaf is 64 runs. Shorter shards send their runs as they are.
/// </summary>
internal sealed class SumByTree(Batch batch, Action<RunValue>? eachValue) : RunSum
{
    private const int Leaf = 64;
    private const int MostQuantities = 2000;

    // Whole subtrees, the largest first, and then the runs of a leaf that is not full.
    private readonly List<RunTotals> _subtrees = [];
    private readonly List<KeptRun> _loose = [];
    private long _summed;

    public override long Runs => _summed + _loose.Count;

    public override RunTotals Totals
    {
        get
        {
            var totals = new RunTotals();
            _subtrees.ForEach(subtree => totals.Merge(RunTotals.From(subtree.ToTally())));
            totals.Merge(SumOfLoose(before: _summed, keepsValues: false));
            return totals;
        }
    }

    public override Tally RunShard(long first, long last, ShardContext context)
    {
        var values = new RunTotals();
        var part = new SumByTree(batch, eachValue is null ? null : values.Values.Add) { _summed = first - 1 };
        for (long run = first; run <= last; run++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            part.Add(KeptRun.Of(batch, run, context));
        }

        var writer = new TallyWriter();
        values.WriteTo(writer);
        part.WriteTo(writer);
        return writer.ToTally();
    }

    public override void Merge(Tally shard)
    {
        var reader = new TallyReader(shard);
        RunTotals.Read(reader).Values.ForEach(value => eachValue?.Invoke(value));
        AddFrom(reader);
        if (Runs == batch.Runs && _loose.Count > 0)
        {
            CloseLeaf();
        }
    }

    public override void Save(BinaryWriter writer)
    {
        var fields = new TallyWriter();
        WriteTo(fields);
        fields.ToTally().Write(writer);
    }

    public override void Load(BinaryReader reader)
    {
        _subtrees.Clear();
        _loose.Clear();
        _summed = 0;
        AddFrom(new TallyReader(Tally.Read(reader)));
    }

    private void WriteTo(TallyWriter writer)
    {
        writer.Count(_subtrees.Count);
        _subtrees.ForEach(subtree => subtree.WriteTo(writer));
        writer.Count(_loose.Count);
        _loose.ForEach(run => run.WriteTo(writer));
    }

    private void AddFrom(TallyReader reader)
    {
        for (long left = reader.Count(); left > 0; left--)
        {
            Add(RunTotals.Read(reader));
        }

        for (long left = reader.Count(); left > 0; left--)
        {
            Add(KeptRun.Read(reader));
        }
    }

    private void Add(KeptRun run)
    {
        _loose.Add(run);
        if (_loose.Count == Leaf)
        {
            CloseLeaf();
        }
    }

    private void Add(RunTotals subtree)
    {
        _summed += subtree.Runs;
        _subtrees.Add(subtree);
        while (_subtrees is [.., RunTotals earlier, RunTotals later] && earlier.Runs == later.Runs)
        {
            earlier.Merge(later);
            _subtrees.RemoveAt(_subtrees.Count - 1);
        }

        CampaignLimits.Require(
            _subtrees[^1].Quantities.Count <= MostQuantities,
            "A procedure gives its numbers under ever new names. Use the same names in every run."
        );
    }

    private void CloseLeaf()
    {
        RunTotals leaf = SumOfLoose(before: _summed, keepsValues: eachValue is not null);
        leaf.Values.ForEach(value => eachValue?.Invoke(value));
        leaf.Values.Clear();
        _loose.Clear();
        Add(leaf);
    }

    private RunTotals SumOfLoose(long before, bool keepsValues) =>
        RunTotals.Of(
            (run, _) => _loose[(int)(run - before - 1)].Replay(),
            before + 1,
            before + _loose.Count,
            keepsValues,
            default
        );
}
