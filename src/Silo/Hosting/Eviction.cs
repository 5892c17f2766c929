namespace JabCluster.Silo;

/// <summary>
/// Notes that this silo is no longer a member of the cluster. Orleans would end the process; the server starts a new silo in it
/// instead.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    private readonly TaskCompletionSource<string> _reason = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<string> Reason => _reason.Task;

    public void Report(string reason) => _reason.TrySetResult(reason);

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        Report(context ?? exception?.Message ?? "Orleans met a fatal error");
}
