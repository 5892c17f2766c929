using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Grains;

/// <summary>
/// Whether a coordinator's trouble is the job's, which fails it, or may be this silo's, which leaves it for another turn.
/// </summary>
internal static class TurnPolicy
{
    public const int MaxFruitlessClaims = 20;

    private const int MaxFaults = 3;

    /// <summary>Memory comes back as other jobs' shards end, so it is given time before the next try is spent.</summary>
    public static TimeSpan PauseAfter(Exception problem) => TimeSpan.FromSeconds(problem is OutOfMemoryException ? 5 : 0.5);

    /// <summary>A job that takes its silo down would otherwise take every silo down in turn, for ever.</summary>
    public static JobError? Exhausted(StoredJob job) =>
        job.FruitlessClaims <= MaxFruitlessClaims
            ? null
            : new JobError(
                Problem.JobFailed,
                $"The job was started {MaxFruitlessClaims} times without reaching a checkpoint. "
                    + $"The silos' logs say why; it may need more memory."
            );

    /// <summary>A job of a later release, or with other code of a user's, waits for the silos that have it.</summary>
    public static bool IsForAnotherRelease(Exception problem) => problem is InvalidDataException;

    /// <param name="job">The job as this turn claimed it.</param>
    /// <param name="problem">What was thrown.</param>
    /// <param name="planned">
    /// Whether the plan had been made. Some silo accepted the job, so one that cannot plan it probably lacks its statistic.
    /// </param>
    /// <returns>Null if the job should have another turn.</returns>
    public static JobError? Verdict(StoredJob job, Exception problem, bool planned) =>
        problem switch
        {
            JabInputException refusal => planned || job.FruitlessClaims >= MaxFruitlessClaims ? JobError.Of(refusal) : null,
            DamagedRecordException damage => new JobError(Problem.JobFailed, damage.Message),
            _ when IsForAnotherRelease(problem) || job.FruitlessClaims < MaxFaults => null,
            _ => new JobError(Problem.JobFailed, $"{problem.GetType().Name}: {problem.Message}"),
        };
}
