using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace JabCluster.Tests;

/// <summary>Waits for what must happen in the end. The limit is generous, since it only stops a test from hanging.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Limit, $"Still false after {Limit.TotalSeconds} s: {what}");
            await Task.Delay(waited.ElapsedMilliseconds < 500 ? 20 : 100);
        }
    }
}
