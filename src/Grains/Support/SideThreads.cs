using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Grains;

/// <summary>
/// Runs what may take seconds, such as planning, on threads of its own: a busy thread pool misses membership probes.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class SideThreads(JobOptions options)
{
    // More than the cores, so that a few large plans do not hold up the small ones.
    private readonly SemaphoreSlim _free = new(options.Threads + 4);

    public async Task<T> RunAsync<T>(Func<T> work)
    {
        await _free.WaitAsync();
        try
        {
            const TaskCreationOptions OwnThread =
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            return await Task.Factory.StartNew(work, CancellationToken.None, OwnThread, TaskScheduler.Default);
        }
        finally
        {
            _free.Release();
        }
    }
}
