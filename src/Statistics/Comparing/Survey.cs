using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A rival's statistic, its gain on the benchmark, and the gain's standard error, all in the data's units.</summary>
internal sealed record Standing(double Value, double Gain, double Error)
{
    /// <summary>The gain in standard errors. One that never varies is certain, unless it is zero.</summary>
    public double Ratio => Gain == 0 ? 0 : Gain / Error;
}

/// <summary>The first step of a comparison: every rival's standing, in shards across the columns.</summary>
internal static class Survey
{
    private const int ValuesOfRival = 3;

    public static double SecondsEach(Contest contest, CostModel costs) =>
        costs.Rebinding + (costs.RunRow * contest.Chains.Total) + contest.OfBenchmark.Statistic.EvaluationSeconds(costs);

    public static FoldStep Step(Contest contest, ComparisonMethod method, Planner planner)
    {
        double secondsEach = SecondsEach(contest, planner.Costs);
        long shards = planner.Settle(
            "survey",
            ShardSizes.PartsFor(planner.Costs, contest.Rivals, secondsEach, contest.Rivals * secondsEach)
        );
        int First(long shard) => (int)(shard * contest.Rivals / shards);
        Tally Run(long shard, ShardContext context)
        {
            var writer = new TallyWriter();
            for (int rival = First(shard); rival < First(shard + 1); rival++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Score score = contest.ScoreOf(rival);
                Gain gain = contest.GainOf(score);
                writer.Values([score.Value, gain.Value, gain.IsFlat ? 0 : gain.Scale * method.ErrorOf(gain)]);
            }

            return writer.ToTally();
        }

        return new FoldStep("columns", shards, Run, (earlier, later) => Tally.Of([.. earlier.Values, .. later.Values]));
    }

    public static Standing[] Read(Tally total) =>
        [.. total.Values.Chunk(ValuesOfRival).Select(values => new Standing(values[0], values[1], values[2]))];
}
