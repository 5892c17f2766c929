using JabCluster.Contracts;

namespace JabCluster.Client;

/// <summary>
/// Repeats a call while the server is out of reach. Each attempt has a watchdog, since a call to a frozen or dead silo just
/// hangs.
/// </summary>
internal sealed class Retrier(ITransport transport, JabClientOptions options, TimeProvider time)
{
    // A stream's heartbeats come at most 3 s apart.
    private const double WatchdogSeconds = 6;
    private const double SlowestBytesPerSecond = 500_000;

    private volatile bool _hasAnswered;

    public async Task<T> CallAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancellation, int bytes = 0)
    {
        long started = time.GetTimestamp();
        double allowed = WatchdogSeconds + (bytes / SlowestBytesPerSecond);
        for (int attempt = 1; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var watchdog = new CancellationTokenSource(TimeSpan.FromSeconds(allowed), time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, watchdog.Token);
            Exception fault;
            try
            {
                T answer = await call(either.Token).ConfigureAwait(false);
                _hasAnswered = true;
                return answer;
            }
            catch (JabClusterException refusal) when (refusal.Problem == Problem.InvalidInput)
            {
                _hasAnswered = true;
                throw refusal.Error.ToInputException();
            }
            catch (JabClusterException refusal) when (refusal.Problem == Problem.Unavailable)
            {
                (_hasAnswered, fault) = (true, refusal);
            }
            catch (Exception problem) when (watchdog.IsCancellationRequested && problem is OperationCanceledException)
            {
                // The call may only be slow, so the next attempt is given longer.
                fault = new TimeoutException($"There was no answer in {allowed:0} s.");
                allowed = Math.Min(allowed * 2, 600);
            }
            catch (Exception problem) when (transport.IsOutage(problem))
            {
                fault = problem;
            }

            cancellation.ThrowIfCancellationRequested();
            bool triedAll = attempt >= options.Addresses.Count && (attempt > 1 || fault is not TimeoutException);
            if (triedAll && time.GetElapsedTime(started) >= (_hasAnswered ? options.OutageTimeout : options.ConnectTimeout))
            {
                throw new JabClusterException(
                    Problem.Unavailable,
                    $"{transport.Name} cannot be reached: {fault.GetBaseException().Message}",
                    fault
                );
            }

            // Jitter keeps the clients of a restarted server from all coming back at once.
            double pause = Math.Min(0.05 * Math.Pow(2, Math.Min(attempt, 5)), 1) * (0.5 + (Random.Shared.NextDouble() / 2));
            await Task.Delay(TimeSpan.FromSeconds(pause), time, cancellation).ConfigureAwait(false);
        }
    }
}
