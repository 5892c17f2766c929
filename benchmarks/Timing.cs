using System.Diagnostics;
using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>Times whole jobs, from the request to the result.</summary>
internal static class Timing
{
    /// <summary>The setting of every comparison with a peer: n = 800 and ℓ = 8, so 100 draws a replicate.</summary>
    public static RunRequest Standard { get; } = new() { BlockLength = 8, Jab = JabMethod.Off };

    /// <summary>Debian's NumPy and SciPy belong to its own interpreter, which need not be first on the path.</summary>
    public static string Python { get; } =
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

    public static DataSet Ar800 => DataSet.Of(Repository.Column("ar1-800.csv", "x"));

    public static DataSet Sunspots => DataSet.Of(Repository.Column("sunspots.csv", "sunspots"));

    public static double[] Autoregressive(int rows, double coefficient = 0.5, int seed = 1)
    {
        var random = new Random(seed);
        double level = 0;
        return [.. Enumerable.Range(0, rows).Select(_ => level = (coefficient * level) + Normal.Sample(random, 0, 1))];
    }

    public static (RunResult Result, double Seconds) Once(
        DataSet data,
        RunRequest request,
        int threads = 1,
        LaneWidth? width = null
    )
    {
        long start = Stopwatch.GetTimestamp();
        var result = (RunResult)
            new LocalRunner { Threads = threads, Width = width ?? LaneWidths.Widest }.Run(JobPlan.Create(request, data).Start());
        return (result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The best of three; the first also compiles the code.</summary>
    public static double Seconds(DataSet data, RunRequest request, int threads = 1, LaneWidth? width = null) =>
        Best(() => Once(data, request, threads, width).Seconds);

    public static double Rate(DataSet data, RunRequest request, int threads = 1, LaneWidth? width = null) =>
        request.Replicates!.Value / Seconds(data, request, threads, width);

    public static double Best(Func<double> seconds) => Enumerable.Range(0, 3).Min(_ => seconds());

    /// <returns>What the program printed; null if it is absent or failed, which is said on standard error.</returns>
    public static string? Output(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == 0)
            {
                return output;
            }

            Console.Error.WriteLine($"{program} failed: {errors.Result.Trim()}{output.Trim()}");
        }
        catch (System.ComponentModel.Win32Exception)
        {
            Console.Error.WriteLine($"{program} is not installed.");
        }

        return null;
    }
}
