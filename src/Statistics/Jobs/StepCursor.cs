namespace JabCluster.Statistics.Jobs;

/// <summary>A position in a workflow: the finished steps and the current one.</summary>
internal sealed class StepCursor
{
    private readonly Workflow _workflow;
    private readonly IEnumerator<Step> _upcoming;
    private readonly List<byte[]> _finished = [];

    public StepCursor(Workflow workflow, Planner plan)
    {
        _workflow = workflow;
        Plan = plan;
        _upcoming = workflow.Steps(plan).GetEnumerator();
        Current = Next();
    }

    /// <summary>Null once the workflow has its result.</summary>
    public Step? Current { get; private set; }

    public Planner Plan { get; }

    public JobResult? Result => _workflow.Result;

    public void EndRound()
    {
        Step step = Current!;
        step.EndRound();
        if (step.Round is null)
        {
            _finished.Add(BinaryFormat.WritePart(writer => step.Save(writer, withTallies: false)));
            Current = Next();
        }
    }

    public void Save(BinaryWriter writer, bool withTallies)
    {
        writer.Write(_finished.Count);
        foreach (byte[] state in _finished)
        {
            writer.Write(state.Length);
            writer.Write(state);
        }

        Current?.Save(writer, withTallies);
    }

    /// <summary>Moves to a saved position; false if that lies behind this cursor, which cannot go back.</summary>
    public bool TryLoad(BinaryReader reader, bool withTallies)
    {
        int finished = reader.ReadInt32();
        if (finished < _finished.Count)
        {
            return false;
        }

        for (int position = 0; position < finished; position++)
        {
            byte[] state = reader.ReadBytes(reader.Fitting(reader.ReadInt32()));
            if (position == _finished.Count)
            {
                Step step = Current ?? throw new InvalidDataException("The saved state belongs to another request.");
                using BinaryReader saved = BinaryFormat.OpenPart(state);
                step.Load(saved, withTallies: false);
                _finished.Add(state);
                Current = Next();
            }
        }

        Current?.Load(reader, withTallies);
        return true;
    }

    private Step? Next() => _upcoming.MoveNext() ? _upcoming.Current : null;
}
