namespace JabCluster.Statistics;

/// <summary>Whether a drawdown's rows can be log returns. Prices or percentages would give a plausible wrong number.</summary>
internal static class ReturnChecks
{
    // Root mean squares. A stock index has about 0.2 by the year, and about 1 by the day in percent.
    private const double LargestUsual = 0.25;
    private const double LargestCredible = 0.5;

    /// <exception cref="JabInputException">They plainly are not.</exception>
    public static Warning[] Of(Drawdown drawdown)
    {
        ReadOnlySpan<double> rows = drawdown.Returns.Values.Span;
        if (!rows.ContainsAnyInRange(double.MinValue, -double.Epsilon) || !rows.ContainsAnyExcept(rows[0]))
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"drawdown needs log returns, but these rows are all equal or never below zero. "
                    + $"If they are prices, use {Mention.Transform.Set("log-return")}. "
                    + $"If they are ratios such as 1.02, write drawdown(log(x))."
            );
        }

        double size = Math.Sqrt(Sums.Dot(rows, rows) / rows.Length);
        Wording advice =
            $"For percentages write drawdown(x/100), or drawdown(log(1+x/100)) if they are simple returns. "
            + $"For prices use {Mention.Transform.Set("log-return")} in place of any other.";
        if (size > LargestCredible)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"drawdown needs log returns, in which 0.01 is about 1%, but these rows have a typical size of {size:G3}. "
                    + $"{advice}"
            );
        }

        return size > LargestUsual
            ?
            [
                WarningKind.NotLogReturns.Saying(
                    $"The rows are read as log returns, so their typical size of {size:G2} is a loss of "
                        + $"{100 * Drawdown.FractionOf(size):F0}% in one row. {advice}"
                ),
            ]
            : [];
    }
}
