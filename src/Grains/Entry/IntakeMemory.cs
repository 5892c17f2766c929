using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Grains;

/// <summary>Parses and plans large submissions one at a time, since their memory is in no job's budget yet. Small ones pass.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class IntakeMemory(JobOptions options)
{
    private const int SmallJobsInTheLargest = 32;

    private readonly SemaphoreSlim _large = new(1);

    public async Task<T> RunAsync<T>(long bytes, SideLane lane, Func<T> work)
    {
        if (bytes <= options.Limits.MaxJobBytes / SmallJobsInTheLargest)
        {
            return await lane.RunAsync(work);
        }

        await _large.WaitAsync();
        try
        {
            return await lane.RunAsync(work);
        }
        finally
        {
            _large.Release();
        }
    }
}
