namespace JabCluster.Statistics;

/// <summary>Warnings about data on which a block bootstrap's answer would mislead.</summary>
internal sealed class DataChecks
{
    public DataChecks(Analysis analysis)
    {
        BoundStatistic bound = analysis.Bound;
        var advice = new FaultAdvice(analysis);
        WatchedSeries[] watched = WatchedSeries.Of(bound.Columns, bound.IsRegression, analysis.Request.Period);
        SeriesScreen[] screens = [.. watched.Select((series, column) => new SeriesScreen(analysis, advice, series, column))];
        List<Warning> warnings = [.. screens.SelectMany(screen => screen.Warnings)];
        if (bound.IsRegression && !bound.IsTrend)
        {
            warnings.AddRange(
                Enumerable
                    .Range(1, bound.Columns.Count - 1)
                    .SelectMany(column => SeriesScreen.OfRegressor(analysis, advice, column))
            );
        }

        // One burn-in serves all columns, so only the longest is advised.
        SeriesScreen? slowest = screens
            .Where(screen => screen.Transient is not null)
            .MaxBy(screen => advice.BurnInFor(screen.Transient!));
        if (analysis.Start.Unsettled.Count > 0)
        {
            warnings.Insert(0, advice.OfCutAtLimit());
        }
        else if (slowest is not null)
        {
            warnings.Insert(0, advice.OfTransient(slowest.Subject, slowest.Transient!));
        }

        if (!analysis.Statistic.Chains.IsSingle)
        {
            SeriesScreen[] compared = [.. screens.Where(screen => screen.RHat is not null)];
            RHat = Analysis.Finite(compared.Max(screen => screen.RHat?.Value));
            if (compared.Where(screen => screen.RHat!.IsBeyondChance).MaxBy(screen => screen.RHat!.Value) is SeriesScreen worst)
            {
                warnings.Add(advice.OfChains(worst.Subject, worst.RHat!.Value, slowest?.Transient));
            }
            else if (RHat > Statistics.RHat.Bar)
            {
                warnings.Add(FaultAdvice.OfHighRHat(RHat.Value));
            }
            else if (RHat is null)
            {
                warnings.Add(FaultAdvice.NoRHat);
            }
        }

        Warnings = [.. warnings, .. OfCancellation(analysis.Statistic)];
    }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The largest over the columns, or that of a regression's residuals; null for one series.</summary>
    public double? RHat { get; }

    /// <summary>Whether a fault was found that also feigns heavy tails or slowness, and whose cure comes first.</summary>
    public bool FoundFault =>
        Warnings.Any(warning =>
            warning.Code == WarningKind.Transient.Code
            || warning.Code == WarningKind.DominantRow.Code
            || warning.Code == WarningKind.Stuck.Code
            || warning.Code == WarningKind.Seasonal.Code
        );

    private static IEnumerable<Warning> OfCancellation(Functional statistic)
    {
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
}
