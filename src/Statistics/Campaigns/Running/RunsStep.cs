using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>Like runs, numbered from 1.</summary>
/// <param name="Runs">How many.</param>
/// <param name="Seconds">A model of one run's time.</param>
/// <param name="Replicates">The bootstrap replicates that one draws.</param>
/// <param name="Run">Does one.</param>
internal sealed record Batch(long Runs, Func<double> Seconds, long Replicates, Func<long, ShardContext, RunOutcome> Run);

/// <summary>
/// Does batches of runs. They take turns, so that the time left is steady and a study stopped early has something of every cell.
/// </summary>
internal sealed class RunsStep : Step
{
    /// <summary>Keeps a shard short even where the model of cost is far too low.</summary>
    public const long MostRunsInShard = 200;

    private const int Turns = 128;

    private readonly string _phase;
    private readonly IReadOnlyList<Batch> _batches;
    private readonly Action<RunValue>? _eachValue;
    private Deferred<Schedule> _schedule;
    private Round? _round;
    private bool _isFinished;

    public RunsStep(string phase, IReadOnlyList<Batch> batches, CostModel costs, Action<RunValue>? eachValue = null)
    {
        (_phase, _batches, _eachValue) = (phase, batches, eachValue);
        Totals = [.. batches.Select(_ => new RunTotals())];

        // A run's time may take a whole data set to find, and a step that is loaded never needs it.
        _schedule = new(() =>
            new Schedule(
                batches,
                [
                    .. batches.Select(batch =>
                        (long)Math.Clamp(costs.RunsShard / batch.Seconds(), 1, Math.Min(batch.Runs, MostRunsInShard))
                    ),
                ]
            )
        );
    }

    /// <summary>One for each batch, of the runs merged so far.</summary>
    public RunTotals[] Totals { get; }

    public override Round? Round => _isFinished ? null : _round ??= RoundOf(_schedule.Value);

    public override void Merge(long shard, Tally tally)
    {
        int batch = _schedule.Value.Locate(shard).Batch;
        var part = RunTotals.From(tally);
        part.Values.ForEach(value => _eachValue?.Invoke(value with { Cell = batch + 1 }));
        Totals[batch].Merge(part);
    }

    public override void EndRound() => _isFinished = true;

    public override JobProgress Progress(long mergedShards) =>
        new(_phase, Totals.Sum(total => total.Runs), _batches.Sum(batch => batch.Runs), []);

    // The shards' sizes are saved, so that a checkpoint outlives a change in the model of cost.
    public override void Save(BinaryWriter writer, bool withTallies)
    {
        writer.Write(_isFinished);
        new Tally(_schedule.Value.RunsPerShard, []).Write(writer);
        writer.Write(_isFinished || withTallies);
        foreach (RunTotals total in _isFinished || withTallies ? Totals : [])
        {
            total.ToTally().Write(writer);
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
        for (int batch = 0; hasTotals && batch < Totals.Length; batch++)
        {
            Totals[batch] = RunTotals.From(Tally.Read(reader));
        }
    }

    private Round RoundOf(Schedule schedule) =>
        new(
            schedule.Shards,
            (shard, context) =>
            {
                (int batch, long first, long last) = schedule.Locate(shard);
                return RunTotals.Of(_batches[batch].Run, first, last, _eachValue is not null, context).ToTally();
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
