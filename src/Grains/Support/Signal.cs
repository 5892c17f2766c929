using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Grains;

/// <summary>Wakes one loop. Any number of calls between two waits wake it once.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class Signal
{
    private readonly SemaphoreSlim _wake = new(0);

    public void Set()
    {
        if (_wake.CurrentCount == 0)
        {
            _wake.Release();
        }
    }

    public Task WaitAsync(TimeSpan atMost) => _wake.WaitAsync(atMost);
}
