using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>How a job gets its block length. Only NPPI simulates; until it has, the Politis–White length stands in.</summary>
internal sealed class BlockLengthPlan(BlockLengthChoice provisional, Nppi? nppi = null)
{
    public BlockLengthChoice Provisional => provisional;

    public double Seconds => nppi?.Seconds ?? 0;

    /// <param name="analysis">The statistic and the scheme.</param>
    /// <param name="asked">A length, a selector, or null for the default.</param>
    /// <param name="target">The answer that NPPI and HHJ should suit.</param>
    /// <param name="replicates">How many replicates NPPI draws, if not its default.</param>
    public static BlockLengthPlan Of(Analysis analysis, BlockLength? asked, Target target, long? replicates = null)
    {
        if (analysis.Scheme == Scheme.Iid)
        {
            return asked is null || asked.Rows == 1
                ? new(BlockLengthChoice.Fixed(1))
                : throw new JabInputException(
                    InputFault.ConflictingOptions,
                    Mention.BlockLength,
                    "The iid scheme resamples single rows, so it has no block length to give or choose. Use moving blocks."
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
        double plugIn =
            analysis.Statistic.InfluenceValues.Max(influence => PolitisWhite.Length(influence)) * LengthFactor(analysis.Scheme);
        var politisWhite = BlockLengthChoice.Selected(BlockLengthSelector.PolitisWhite, plugIn, analysis);
        if (asked?.Selector is BlockLengthSelector.Nppi or BlockLengthSelector.Hhj && analysis.Statistic.SampleSize < 20)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                Mention.BlockLength,
                $"The {asked} selector needs at least 20 rows. Use politis-white or give a length."
            );
        }

        return asked?.Selector switch
        {
            BlockLengthSelector.Nppi => new(politisWhite, new Nppi(analysis, target, replicates)),
            BlockLengthSelector.Hhj => new(Hhj.Choose(analysis, target, politisWhite.BlockLength)),
            _ => new(politisWhite),
        };
    }

    /// <summary>A scheme's best length over that of moving blocks. Stationary and disjoint blocks give an estimate 1.5 times as variable (Lahiri 1999).</summary>
    public static double LengthFactor(Scheme scheme) =>
        scheme is Scheme.Stationary or Scheme.Nonoverlapping ? Math.Cbrt(2.0 / 3) : 1;

    public IEnumerable<Step> Steps(Action<BlockLengthChoice> choose) => nppi?.Steps(choose) ?? [];
}
