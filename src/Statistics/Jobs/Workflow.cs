namespace JabCluster.Statistics.Jobs;

/// <summary>
/// A job written as straight-line code that yields its steps and reads each one's answer afterwards.
/// The code between steps is pure, so replaying it over saved steps resumes the job anywhere.
/// </summary>
internal abstract class Workflow
{
    /// <summary>Set once <see cref="Steps"/> has run out.</summary>
    public JobResult? Result { get; protected set; }

    /// <param name="planner">Makes and keeps every choice that rests on a cost.</param>
    public abstract IEnumerable<Step> Steps(Planner planner);

    /// <summary>Runs the whole job on the calling thread.</summary>
    public JobResult RunHere(Planner planner, ShardContext context)
    {
        foreach (Step step in Steps(planner))
        {
            step.RunHere(context);
        }

        return Result!;
    }
}

/// <summary>A validated request: what it will cost, and a way to start it afresh.</summary>
/// <param name="Seconds">A model of the work, in seconds of one core; with a precision, of the most it may do.</param>
/// <param name="Start">Makes a new workflow.</param>
internal sealed record PreparedJob(double Seconds, Func<Workflow> Start);
