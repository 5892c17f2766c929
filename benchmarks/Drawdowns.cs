using System.Globalization;
using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>How fast paths are drawn beside NumPy, on one thread; and how often their bound holds for a new path.</summary>
internal static class Drawdowns
{
    private const string File = "returns.csv";

    public static void AgainstNumPy()
    {
        DataSet dax = DataSet.Of(Repository.Column(File, "dax"));
        var request = new RunRequest { Statistic = "drawdown", Replicates = 1000 };
        int chosen = Timing.Once(dax, request).Result.BlockLength;
        foreach (int length in (int[])[chosen, 1, 50])
        {
            Console.WriteLine($"Paths of {dax.Rows:N0} rows in blocks of {length}{(length == chosen ? ", the default" : "")}");
            RunRequest timed = request with { BlockLength = length, Replicates = 300_000L * length };
            double ours = timed.Replicates!.Value / Timing.Best(() => ProcessorSeconds(dax, timed));
            double? median = Timing.Once(dax, timed with { Replicates = 100_000 }).Result.Estimates[0].Targets[1].Value;
            Console.WriteLine($"  {"JabCluster", -20} {ours, 12:N0} a second, median {median:F3}");
            foreach (string way in (string[])["accumulate", "rows", "blocks"])
            {
                (double rate, double theirs) = Enumerable.Range(0, 3).Max(_ => NumPy(way, length));
                string figures = $"{rate, 12:N0} a second, median {theirs:F3}; ours is {ours / rate:F1} times as fast";
                Console.WriteLine($"  {"NumPy " + way, -20} {(double.IsNaN(rate) ? "not measured" : figures)}");
            }
        }
    }

    /// <summary>The share of series whose next rows have a drawdown within the bound for 95% of paths.</summary>
    public static void Coverage()
    {
        const int Rows = 1000;
        const int Runs = 2000;
        (string Name, double Alpha, double Beta)[] models = [("independent", 0, 0), ("GARCH(0.1, 0.85)", 0.1, 0.85)];
        foreach ((string name, double alpha, double beta) in models)
        {
            foreach (int horizon in (int[])[20, 250, Rows])
            {
                var request = new RunRequest
                {
                    Statistic = "drawdown",
                    Horizon = horizon,
                    Side = Side.Upper,
                    Replicates = 1000,
                };
                int within = Enumerable
                    .Range(1, Runs)
                    .Count(seed =>
                    {
                        double[] returns = Returns(Rows + horizon, alpha, beta, seed);
                        RunResult past = Timing.Once(DataSet.Of(returns.AsMemory(0, Rows)), request with { Seed = seed }).Result;
                        return new Drawdown(new DataColumn("x", returns.AsMemory(Rows))).Estimate[0]
                            <= past.Estimates[0].Intervals[0].Upper;
                    });
                double share = (double)within / Runs;
                Console.WriteLine(
                    $"{name, -20} horizon {horizon, 5:N0}: {share:F3} ± {Math.Sqrt(share * (1 - share) / Runs):F3}"
                );
            }
        }
    }

    /// <summary>Of the whole job. The peer counts processor time too, so a busy machine disturbs the ratio little.</summary>
    private static double ProcessorSeconds(DataSet data, RunRequest request)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        _ = Timing.Once(data, request);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>Daily returns with a mean of 0.03% and an sd of 1%.</summary>
    private static double[] Returns(int rows, double alpha, double beta, int seed)
    {
        const int BurnIn = 200;
        var random = new Random(seed);
        double[] returns = new double[BurnIn + rows];
        double variance = 1;
        foreach (ref double row in returns.AsSpan())
        {
            double shock = Normal.Sample(random, 0, Math.Sqrt(variance));
            variance = 1 - alpha - beta + (alpha * shock * shock) + (beta * variance);
            row = 0.0003 + (0.01 * shock);
        }

        return returns[BurnIn..];
    }

    private static (double Rate, double Median) NumPy(string way, int length)
    {
        string script = Path.Combine(Repository.Root, "benchmarks", "peers", "drawdown.py");
        int paths = way == "blocks" ? 20_000 * length : 30_000;
        return
            Timing.Output(Timing.Python, script, Repository.DataFile(File), $"{length}", $"{paths}", way)?.Split(' ')
                is [string rate, string median]
            ? (double.Parse(rate, CultureInfo.InvariantCulture), double.Parse(median, CultureInfo.InvariantCulture))
            : (double.NaN, double.NaN);
    }
}
