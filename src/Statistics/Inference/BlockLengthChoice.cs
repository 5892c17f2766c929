namespace JabCluster.Statistics;

/// <summary>A block length and where it came from.</summary>
internal sealed record BlockLengthChoice(
    double Unrounded,
    int BlockLength,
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
        int n = analysis.Statistic.SampleSize;
        ChainSet chains = analysis.Statistic.Chains;
        if (!chains.IsSingle && (value > chains.Shortest || analysis.ChainsDiffer))
        {
            return OfWholeChains(selector, chains, warnings);
        }

        double cap = Math.Ceiling(Math.Min(3 * Math.Sqrt(n), n / 3.0)),
            capped = Math.Min(value, cap);
        // Under negative dependence, blocks that are too short make an interval too wide.
        Warning[] note =
            value > cap
            && cap > 2
            && (analysis.IsSketch || analysis.Dependence.Any(dependence => dependence is not { AutocorrelationTime: < 1 }))
                ?
                [
                    WarningKind.BlockLengthCapped.Saying(
                        $"The {OptionNames.Of(selector)} rule asks for longer blocks than the series allows, "
                            + $"and was capped at {cap}. Intervals may be too narrow."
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

    /// <summary>Chains are independent, so a block as long as they are loses no dependence.</summary>
    private static BlockLengthChoice OfWholeChains(BlockLengthSelector selector, ChainSet chains, IEnumerable<Warning> warnings)
    {
        const double NearlyWhole = 0.75;
        if (chains.Shortest < NearlyWhole * chains.TypicalLength())
        {
            warnings = warnings.Append(
                WarningKind.BlockLengthCapped.Saying(
                    $"Blocks were capped at {chains.Shortest:N0} rows to fit in the shortest chain, so the bootstrap's own "
                        + $"intervals may be too narrow. Leave out the chains that are much shorter than the rest."
                )
            );
        }

        return new(chains.Shortest, chains.Shortest, selector, [.. warnings]);
    }
}
