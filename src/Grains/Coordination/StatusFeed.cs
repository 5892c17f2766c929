using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>
/// A running job's latest state, for watchers. It keeps nothing for each of them, so a slow or vanished one costs nothing.
/// </summary>
internal sealed class StatusFeed(TimeProvider time)
{
    private readonly Lock _gate = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private JobInfo? _latest;
    private bool _closed;

    public void Publish(JobInfo job) => Change(job, close: false);

    /// <summary>Sends watchers to the store, which alone may say that a job has ended.</summary>
    public void Close() => Change(null, close: true);

    public async Task<JobInfo?> NextAsync(long sequence, TimeSpan patience)
    {
        Task changed;
        lock (_gate)
        {
            if (_closed || _latest?.Sequence > sequence)
            {
                return _latest;
            }

            changed = _changed.Task;
        }

        await changed.WaitAsync(patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            return _latest;
        }
    }

    private void Change(JobInfo? job, bool close)
    {
        lock (_gate)
        {
            if (!_closed)
            {
                (_latest, _closed) = (job, close);
                _changed.SetResult();
                _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            }
        }
    }
}
