namespace JabCluster.Statistics.Jobs;

/// <summary>
/// A job written as straight-line code that yields its steps and reads each one's answer afterwards.
/// The code between steps is pure, so replaying it over saved steps resumes the job anywhere.
/// </summary>
internal abstract class Workflow
{
    /// <summary>Set once <see cref="Steps"/> has run out.</summary>
    public JobResult? Result { get; protected set; }

    /// <summary>Makes the checks that were too slow for accepting the job. Workers and resumed jobs leave them out.</summary>
    /// <exception cref="JabInputException">One fails.</exception>
    public virtual void FinishChecks() { }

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
/// <param name="Forecast">
/// The likely work in seconds of one core; with a precision, the most it may do. It may rest on a timing, so no plan rests on it.
/// </param>
/// <param name="Start">Makes a new workflow.</param>
internal sealed record PreparedJob(Func<double> Forecast, Func<Workflow> Start)
{
    /// <summary>An analysis's work by the cost model alone, by which a campaign cuts its shards.</summary>
    public double PlannedSeconds { get; init; }
}
