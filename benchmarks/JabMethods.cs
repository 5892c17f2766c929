namespace JabCluster.Benchmarks;

/// <summary>What reuse and coupling cost for their accuracy. The first release's rules choose between just those two.</summary>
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
            var first = new Planner(CostModel.Original);
            JabMethod auto = RunPlan.Settle(new RunDesign(request, new Analysis(request, data, null), length), first).Jab.Method;
            Console.WriteLine($"{statistic, -12} {rows, 5} {length, 3} {delete, 3}  {ratio, 6:G3}  {OptionNames.Of(auto)}");
        }
    }
}
