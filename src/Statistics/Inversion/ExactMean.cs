using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// A mean's bootstrap and JAB with no replicates. Moments have closed forms. Cdfs and quantiles are inverted on finer and
/// finer grids, until two agree on every collection; their difference is the numerical error.
/// </summary>
internal sealed class ExactMean(Resampler source, IReadOnlyList<Measure> measures, DeletionPlan deletions)
{
    private readonly Dictionary<Measure, Answer> _answers = [];

    /// <summary>Null if it has every answer.</summary>
    public string? WhyDeclined { get; private set; }

    /// <summary>Whether the statistic is one mean, perhaps of a sum of terms.</summary>
    public static bool Suits(Functional statistic) => statistic is SmoothFunctional { Map.IsLinear: true, Components.Count: 1 };

    /// <summary>A model of the usual time: that of the first two grids.</summary>
    public static double Seconds(BlockLayout layout, IReadOnlyList<Measure> measures, DeletionPlan deletions, CostModel costs) =>
        Enumerable.Range(0, 2).Sum(level => new InversionCost(level, layout, measures, deletions, costs).Total);

    /// <param name="planner">The job's plan.</param>
    /// <param name="precision">The largest relative error of a JAB variance that will do, if less than usual.</param>
    public IEnumerable<Step> Steps(Planner planner, double? precision = null)
    {
        if (LinearBlocks.OfInfluence(source, 0, deletions) is not LinearBlocks blocks)
        {
            WhyDeclined = "all blocks have the same mean";
            yield break;
        }

        foreach (Measure moment in measures.Where(measure => !measure.IsDistribution))
        {
            _answers[moment] = ClosedForm(moment, blocks);
        }

        Measure[] inverted = [.. measures.Where(measure => measure.IsDistribution)];
        Convergence? convergence = null;
        double[]? coarser = null;
        int levels = inverted.Length == 0 ? 0 : (int)planner.Settle("grids", AffordableLevels(inverted, planner.Costs));
        for (int level = 0; level < levels && convergence is not { NeedsFinerGrid: false }; level++)
        {
            Planner ofLevel = planner.Within(FormattableString.Invariant($"grid {level}"));
            var cost = new InversionCost(level, source.Layout, inverted, deletions, planner.Costs);
            var grid = FrequencyGrid.At(level, blocks, cost.IsJoint);
            FoldStep waves = WavesStep(grid, blocks, cost, ofLevel);
            yield return waves;

            FoldStep windows = WindowsStep(grid, blocks, waves.Total.Values, inverted, cost, ofLevel);
            yield return windows;

            convergence = coarser is null ? null : new Convergence(blocks, inverted, coarser, windows.Total.Values, precision);
            coarser = windows.Total.Values;
        }

        WhyDeclined = convergence?.WhyNotGoodEnough;
        for (int i = 0; i < inverted.Length && WhyDeclined is null; i++)
        {
            _answers[inverted[i]] = convergence!.Answers[i];
        }
    }

    /// <summary>Once the steps have run: hands over every answer, or only the closed forms if it declined.</summary>
    public void GiveTo(Bootstrap bootstrap)
    {
        foreach ((Measure measure, Answer answer) in _answers)
        {
            bootstrap.AdoptExact(measure, answer);
        }
    }

    private static FoldStep WavesStep(FrequencyGrid grid, LinearBlocks blocks, InversionCost cost, Planner planner)
    {
        int count = blocks.Values.Length;
        long shards = planner.Settle(
            "wave shards",
            ShardSizes.PartsFor(planner.Costs, count, cost.EachBlock, count * cost.EachBlock)
        );
        int First(long shard) => (int)(shard * count / shards);
        return new FoldStep("inversion", shards, (shard, context) =>
            context.Width.Run(new WavesShard(grid, blocks, First(shard), First(shard + 1)))
        );
    }

    private FoldStep WindowsStep(
        FrequencyGrid grid,
        LinearBlocks blocks,
        double[] whole,
        Measure[] inverted,
        InversionCost cost,
        Planner planner
    )
    {
        int count = deletions.CollectionCount;
        long shards = planner.Settle(
            "window shards",
            ShardSizes.PartsFor(planner.Costs, count, cost.EachCollection, count * cost.EachCollection)
        );
        CollectionSlice[] slices = deletions.Slices((int)shards);
        Tally Run(long shard, ShardContext context) =>
            context.Width.Run(
                new InversionShard(grid, blocks, whole, source.Guards[0], inverted, slices[shard], context.Cancellation)
            );

        return new FoldStep("inversion", shards, Run, (earlier, later) => Tally.Of([.. earlier.Values, .. later.Values]));
    }

    /// <summary>The first two grids are always needed.</summary>
    private int AffordableLevels(Measure[] inverted, CostModel costs)
    {
        int levels = 2;
        while (
            levels < FrequencyGrid.Levels
            && new InversionCost(levels, source.Layout, inverted, deletions, costs).Total <= costs.FinestGrid
        )
        {
            levels++;
        }

        return levels;
    }

    /// <summary>Künsch (3.15). A mean has no bias about its own collection's centre.</summary>
    private Answer ClosedForm(Measure moment, LinearBlocks blocks)
    {
        double unit = moment.Kind == MeasureKind.Variance ? blocks.RootSd * blocks.RootSd : 0;
        double[] values =
        [
            .. Enumerable.Range(0, deletions.CollectionCount).Select(collection => unit * blocks.Variance(collection)),
        ];
        return Answer.Exact(values[0], 0, JabVariance.FreeOfNoise(values, source.Layout.BlockCount, deletions.DeletedBlocks));
    }
}
