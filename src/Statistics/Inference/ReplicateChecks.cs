namespace JabCluster.Statistics;

/// <summary>Warnings about a finished bootstrap, whose variances have been asked for.</summary>
internal static class ReplicateChecks
{
    private const int FewReplicates = 1000;

    // A count is near enough to normal once its lesser side has this many.
    private const int LeastInTail = 100;

    // A simulated error is itself noisy, so a false alarm needs many of them to be rare.
    private const double MostErrorsApart = 8;

    public static Warning NoValue =>
        WarningKind.NoValue.Saying(
            "Some answers have no value: too few replicates are defined, or their spread overflows. "
                + "Use more replicates, or check the statistic."
        );

    public static IEnumerable<Warning> Of(Bootstrap bootstrap)
    {
        Resampler source = bootstrap.Source;
        BlockLayout layout = source.Layout;
        if (layout.Blocks.UnusedRows is int unused and > 0)
        {
            yield return WarningKind.UnusedRows.Saying(
                $"The last {(unused == 1 ? "row is" : $"{unused} rows are")} unused in resampling: "
                    + $"{layout.Scheme.Name} blocks of {layout.BlockLength} do not fill the series."
            );
        }

        if (bootstrap.Replicates < FewReplicates)
        {
            yield return WarningKind.FewReplicates.Saying(
                $"{bootstrap.Replicates} replicates are few. Tail quantiles need at least 10,000, and the JAB far more."
            );
        }

        if (bootstrap.ExactAndSimulated.Any(answers => Disagree(answers.Measure, answers.Exact, answers.Simulated)))
        {
            yield return WarningKind.ExactDisagrees.Saying(
                $"The replicates disagree with an exact answer by more than chance allows, so the data have a structure "
                    + $"that the inversion missed. Use {Mention.Jab.Set("coupled")}."
            );
        }

        for (int component = 0; component < source.Components; component++)
        {
            string name = source.Statistic.Components[component].Name;
            long undefined = bootstrap.Replicates - bootstrap[new Measure(MeasureKind.Variance, component)].Defined;
            if (undefined > 0)
            {
                yield return WarningKind.UndefinedReplicates.Saying(
                    $"'{name}' is undefined on {undefined:N0} of {bootstrap.Replicates:N0} replicates, "
                        + $"as when a resample is constant. The answers describe the others only."
                );
            }

            double[] roots = bootstrap.Sample.Sorted(component);
            double tie = source.RootTie(component),
                median = ReplicateSample.Quantile(roots, 0.5);
            int atMedian = 0;
            foreach (double root in roots)
            {
                atMedian += Math.Abs(root - median) <= tie ? 1 : 0;
            }

            if (roots.Length >= 10 && 2 * atMedian > roots.Length)
            {
                yield return WarningKind.Degenerate.Saying(
                    $"The resampling distribution of '{name}' is nearly degenerate: "
                        + $"{100 * atMedian / roots.Length}% of the replicates have one value. "
                        + $"Standard errors and intervals from it are unreliable."
                );
            }
        }
    }

    /// <summary>
    /// The result, with a warning if an interval excludes its own estimate and no fault in the rows explains that.
    /// </summary>
    public static RunResult WithExcludedEstimates(RunResult result, Analysis analysis)
    {
        // The range of a path's outcomes need not hold the one that happened.
        bool isExplained =
            analysis.Checks.FoundFault || result.Warnings.Any(warning => warning.Code == WarningKind.PathDistribution.Code);
        if (isExplained || result.Estimates.FirstOrDefault(IsExcluded) is not Estimate excluded)
        {
            return result;
        }

        Warning added = WarningKind.DominantRow.Saying(
            $"An interval for '{excluded.Name}' excludes its own estimate. Blocks seldom hold the first and last rows, so look "
                + $"there for values unlike the rest, and leave them out with {Mention.BurnIn} or {Mention.Rows}. "
                + $"Otherwise the statistic is strongly biased in a series this short, or {Mention.Level} is very low."
        );
        return result with { Warnings = [.. result.Warnings, added] };
    }

    private static bool IsExcluded(Estimate estimate)
    {
        const double Rounding = 1e-13;
        double slack = Rounding * Math.Abs(estimate.Value);
        bool Excludes(double? lower, double? upper) => lower > estimate.Value + slack || upper < estimate.Value - slack;
        return estimate.Intervals.Any(interval => Excludes(interval.Lower, interval.Upper))
            || Excludes(estimate.Calibrated?.Lower, estimate.Calibrated?.Upper);
    }

    private static bool Disagree(Measure measure, Answer exact, Answer simulated)
    {
        double level = measure.Kind == MeasureKind.Cdf ? exact.Value : measure.Argument;
        bool isTestable = measure.IsDistribution && Math.Min(level, 1 - level) * simulated.Defined >= LeastInTail;

        double allowed = (MostErrorsApart * simulated.Error) + (2 * exact.NumericalError!.Value);
        return isTestable && Math.Abs(exact.Value - simulated.Value) > allowed;
    }
}
