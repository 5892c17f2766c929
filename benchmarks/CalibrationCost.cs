using System.Diagnostics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>What calibration adds to a default run.</summary>
internal static class CalibrationCost
{
    public static void Run()
    {
        Console.WriteLine("| Statistic | AR | Rows | Without, s | Calibration, s | Adds |\n|---|--:|--:|--:|--:|--:|");
        (string Statistic, double Coefficient, int[] Sizes)[] cases =
        [
            ("mean", 0.5, [100, 1000, 10_000, 100_000, 1_000_000]),
            ("mean", 0.999, [10_000, 50_000, 1_000_000]),
            ("sd", 0.9, [100, 10_000]),
            ("ar:2", 0.9, [100, 1000]),
            ("median", 0.9, [100, 10_000]),
            ("trimmed-mean:0.1", 0.9, [1000]),
        ];
        foreach ((string statistic, double coefficient, int[] sizes) in cases)
        {
            foreach (int rows in sizes)
            {
                (double without, double added) = Seconds(
                    DataSet.Of(Timing.Autoregressive(rows, coefficient)),
                    new RunRequest { Statistic = statistic }
                );
                Console.WriteLine(
                    $"| {statistic} | {coefficient} | {rows:N0} | {without:0.00} | {added:0.000} | {added / without:P0} |"
                );
            }
        }
    }

    /// <summary>The difference of two whole runs would be lost in their noise, so calibration is timed alone.</summary>
    private static (double Without, double Added) Seconds(DataSet data, RunRequest request)
    {
        (RunResult result, double without) = Timing.Once(data, request with { Calibrate = false });
        var analysis = new Analysis(request, data, null);

        // The block length has needed these already.
        _ = analysis.Statistic.InfluenceValues;
        long start = Stopwatch.GetTimestamp();
        var calibrator = Calibrator.For(analysis, result.Replicates);
        foreach (Step step in calibrator.Steps(Planner.Fresh()))
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, CancellationToken.None));
        }

        new CalibratedAnswers(request, analysis, calibrator).AddTo(result);
        return (without, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
