using System.Diagnostics;

namespace JabCluster.Soak;

/// <summary>The one clock of a run, in seconds.</summary>
internal static class Clock
{
    /// <summary>What takes longer than this counts as never happening.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private static readonly Stopwatch Running = Stopwatch.StartNew();

    public static double Now => Running.Elapsed.TotalSeconds;

    /// <summary>Waits, and returns early without throwing once it is stopped.</summary>
    public static async Task SleepAsync(double seconds, CancellationToken stop = default) =>
        await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, seconds)), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, double everySeconds = 0.5)
    {
        double deadline = Now + Patience.TotalSeconds;
        while (!await condition())
        {
            Assert.True(Now < deadline, $"Waited {Patience.TotalSeconds} s in vain until {what}.");
            await SleepAsync(everySeconds);
        }
    }
}
