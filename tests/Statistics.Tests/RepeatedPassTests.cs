using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>A job draws all its replicates once.</summary>
public class RepeatedPassTests
{
    [Theory]
    [InlineData("mean", true, JabMethod.Off, 600_000)]
    [InlineData("mean", true, JabMethod.Coupled, 70_000)]
    [InlineData("median", false, JabMethod.Off, 20_000)]
    [InlineData("median", false, JabMethod.Reuse, 60_000)]
    [InlineData("sd", false, JabMethod.Reuse, 20_000)]
    public void Atoms_and_straying_windows_cost_no_second_pass(string statistic, bool isCounts, JabMethod method, long replicates)
    {
        int Repeats(CostModel costs) =>
            Enumerable
                .Range(1, 12)
                .Sum(seed =>
                {
                    DataSet data = Series.Of([
                        .. Series.Autoregressive(48, 0.5, seed).Select(value => isCounts ? Convert.ToDouble(value > 0) : value),
                    ]);
                    var request = new RunRequest
                    {
                        Statistic = statistic,
                        BlockLength = 3,
                        Jab = method,
                        Replicates = replicates,
                        Seed = seed,
                        Calibrate = false,
                    };
                    return RepeatedPasses(request, data, costs);
                });

        Assert.Equal(0, Repeats(CostModel.Current));
        Assert.NotEqual(0, Repeats(CostModel.Original));
    }

    // The last pilot's range runs off its bracket here, so the full pass gets one that is four times as wide as it needs.
    [Fact]
    public void Bins_that_are_a_little_coarse_are_interpolated()
    {
        var request = new RunRequest
        {
            BlockLength = 8,
            Jab = JabMethod.Off,
            Replicates = 60_000_000,
            Calibrate = false,
        };
        DataSet data = Series.Load("ar1-800.csv", "x");
        JobState job = JobPlan.Create(request, data).Start();
        TargetResult simulated = ((RunResult)new LocalRunner().Run(job, TestContext.Current.CancellationToken))
            .Estimates[0]
            .Targets[0];
        double exact = data.Run(request with { Jab = JabMethod.Exact, Replicates = null }).Estimates[0].Targets[0].Value!.Value;

        Assert.InRange(job.ReplicatesDrawn, 60_000_000, 65_000_000);
        Checks.WithinError(exact, simulated.Value, simulated.MonteCarloError, 0.0005);
    }

    [Fact]
    public void A_quantile_on_an_atom_is_that_atom_exactly()
    {
        DataSet data = Series.Load("tiny.csv", "x");
        var request = new RunRequest
        {
            Statistic = "median",
            BlockLength = 7,
            Jab = JabMethod.Off,
            Replicates = 30_000,
            Calibrate = false,
        };
        Interval interval = data.Run(request).Estimates[0].Intervals[0];

        // A resample has 21 rows, so its median is one of them.
        Assert.Contains(data.Values(), value => Math.Abs(value - interval.Lower!.Value) < 1e-12);
        Assert.Contains(data.Values(), value => Math.Abs(value - interval.Upper!.Value) < 1e-12);
    }

    private static int RepeatedPasses(RunRequest request, DataSet data, CostModel costs)
    {
        int repeats = 0;
        foreach (Step step in AnalysisWorkflows.Prepare(request, data, null, costs).Start().Steps(new Planner(costs)))
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, default));
            repeats += (step as TallyStep)?.RepeatedFullPasses ?? 0;
        }

        return repeats;
    }
}
