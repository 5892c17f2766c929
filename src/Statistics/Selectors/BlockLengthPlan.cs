using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A block length and where it came from.</summary>
internal sealed record BlockLengthChoice(
    double Unrounded,
    int Rows,
    BlockLengthSelector? Selector,
    IReadOnlyList<Warning> Warnings
)
{
    public static BlockLengthChoice Fixed(int rows) => new(rows, rows, null, []);

    /// <summary>Caps a selector's value as Politis and White do, and rounds it to a length that the series allows.</summary>
    public static BlockLengthChoice Selected(
        BlockLengthSelector selector,
        double value,
        Analysis analysis,
        params IEnumerable<Warning> warnings
    )
    {
        int n = analysis.Statistic.Count;
        double cap = Math.Ceiling(Math.Min(3 * Math.Sqrt(n), n / 3.0)),
            capped = Math.Min(value, cap);
        Warning[] note =
            value > cap && cap > 2
                ?
                [
                    new Warning(
                        "block-length-capped",
                        $"The {OptionNames.Of(selector)} rule asks for longer blocks than the series allows, and was capped at {cap}. Intervals may be too narrow."
                    ),
                ]
                : [];
        return new(
            capped,
            (int)Math.Clamp(Math.Round(capped, MidpointRounding.AwayFromZero), 1, analysis.LongestBlock),
            selector,
            [.. warnings, .. note]
        );
    }
}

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
                    "The iid scheme resamples single rows, so it has no block length to give or choose. Use moving blocks."
                );
        }

        if (asked?.Rows is int rows)
        {
            Limits.RequireRange(
                "--block-length",
                rows,
                1,
                analysis.LongestBlock,
                $" for {analysis.Statistic.Count:N0} rows, so that a resample has at least two blocks"
            );
            return new(BlockLengthChoice.Fixed(rows));
        }

        Limits.RequireDefined("The block length's selector", asked?.Selector);
        double plugIn =
            analysis.Statistic.InfluenceValues.Max(influence => PolitisWhite.Length(influence)) * Stretch(analysis.Scheme);
        var politisWhite = BlockLengthChoice.Selected(BlockLengthSelector.PolitisWhite, plugIn, analysis);
        if (asked?.Selector is BlockLengthSelector.Nppi or BlockLengthSelector.Hhj && analysis.Statistic.Count < 20)
        {
            throw new JabInputException($"The {asked} selector needs at least 20 rows. Use politis-white or give a length.");
        }

        return asked?.Selector switch
        {
            BlockLengthSelector.Nppi => new(politisWhite, new Nppi(analysis, target, replicates)),
            BlockLengthSelector.Hhj => new(Hhj.Choose(analysis, target, politisWhite.Rows)),
            _ => new(politisWhite),
        };
    }

    /// <summary>A scheme's best length over that of moving blocks. Stationary and disjoint blocks give an estimate 1.5 times as variable (Lahiri 1999).</summary>
    public static double Stretch(Scheme scheme) => scheme is Scheme.Stationary or Scheme.Nonoverlapping ? Math.Cbrt(2.0 / 3) : 1;

    public IEnumerable<Step> Steps(Action<BlockLengthChoice> choose) => nppi?.Steps(choose) ?? [];
}
