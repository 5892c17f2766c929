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
        double cap = Math.Ceiling(Math.Min(3 * Math.Sqrt(n), n / 3.0)),
            capped = Math.Min(value, cap);
        Warning[] note =
            value > cap && cap > 2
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
}
