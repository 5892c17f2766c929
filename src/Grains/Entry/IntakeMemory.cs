using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// Parses and plans large submissions and draws large reports, whose memory is in no job's budget: one at a time, callers in
/// turn, and only beside open jobs that leave room. Small ones pass.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class IntakeMemory(SideThreads side, PlanCache plans, JobOptions options)
{
    private const int SmallPartOfLargestJob = 32;

    private readonly SemaphoreSlim _large = new(1);
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _callersTurns = [];

    /// <exception cref="JabClusterException">It does not fit now.</exception>
    public async Task<T> RunAsync<T>(Caller caller, long bytes, Func<T> work)
    {
        SideLane lane = side.Of(caller.Name);
        if (bytes <= options.Limits.MaxJobBytes / SmallPartOfLargestJob)
        {
            return await lane.RunAsync(work);
        }

        // A caller has one place in the common queue, however many submissions it sends.
        SemaphoreSlim ownTurn = _callersTurns.GetOrAdd(caller.Name, _ => new SemaphoreSlim(1));
        return await ownTurn.HoldAsync(() =>
            _large.HoldAsync(() =>
            {
                RequireRoom(bytes);
                return lane.RunAsync(work);
            })
        );
    }

    private void RequireRoom(long bytes)
    {
        long held = plans.HeldBytes;
        if (held > 0 && held + bytes > Math.Max(JobLimits.MemoryBytes, options.Limits.MaxJobBytes))
        {
            throw new JabClusterException(
                Problem.Unavailable,
                "Running jobs leave too little memory for data of this size. Try again when some have ended."
            );
        }
    }
}
