namespace JabCluster.Benchmarks;

/// <summary>What each way to the JAB costs for its accuracy.</summary>
internal static class JabMethods
{
    /// <summary>Noise falls as 1/seconds, so noise × seconds compares methods whatever their replicates.</summary>
    public static void ErrorPerSecond()
    {
        Console.WriteLine($"{"statistic", -12} {"n", 5} {"ℓ", 3} {"m", 3}  reuse's noise × seconds over coupled's; auto");
        (string Statistic, int Rows, int Length, int Delete)[] settings =
        [
            ("mean", 125, 5, 7),
            ("mean", 800, 8, 1),
            ("mean", 800, 8, 3),
            ("mean", 800, 8, 18),
            ("mean", 800, 1, 1),
            ("mean", 5000, 15, 52),
            ("variance", 800, 8, 3),
            ("variance", 800, 8, 18),
            ("ar:2", 125, 5, 7),
            ("ar:2", 800, 8, 3),
            ("ar:2", 800, 8, 18),
            ("ar:2", 800, 8, 37),
            ("median", 125, 5, 7),
            ("median", 800, 8, 18),
            ("median", 800, 8, 50),
        ];
        foreach ((string statistic, int rows, int length, int delete) in settings)
        {
            DataSet data = DataSet.Of(Timing.Autoregressive(rows));
            var request = new RunRequest
            {
                Statistic = statistic,
                BlockLength = length,
                Delete = delete,
                Targets = [statistic == "median" ? "root-cdf:0.5" : "cdf:0"],
                Intervals = [IntervalMethod.Normal],
            };
            double Cost(JabMethod method, long replicates)
            {
                RunRequest timed = request with { Jab = method, Replicates = replicates };
                JabResult jab = Timing.Once(data, timed).Result.Estimates[0].Targets[0].Jab!;
                return (jab.RawVariance - jab.Variance)!.Value * Timing.Once(data, timed).Seconds;
            }

            long coupled =
                (
                    statistic switch
                    {
                        "mean" => 400_000_000,
                        "variance" => 80_000_000,
                        "ar:2" => 10_000_000,
                        _ => 800_000,
                    }
                ) / rows;
            double ratio =
                Cost(JabMethod.Reuse, statistic == "median" ? 100_000 : 400_000_000 / rows) / Cost(JabMethod.Coupled, coupled);
            JabMethod auto = RunPlan
                .Settle(new RunDesign(request, new Analysis(request, data, null), length), Planner.Fresh())
                .Jab.Method;
            Console.WriteLine($"{statistic, -12} {rows, 5} {length, 3} {delete, 3}  {ratio, 6:G3}  {OptionNames.Of(auto)}");
        }
    }

    /// <summary>
    /// The textbook estimator is reuse without noise removal. Its error is at least its bias, the noise, so the time at which
    /// the noise falls to a tenth of the variance is a lower bound. It is projected from a short run on this kernel.
    /// </summary>
    public static void TimeToPrecision()
    {
        foreach ((string name, DataSet data) in new[] { ("sunspots.csv", Timing.Sunspots), ("ar1-800.csv", Timing.Ar800) })
        {
            foreach (string[] targets in new string[][] { [], ["cdf:0"] })
            {
                var request = new RunRequest { Targets = targets, Precision = 0.1 };
                (RunResult result, double seconds) = Timing.Once(data, request, Environment.ProcessorCount);
                (RunResult reuse, double reuseSeconds) = Timing.Once(
                    data,
                    request with
                    {
                        Precision = null,
                        Jab = JabMethod.Reuse,
                        Replicates = 5_000_000,
                    },
                    Environment.ProcessorCount
                );
                double growth = reuse
                    .Estimates[0]
                    .Targets.Zip(result.Estimates[0].Targets, (noisy, precise) =>
                        (noisy.Jab!.RawVariance - noisy.Jab.Variance) / (0.1 * precise.Jab!.Variance)
                    )
                    .Max()!
                    .Value;
                double reached = result
                    .Estimates[0]
                    .Targets.Max(target => target.Jab!.VarianceError / target.Jab.Variance)!
                    .Value;
                Console.WriteLine(
                    $"{name, -13} {(targets is [] ? "default targets" : "cdf:0"), -16} {seconds, 7:F2} s, "
                        + $"{result.Replicates, 13:N0} replicates, reaching {reached:F3}; "
                        + $"textbook at least {growth * reuseSeconds, 8:F3} s, {growth * reuse.Replicates, 15:N0}"
                );
            }
        }
    }
}
