using System.Numerics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>Like runs, numbered from 1.</summary>
/// <param name="Runs">How many.</param>
/// <param name="Seconds">A model of one run's time.</param>
/// <param name="Replicates">The bootstrap replicates that one draws.</param>
/// <param name="Run">Does one.</param>
internal sealed record Batch(long Runs, Func<double> Seconds, long Replicates, Func<long, ShardContext, RunOutcome> Run)
{
    /// <summary>Whether it calls users' code, so that its time is measured.</summary>
    public bool IsTimed { get; init; }
}

/// <summary>
/// Does batches of runs. They take turns, so that the time left is steady and a study stopped early has something of every cell.
/// </summary>
internal sealed class RunsStep : Step
{
    /// <summary>Keeps a shard short even where the model of cost is far too low.</summary>
    public const long MostRunsInShard = 200;

    private const long MostTimedRunsInShard = 65_536;
    private const int Turns = 128;

    private readonly string _phase;
    private readonly IReadOnlyList<Batch> _batches;
    private readonly RunSum[] _sums;
    private Deferred<Schedule> _schedule;
    private Round? _round;
    private bool _isFinished;

    public RunsStep(string phase, IReadOnlyList<Batch> batches, CostModel costs, Action<RunValue>? eachValue = null)
    {
        (_phase, _batches) = (phase, batches);
        RunSum SumOf(Batch batch, int index)
        {
            Action<RunValue>? ofCell = eachValue is null ? null : value => eachValue(value with { Cell = index + 1 });
            return batch.IsTimed ? new SumByTree(batch, ofCell) : new SumInOrder(batch, ofCell);
        }

        _sums = [.. batches.Select(SumOf)];

        // A run's time may take a whole data set to find, and a step that is loaded never needs it.
        _schedule = new(() => new Schedule(batches, [.. batches.Select(batch => RunsInShard(batch, costs))]));
    }

    public override Round? Round => _isFinished ? null : _round ??= RoundOf(_schedule.Value);

    /// <summary>The runs of one batch that are merged so far.</summary>
    public RunTotals TotalsOf(int batch) => _sums[batch].Totals;

    public override void Merge(long shard, Tally tally) => _sums[_schedule.Value.Locate(shard).Batch].Merge(tally);

    public override void EndRound() => _isFinished = true;

    public override JobProgress Progress(long mergedShards) =>
        new(_phase, _sums.Sum(sum => sum.Runs), _batches.Sum(batch => batch.Runs), []);

    // The shards' sizes are saved, so that a checkpoint outlives a change in the model of cost.
    public override void Save(BinaryWriter writer, bool withTallies)
    {
        writer.Write(_isFinished);
        new Tally(_schedule.Value.RunsPerShard, []).Write(writer);
        writer.Write(_isFinished || withTallies);
        foreach (RunSum sum in _isFinished || withTallies ? _sums : [])
        {
            sum.Save(writer);
        }
    }

    public override void Load(BinaryReader reader, bool withTallies)
    {
        _isFinished = reader.ReadBoolean();
        long[] runsPerShard = Tally.Read(reader).Counts;
        _schedule =
            runsPerShard.Length == _batches.Count
                ? new(new Schedule(_batches, runsPerShard))
                : throw new InvalidDataException("The saved state belongs to another campaign.");
        _round = null;
        bool hasTotals = reader.ReadBoolean();
        for (int batch = 0; hasTotals && batch < _sums.Length; batch++)
        {
            _sums[batch].Load(reader);
        }
    }

    private static long RunsInShard(Batch batch, CostModel costs)
    {
        double fitting = costs.RunsShard / batch.Seconds();
        return batch.IsTimed
            ? 1L << BitOperations.Log2((ulong)Math.Clamp(fitting, 1, MostTimedRunsInShard))
            : (long)Math.Clamp(fitting, 1, Math.Min(batch.Runs, MostRunsInShard));
    }

    private Round RoundOf(Schedule schedule) =>
        new(
            schedule.Shards,
            (shard, context) =>
            {
                (int batch, long first, long last) = schedule.Locate(shard);
                return _sums[batch].RunShard(first, last, context);
            },
            shard =>
            {
                (int batch, long first, long last) = schedule.Locate(shard);
                return (last - first + 1) * _batches[batch].Replicates;
            }
        );

    /// <summary>Which runs each shard holds: in each turn, every batch does the same share of its shards.</summary>
    private sealed class Schedule
    {
        private readonly IReadOnlyList<Batch> _batches;
        private readonly List<long> _starts = [];
        private readonly List<(int Batch, long Before)> _shares = [];

        public Schedule(IReadOnlyList<Batch> batches, long[] runsPerShard)
        {
            (_batches, RunsPerShard) = (batches, runsPerShard);
            for (int turn = 0; turn < Turns; turn++)
            {
                for (int batch = 0; batch < batches.Count; batch++)
                {
                    long shards = ((batches[batch].Runs - 1) / runsPerShard[batch]) + 1;
                    long before = ((turn * shards) + Turns - 1) / Turns,
                        after = (((turn + 1) * shards) + Turns - 1) / Turns;
                    if (after > before)
                    {
                        _starts.Add(Shards);
                        _shares.Add((batch, before));
                        Shards += after - before;
                    }
                }
            }
        }

        public long[] RunsPerShard { get; }

        public long Shards { get; }

        public (int Batch, long First, long Last) Locate(long shard)
        {
            int found = _starts.BinarySearch(shard),
                share = found >= 0 ? found : ~found - 1;
            (int batch, long before) = _shares[share];
            long done = (before + shard - _starts[share]) * RunsPerShard[batch];
            return (batch, done + 1, Math.Min(done + RunsPerShard[batch], _batches[batch].Runs));
        }
    }
}
