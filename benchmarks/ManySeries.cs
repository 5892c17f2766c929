using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>A comparison beside NumPy and arch on one thread, and the default jobs on many series on all cores.</summary>
internal static class ManySeries
{
    private const int Rows = 1000;
    private const int BlockLength = 10;
    private const int Replicates = 10_000;

    public static void AgainstPeers()
    {
        foreach ((string task, int columns) in new[] { ("benchmark", 1000), ("set", 200) })
        {
            DataSet data = Columns(columns);
            var request = new CompareRequest
            {
                Better = Better.Lower,
                Calibrate = false,
                Scheme = Scheme.Circular,
                BlockLength = BlockLength,
                Replicates = Replicates,
                ConfidenceSet = task == "set",
            };

            // The least of many runs is one that the compiler has finished with.
            double ours = Enumerable.Range(0, 20).Min(_ => Seconds(data, request, threads: 1));
            double? least = Jab.Compare(data, request).Candidates.Min(one => one.ConfidenceSetPValue ?? one.AdjustedPValue);
            Console.WriteLine($"{(task == "set" ? "A confidence set" : "Against a benchmark")}, {columns:N0} columns");
            Console.WriteLine($"  {"JabCluster", -12} {ours, 8:F3} s, least p-value {least:F3}");
            Report("numpy", task, data, Replicates, ours);
            Report("arch", task, data, Replicates / 10, ours);
        }
    }

    public static void Defaults()
    {
        int threads = Environment.ProcessorCount;
        Console.WriteLine(
            $"compare, 200 columns: {Seconds(Columns(200), new CompareRequest { Better = Better.Lower }, threads):F1} s"
        );
        double few = Seconds(Columns(1000), new EachRequest(), threads);
        double many = Seconds(Columns(10_000), new EachRequest(), threads);
        Console.WriteLine($"each, 1,000 series: {few:F1} s; 10,000 series: {many:F1} s, {many / few:F1} times as long");
        Console.WriteLine($"peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20:N0} MB");
    }

    private static DataSet Columns(int count) =>
        new([.. Enumerable.Range(1, count).Select(seed => new DataColumn($"s{seed}", Timing.Autoregressive(Rows, seed: seed)))]);

    private static double Seconds(DataSet data, JobRequest request, int threads)
    {
        long start = Stopwatch.GetTimestamp();
        _ = new LocalRunner { Threads = threads }.Run(JobPlan.Create(request, data).Start());
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static void Report(string tool, string task, DataSet data, int replicates, double ours)
    {
        string file = Path.GetTempFileName();
        File.WriteAllBytes(file, [.. data.Columns.SelectMany(column => MemoryMarshal.AsBytes(column.Values.Span).ToArray())]);
        string script = Path.Combine(Repository.Root, "benchmarks", "peers", "comparison.py");
        double[]? Once() =>
            Timing
                .Output(Timing.Python, script, tool, task, file, $"{data.Columns.Count}", $"{BlockLength}", $"{replicates}")
                ?.Split(' ')
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture))
                .ToArray();
        double[]? best = Enumerable.Range(0, tool == "arch" ? 1 : 3).Select(_ => Once()).MinBy(figures => figures?[0]);
        File.Delete(file);

        string outcome = best is [double seconds, double pValue]
            ? $"{seconds, 8:F3} s for {replicates:N0} replicates, least p-value {pValue:F3}; "
                + $"ours is {seconds * Replicates / replicates / ours:N1} times as fast"
            : "not measured";
        Console.WriteLine($"  {tool, -12} {outcome}");
    }
}
