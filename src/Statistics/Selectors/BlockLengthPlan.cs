using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>How a job gets its block length. Only NPPI simulates; until it has, the Politis–White length stands in.</summary>
internal sealed class BlockLengthPlan(BlockLengthChoice provisional, Nppi? nppi = null, double choosingSeconds = 0)
{
    // A campaign stretches one short series to each of its sizes.
    private static readonly ConditionalWeakTable<Functional, StrongBox<double>> ShortLengths = [];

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
                analysis.Statistic.Chains.IsSingle
                    ? $" for {analysis.Statistic.SampleSize:N0} rows, so that a resample has at least two blocks"
                    : ", so that a block fits in the shortest chain"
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
            BlockLengthSelector.Hhj => new(
                analysis.IsSketch ? Hhj.Sketch(analysis, target, plugIn) : Hhj.Choose(analysis, target, plugIn.BlockLength),
                choosingSeconds: Hhj.Forecast(analysis.Statistic, target)
            ),
        };
    }

    public double Seconds(CostModel costs) => nppi?.Seconds(costs) ?? 0;

    public double Forecast(Forecaster forecaster) => choosingSeconds + (nppi?.Forecast(forecaster) ?? 0);

    /// <param name="planner">The job's plan.</param>
    /// <param name="choose">Is given the length, if the steps find another than the provisional one.</param>
    public IEnumerable<Step> Steps(Planner planner, Action<BlockLengthChoice> choose) =>
        nppi?.Steps(planner.Within("nppi"), choose) ?? [];

    private static BlockLengthChoice PlugIn(Analysis analysis)
    {
        Functional statistic = analysis.Statistic;
        statistic.RequireInfluence();
        List<Warning> notes = [];
        if (statistic.InfluenceKind == InfluenceKind.None)
        {
            notes.Add(
                WarningKind.LengthFromColumns.Saying(
                    $"The block length suits the columns' means, since this statistic has no influence values. "
                        + $"If it depends on longer stretches of rows, give a longer {Mention.BlockLength}."
                )
            );
        }

        double length = statistic.IsStretched ? StretchedLength(analysis) : MovingLength(analysis);
        return BlockLengthChoice.Selected(
            BlockLengthSelector.PolitisWhite,
            length * analysis.Scheme.LengthFactor,
            analysis,
            notes
        );
    }

    private static double MovingLength(Analysis analysis)
    {
        // A numerical derivative is too slow for a sketch.
        InfluenceKind kind = analysis.Statistic.InfluenceKind;
        bool readsColumns = kind == InfluenceKind.None || (analysis.IsSketch && kind == InfluenceKind.Numerical);
        IEnumerable<double[]> series = readsColumns
            ? analysis.Bound.Columns.Select(column => Standardized.Of(column).Values)
            : analysis.Statistic.Unstretched.InfluenceValues;
        return series.Max(values => PolitisWhite.Length(values, analysis.Statistic.Unstretched.Chains));
    }

    /// <summary>The best length grows as the cube root of the rows.</summary>
    private static double StretchedLength(Analysis analysis)
    {
        Functional unstretched = analysis.Statistic.Unstretched;
        double length = ShortLengths.GetValue(unstretched, _ => new(MovingLength(analysis))).Value;
        return length * Math.Cbrt((double)analysis.Statistic.SampleSize / unstretched.SampleSize);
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

        if (analysis.Statistic.Chains.Shortest < 20)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                Mention.BlockLength,
                $"The {OptionNames.Of(selector)} selector needs at least 20 "
                    + $"rows{(analysis.Statistic.Chains.IsSingle ? "" : " in each chain")}. {Remedy}"
            );
        }
    }
}
