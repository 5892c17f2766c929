namespace JabCluster.Statistics.Jobs;

/// <summary>
/// A job in progress: it merges tallies in shard order, whatever order they come in. Use it from one thread at a time.
/// </summary>
public sealed class JobState
{
    private readonly StepCursor _cursor;
    private readonly Dictionary<long, Func<Tally>> _early = [];

    private JobState(Workflow workflow, Planner plan) => _cursor = new StepCursor(workflow, plan);

    /// <summary>The number of the current round, from 0.</summary>
    public int Round { get; private set; }

    /// <summary>The number of shards in the current round; 0 once the job is finished.</summary>
    public long Shards => _cursor.Current?.Round?.Shards ?? 0;

    /// <summary>Shards below this number are merged. Later ones wait in memory, so issue only a bounded number past it.</summary>
    public long MergedShards { get; private set; }

    /// <summary>The bootstrap replicates of all merged shards, pilots included.</summary>
    public long ReplicatesDrawn { get; private set; }

    /// <summary>The answer with all its details, once the job is finished; see <see cref="JobResult.AsRequested"/>.</summary>
    public JobResult? Result => _cursor.Result;

    internal Round? CurrentRound => _cursor.Current?.Round;

    /// <summary>What a worker needs, beside the request and the data, to run this round's shards.</summary>
    public byte[] DescribeRound() => BinaryFormat.WriteState(_cursor.Plan, writer => _cursor.Save(writer, withTallies: false));

    /// <summary>
    /// Takes a shard's tally. The last one of a round plans the next round or makes the result, which can take a moment.
    /// </summary>
    /// <returns>False if the shard was already taken or belongs to another round.</returns>
    /// <exception cref="JabInputException">The data turn out not to suit the request; the job cannot go on.</exception>
    public bool Accept(int round, long shard, byte[] tally)
    {
        ArgumentNullException.ThrowIfNull(tally);

        // A tally that must wait stays as bytes, where most counts take an eighth of the room.
        BinaryReader reader = BinaryFormat.OpenPart(shard > MergedShards ? [.. tally] : tally);
        return Take(round, shard, () => Tally.Read(reader));
    }

    /// <summary>
    /// The phase, how far it has come, and the running estimates. It costs up to milliseconds, so call it a few times a second.
    /// </summary>
    public JobProgress Progress() => _cursor.Current?.Progress(MergedShards) ?? new JobProgress("done", 1, 1, []);

    /// <summary>All that is merged, in a versioned form for <see cref="JobPlan.Resume"/>.</summary>
    public byte[] Checkpoint() => BinaryFormat.WriteState(_cursor.Plan, writer =>
        {
            writer.Write(Round);
            writer.Write(MergedShards);
            writer.Write(ReplicatesDrawn);
            _cursor.Save(writer, withTallies: true);
        });

    /// <summary>The checkpoint of any job that has not begun: a plan and nothing more.</summary>
    internal static byte[] Unstarted() => BinaryFormat.WriteState(Planner.Fresh(), _ => { });

    /// <exception cref="JabInputException">A check that was left for the start has failed.</exception>
    internal static JobState Begin(Workflow workflow, Planner plan)
    {
        workflow.FinishChecks();
        return new JobState(workflow, plan);
    }

    internal static JobState Restore(Workflow workflow, byte[] checkpoint)
    {
        using BinaryReader reader = BinaryFormat.OpenState(checkpoint, out Planner plan);
        if (reader.BytesLeft() == 0)
        {
            return Begin(workflow, plan);
        }

        var state = new JobState(workflow, plan);
        try
        {
            return state.TryLoad(reader) ? state : throw BinaryFormat.Damaged();
        }
        catch (Exception problem) when (problem is not (JabInputException or InvalidDataException or OutOfMemoryException))
        {
            // Version 1 has no checksum, so its damage shows as whatever the steps make of it.
            throw BinaryFormat.Damaged(problem);
        }
    }

    internal bool AcceptTally(int round, long shard, Tally tally) => Take(round, shard, () => tally);

    private bool TryLoad(BinaryReader reader)
    {
        Round = reader.ReadInt32();
        MergedShards = reader.ReadInt64();
        ReplicatesDrawn = reader.ReadInt64();
        if (!_cursor.TryLoad(reader, withTallies: true) || reader.BytesLeft() > 0)
        {
            return false;
        }

        bool isWithinRound = MergedShards >= 0 && MergedShards < Shards;
        return Round >= 0 && ReplicatesDrawn >= 0 && (isWithinRound || (Result is not null && MergedShards == 0));
    }

    private bool Take(int round, long shard, Func<Tally> tally)
    {
        if (round != Round || shard < MergedShards || shard >= Shards || !_early.TryAdd(shard, tally))
        {
            return false;
        }

        Step step = _cursor.Current!;
        while (_early.Remove(MergedShards, out Func<Tally>? next))
        {
            ReplicatesDrawn += step.Round!.Replicates(MergedShards);
            step.Merge(MergedShards++, next());
        }

        if (MergedShards == Shards)
        {
            _cursor.EndRound();
            Round++;
            MergedShards = 0;
        }

        return true;
    }
}
