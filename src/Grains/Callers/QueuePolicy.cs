using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// Who may add to the queue. Half of its places are kept, in equal parts, for the callers that may submit, and the rest go to
/// whoever comes first; so one caller can use an idle cluster and cannot shut the others out.
/// </summary>
internal sealed class QueuePolicy(JobOptions options)
{
    private readonly string[] _submitters = [.. options.Submitters()];

    /// <param name="caller">Who is submitting.</param>
    /// <param name="seconds">The job's estimated work; 0 while it is unknown.</param>
    /// <param name="loads">The unfinished jobs of every caller that has any.</param>
    /// <exception cref="JabClusterException">It must wait for jobs to end.</exception>
    public void Admit(Caller caller, double seconds, IReadOnlyDictionary<string, QueueLoad> loads)
    {
        QueueLoad own = loads.GetValueOrDefault(caller.Name);
        if (own.Jobs >= caller.MaxUnfinishedJobs)
        {
            throw Full(
                $"This key already has its quota of {caller.MaxUnfinishedJobs:N0} unfinished jobs.",
                $"Keys:{caller.Name}:MaxUnfinishedJobs"
            );
        }

        if (own.Seconds + seconds > caller.MaxQueuedSeconds)
        {
            throw Full(
                $"This key's jobs have about {own.Seconds:N0} seconds of one core left, "
                    + $"and this one would take it past its quota of "
                    + $"{caller.MaxQueuedSeconds:0.###}.",
                $"Keys:{caller.Name}:MaxQueuedSeconds"
            );
        }

        int limit = options.Limits.MaxUnfinishedJobs;
        long taken = loads.Values.Sum(load => load.Jobs);
        if (taken >= limit)
        {
            throw Full($"The server already holds its limit of {limit:N0} unfinished jobs.", "Limits:MaxUnfinishedJobs");
        }

        long keptForEach = limit / (2 * Math.Max(1, _submitters.Length));
        long keptForOthers = _submitters
            .Where(name => name != caller.Name)
            .Sum(name => Math.Max(0, keptForEach - loads.GetValueOrDefault(name).Jobs));
        if (own.Jobs >= keptForEach && taken + keptForOthers >= limit)
        {
            throw Full(
                $"This key has {own.Jobs:N0} unfinished jobs, and the queue's other places are kept for other keys.",
                "Limits:MaxUnfinishedJobs"
            );
        }
    }

    private static JabClusterException Full(string cause, string setting) =>
        new(Problem.QueueFull, $"{cause} Try again when some have ended, or raise Jab:{setting}.");
}
