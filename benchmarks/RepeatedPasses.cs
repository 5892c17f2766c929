using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>How often a job draws all its replicates a second time to sharpen or find a quantile.</summary>
internal static class RepeatedPasses
{
    public static void Run()
    {
        int allJobs = 0;
        int allRepeats = 0;
        foreach (
            (string statistic, bool isCounts, int rows) in new[]
            {
                ("mean", false, 24),
                ("mean", false, 100),
                ("sd", false, 60),
                ("mean", true, 60),
                ("median", false, 40),
            }
        )
        {
            foreach (
                (JabMethod method, long replicates) in new[]
                {
                    (JabMethod.Off, 20_000L),
                    (JabMethod.Off, 600_000),
                    (JabMethod.Reuse, 20_000),
                    (JabMethod.Reuse, 200_000),
                    (JabMethod.Coupled, 10_000),
                    (JabMethod.Coupled, 70_000),
                }
            )
            {
                int jobs = statistic == "median" ? 40 : 200;
                var request = new RunRequest
                {
                    Statistic = statistic,
                    Jab = method,
                    Replicates = replicates,
                    BlockLength = 3,
                    Calibrate = false,
                };
                int repeats = Enumerable
                    .Range(1, jobs)
                    .AsParallel()
                    .Count(seed => Repeats(request with { Seed = seed }, Data(rows, isCounts, seed)));
                Console.WriteLine(
                    $"{statistic, -7} {(isCounts ? "0/1" : "normal"), -7} n = {rows, 3} {OptionNames.Of(method), -8} "
                        + $"{replicates, 8:N0}: {repeats} of {jobs}"
                );
                allJobs += jobs;
                allRepeats += repeats;
            }
        }

        Console.WriteLine($"{allRepeats} of {allJobs:N0} jobs repeated a full pass.");
    }

    private static DataSet Data(int rows, bool isCounts, int seed)
    {
        double[] series = Timing.Autoregressive(rows, seed: seed);
        return DataSet.Of(isCounts ? Array.ConvertAll(series, value => value > 0 ? 1.0 : 0) : series);
    }

    private static bool Repeats(RunRequest request, DataSet data)
    {
        bool repeats = false;
        foreach (Step step in AnalysisWorkflows.Prepare(request, data, null, CostModel.Current).Start().Steps(Planner.Fresh()))
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, default));
            repeats |= step is TallyStep { RepeatedFullPasses: > 0 };
        }

        return repeats;
    }
}
