namespace JabCluster.Statistics;

/// <summary>Warnings about data on which a block bootstrap's answer would mislead.</summary>
internal static class DataChecks
{
    public static IEnumerable<Warning> Of(Analysis analysis)
    {
        Functional statistic = analysis.Statistic;
        IReadOnlyList<DataColumn> columns = analysis.Bound.Columns;
        foreach ((int position, DataColumn column) in columns.Index())
        {
            // Time, or a step at a known date, is a sound regressor.
            bool isFixedRegressor = position > 0 && statistic.Components.Count > 1 && SieveModel.IsMonotone(column.Values.Span);
            var series = Standardized.Of(column);
            if (series.IsConstant)
            {
                yield return WarningKind.ConstantData.Saying(
                    $"Column '{column.Name}' is constant, so resampling it shows no uncertainty."
                );
            }
            else if (!isFixedRegressor && LooksNonStationary(series.Values))
            {
                yield return WarningKind.NonStationary.Saying(
                    $"Column '{column.Name}' does not look stationary: it trends, "
                        + $"or is too slow to tell from a random walk. Any interval may be too short. "
                        + $"If it is a price or another level that has no mean to return to, "
                        + $"analyse its changes ({Mention.Transform.Set("diff", "log-return")}). "
                        + $"If it is a simulation or another slow process, keep its values: "
                        + $"drop its start and run it for longer."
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

    private static bool LooksNonStationary(double[] centred) => centred.Length >= 10 && (HasTrend(centred) || Wanders(centred));

    private static double FirstAutocorrelation(double[] centred) =>
        Sums.Dot(centred.AsSpan(1), centred) / Sums.Dot(centred, centred);

    /// <summary>A line explains much of the series, and more than the dependence about that line could feign.</summary>
    private static bool HasTrend(double[] centred)
    {
        const double LeastExplained = 0.3;
        const double LeastT = 5;
        double n = centred.Length;
        double[] time = [.. Enumerable.Range(0, centred.Length).Select(row => row - ((n - 1) / 2))];
        double slope = Sums.Dot(time, centred) / Sums.Dot(time, time);
        double explained = slope * Sums.Dot(time, centred) / Sums.Dot(centred, centred);
        if (explained < LeastExplained || explained > 0.9)
        {
            return explained > 0.9;
        }

        // Fitting a line lowers the residuals' autocorrelation r by (2 + 4r)/n.
        double seen = Math.Max(0, FirstAutocorrelation([.. centred.Select((value, row) => value - (slope * time[row]))]));
        double autocorrelation = seen + ((2 + (4 * seen)) / n);
        return explained / (1 - explained) * n * (1 - autocorrelation) / (1 + autocorrelation) > LeastT * LeastT;
    }

    /// <summary>
    /// Dickey and Fuller's n(1 − ρ) stays below 5 on half of all random walks, and below 14 on 19 of 20. A short stationary
    /// series often passes the higher bar too, so the bar rises with the length.
    /// </summary>
    private static bool Wanders(double[] centred)
    {
        double steps = 0;
        for (int row = 1; row < centred.Length; row++)
        {
            steps += Math.Pow(centred[row] - centred[row - 1], 2);
        }

        double n = centred.Length;
        return n >= 30 && n * steps / (2 * Sums.Dot(centred, centred)) < Math.Min(Math.Pow(n, 0.75) / 4.2, 25);
    }
}
