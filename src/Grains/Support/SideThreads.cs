using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Grains;

/// <summary>
/// Runs what may take seconds, such as planning, on threads of its own: a busy thread pool misses membership probes.
/// Each caller has a lane, so nobody waits for another's backlog.
/// </summary>
internal sealed class SideThreads(JobOptions options)
{
    private readonly ConcurrentDictionary<string, SideLane> _lanes = [];

    // More than the cores, so that a few large plans do not hold up the small ones.
    public SideLane Of(string caller) => _lanes.GetOrAdd(caller, _ => new SideLane(options.Threads + 4));
}

[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class SideLane(int threads)
{
    private readonly SemaphoreSlim _free = new(threads);

    public Task<T> RunAsync<T>(Func<T> work)
    {
        const TaskCreationOptions OwnThread =
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        return _free.HoldAsync(() => Task.Factory.StartNew(work, CancellationToken.None, OwnThread, TaskScheduler.Default));
    }
}
