using System.Diagnostics;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cli;

/// <summary>Runs a job in this process, with a progress bar.</summary>
internal static class LocalJob
{
    public static JobResult Run(
        JobRequest request,
        DataSet? data,
        StatisticRegistry? statistics,
        int threads,
        CancellationToken cancellation
    )
    {
        using var bar = new ProgressBar();
        return Interruption.Abandonable(
            () => Run(JobPlan.Create(request, data, statistics).Start(), threads, bar, afterShard: null, cancellation),
            cancellation
        );
    }

    /// <summary>
    /// Runs a job on from where it stands. After a cancellation, no thread touches the state, so it can be saved.
    /// </summary>
    public static JobResult Run(
        JobState state,
        int threads,
        ProgressBar bar,
        Action<JobState>? afterShard,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp();
        var runner = new LocalRunner
        {
            Threads = threads,
            AfterShard = current =>
            {
                afterShard?.Invoke(current);
                if (bar.IsDue)
                {
                    bar.Show(current.Progress());
                }
            },
        };
        JobResult result = runner.Run(state, cancellation);
        return result with { Execution = new Execution(Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3), threads) };
    }
}
