using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>How a job gets its block length. Only NPPI simulates; until it has, the Politis–White length stands in.</summary>
internal sealed class BlockLengthPlan(BlockLengthChoice provisional, Nppi? nppi = null)
{
    public BlockLengthChoice Provisional => provisional;

    /// <param name="analysis">The statistic and the scheme.</param>
    /// <param name="asked">A length, a selector, or null for the default.</param>
    /// <param name="target">The answer that NPPI and HHJ should suit.</param>
    /// <param name="replicates">How many replicates NPPI draws, if not its default.</param>
    public static BlockLengthPlan Of(Analysis analysis, BlockLength? asked, Target target, long? replicates = null)
    {
        if (!analysis.Scheme.HasBlockLength)
        {
            return asked is null || asked.Rows == 1
                ? new(BlockLengthChoice.Fixed(1))
                : throw new JabInputException(
                    InputFault.ConflictingOptions,
                    Mention.BlockLength,
                    $"The {analysis.Scheme.Name} scheme draws no blocks, "
                        + $"so it has no block length to give or choose. Use moving blocks."
                );
        }

        if (asked?.Rows is int rows)
        {
            Limits.RequireRange(
                $"{Mention.BlockLength}",
                rows,
                1,
                analysis.LongestBlock,
                $" for {analysis.Statistic.SampleSize:N0} rows, so that a resample has at least two blocks"
            );
            return new(BlockLengthChoice.Fixed(rows));
        }

        Limits.RequireDefined("The block length's selector", asked?.Selector);
        BlockLengthSelector selector = asked?.Selector ?? BlockLengthSelector.PolitisWhite;
        BlockLengthChoice plugIn = PlugIn(analysis);
        if (selector != BlockLengthSelector.PolitisWhite)
        {
            RequireSuitable(selector, analysis);
        }

        return selector switch
        {
            BlockLengthSelector.PolitisWhite => new(plugIn),
            BlockLengthSelector.Nppi => new(plugIn, new Nppi(analysis, target, replicates)),
            BlockLengthSelector.Hhj => new(Hhj.Choose(analysis, target, plugIn.BlockLength)),
        };
    }

    public double Seconds(CostModel costs) => nppi?.Seconds(costs) ?? 0;

    /// <param name="planner">The job's plan.</param>
    /// <param name="choose">Is given the length, if the steps find another than the provisional one.</param>
    public IEnumerable<Step> Steps(Planner planner, Action<BlockLengthChoice> choose) =>
        nppi?.Steps(planner.Within("nppi"), choose) ?? [];

    private static BlockLengthChoice PlugIn(Analysis analysis)
    {
        double[][] series;
        List<Warning> notes = [];
        if (analysis.Statistic.InfluenceKind == InfluenceKind.None)
        {
            series = [.. analysis.Bound.Columns.Select(column => Standardized.Of(column).Values)];
            notes.Add(
                WarningKind.LengthFromColumns.Saying(
                    $"The block length suits the columns' means, since this statistic has no influence values. "
                        + $"If it depends on longer stretches of rows, give a longer {Mention.BlockLength}."
                )
            );
        }
        else
        {
            series = analysis.Statistic.InfluenceValues;
        }

        double length = series.Max(PolitisWhite.Length) * analysis.Scheme.LengthFactor;
        return BlockLengthChoice.Selected(BlockLengthSelector.PolitisWhite, length, analysis, notes);
    }

    private static void RequireSuitable(BlockLengthSelector selector, Analysis analysis)
    {
        const string Remedy = "Use politis-white or give a length.";
        if (analysis.Statistic.InfluenceKind == InfluenceKind.None)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.BlockLength,
                $"The {OptionNames.Of(selector)} selector is not defined for a statistic of ordered rows. {Remedy}"
            );
        }

        if (analysis.Statistic.SampleSize < 20)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                Mention.BlockLength,
                $"The {OptionNames.Of(selector)} selector needs at least 20 rows. {Remedy}"
            );
        }
    }
}
