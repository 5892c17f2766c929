using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace JabCluster.Cli;

/// <summary>Turns the first Ctrl+C into a cancellation. A second one ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly CancellationTokenSource Source = new();

    private readonly PosixSignalRegistration _registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
    {
        signal.Cancel = !Happened;
        Source.Cancel();
    });

    public static bool Happened => Source.IsCancellationRequested;

    public CancellationToken Token { get; } = Source.Token;

    /// <summary>
    /// Does work that has nothing to save and may not notice a cancellation, such as waiting on standard input.
    /// </summary>
    public static T Abandonable<T>(Func<T> work, CancellationToken cancellation)
        where T : class
    {
        T? result = null;
        ExceptionDispatchInfo? failure = null;
        var finished = new ManualResetEventSlim(initialState: false, spinCount: 0);
        new Thread(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception problem)
            {
                failure = ExceptionDispatchInfo.Capture(problem);
            }

            finished.Set();
        })
        {
            IsBackground = true,
        }.Start();
        finished.Wait(cancellation);
        failure?.Throw();
        return result!;
    }

    public void Dispose() => _registration.Dispose();
}
