namespace JabCluster.Statistics;

/// <summary>Warnings about data on which a block bootstrap's answer would mislead.</summary>
internal static class DataChecks
{
    public static IEnumerable<Warning> Of(Functional statistic, IReadOnlyList<DataColumn> columns)
    {
        foreach (DataColumn column in columns)
        {
            if (!column.Values.Span.ContainsAnyExcept(column.Values.Span[0]))
            {
                yield return WarningKind.ConstantData.Saying(
                    $"Column '{column.Name}' is constant, so resampling it shows no uncertainty."
                );
            }
            else if (LooksNonStationary(Standardized.Of(column).Values))
            {
                yield return WarningKind.NonStationary.Saying(
                    $"Column '{column.Name}' does not look stationary: it trends, or wanders like a random walk. "
                        + $"Standard errors and intervals will be too small. "
                        + $"Analyse its changes instead ({Mention.Transform.Set("diff", "log-return")})."
                );
            }
        }

        if (
            statistic is SmoothFunctional smooth
            && smooth.Map.Values.Run(smooth.Map.Values.NewRegisters()) < 1e-9
            && smooth.Components is [{ Name: var name }]
            && BoundStatistic.IsFormula(name)
        )
        {
            yield return WarningKind.Cancellation.Saying(
                "The formula subtracts nearly equal numbers, so most of its digits may be rounding error. "
                    + "Subtract the data's level inside each mean, as in mean((x-1000)^2), or use a built-in statistic."
            );
        }
    }

    private static bool LooksNonStationary(double[] centred)
    {
        double n = centred.Length,
            squares = Sums.Dot(centred, centred),
            trend = 0;
        for (int row = 0; row < centred.Length; row++)
        {
            trend += row * centred[row];
        }

        double explainedByTrend = trend * trend / (squares * n * ((n * n) - 1) / 12),
            autocorrelation = Sums.Dot(centred.AsSpan(1), centred) / squares;

        // Dickey and Fuller's n(1 − ρ) stays below 14 on about 19 of 20 random walks. A longer series can afford a higher bar
        // without false alarms.
        return (
                n >= 30
                && (
                    explainedByTrend > 0.3
                    || (autocorrelation > 0.75 && n * (1 - autocorrelation) < Math.Clamp(1.4 * Math.Sqrt(n), 14, 30))
                )
            ) || (n >= 10 && explainedByTrend > 0.8);
    }
}
