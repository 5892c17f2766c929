namespace JabCluster.Statistics;

/// <summary>Warnings about data on which no interval can be sure to cover.</summary>
internal static class RiskChecks
{
    private const double LeastEffectiveSize = 25;

    // When fewer rows than this make up the error, its estimate rests on whether they happened to come.
    private const double FewestRowsBehindError = 12;

    // A shortfall always rests on few rows, and its calibration allows for that.
    private const double FewestRowsBehindTail = 2;

    /// <summary>The warnings that speak of an interval's coverage.</summary>
    public static IReadOnlyList<WarningKind> AboutCoverage { get; } =
    [
        WarningKind.LowEffectiveSize,
        WarningKind.HeavyTails,
        WarningKind.ClusteredVolatility,
        WarningKind.NonStationary,
        WarningKind.Transient,
        WarningKind.DominantRow,
        WarningKind.Stuck,
        WarningKind.Seasonal,
        WarningKind.ChainsDisagree,
    ];

    /// <summary>Of the component that has the least information.</summary>
    public static IEnumerable<Warning> OfDependence(Analysis analysis)
    {
        int[] known =
        [
            .. Enumerable.Range(0, analysis.Dependence.Count).Where(component => analysis.Dependence[component] is not null),
        ];
        if (known.Length < analysis.Dependence.Count)
        {
            yield return WarningKind.NoEffectiveSize.Saying(
                $"An effective size needs {Dependence.LeastRows} rows or more, and influence values that vary."
            );
        }

        if (known.Length == 0)
        {
            yield break;
        }

        int worst = known.MinBy(component => analysis.Dependence[component]!.CautiousSize);
        Dependence dependence = analysis.Dependence[worst]!;
        if (dependence.CautiousSize < LeastEffectiveSize)
        {
            // A short series hides some of its slowness, so the advice aims at twice the bar.
            long rows = Bootstrap.TwoDigits((long)(2 * LeastEffectiveSize * Math.Max(1, dependence.CautiousTime)));
            string cure = analysis.Checks.FoundFault
                ? "The fault found in the data may be the cause, so deal with that first."
                : $"The series would need about {rows:N0} rows, {(double)rows / dependence.SampleSize:0.#} times as many.";
            double likely = Math.Min(dependence.EffectiveSize, dependence.SampleSize);
            string doubt = dependence.CautiousSize < likely ? $", and perhaps {dependence.CautiousSize:N0}" : "";
            yield return WarningKind.LowEffectiveSize.Saying(
                $"For '{analysis.Statistic.Components[worst].Name}', the {dependence.SampleSize:N0} rows hold only as "
                    + $"much as about {likely:N0} independent ones{doubt}. Any interval may then be too short. {cure}"
            );
        }
    }

    /// <param name="analysis">The statistic and its data.</param>
    /// <param name="model">A model of the data, if one is at hand.</param>
    /// <param name="remedy">What to advise for heavy tails, where the usual statistics are not on offer.</param>
    public static IEnumerable<Warning> OfTails(Analysis analysis, SieveModel? model, string? remedy = null)
    {
        // A fault in some rows feigns both, and its own warning says what to do.
        if (analysis.Checks.FoundFault)
        {
            yield break;
        }

        var isClustered = new Deferred<bool>(() =>
            (model ?? ModelOfLatestRows(analysis)).Sources.Any(source => source.Volatility?.Evidence > Volatility.ClearEvidence)
        );
        Functional statistic = analysis.Statistic;
        double[][] columns = [.. analysis.Bound.Columns.Select(column => Standardized.Of(column).Values)];
        bool isTail = statistic is Shortfall;
        string advised = isTail ? "A quantile" : remedy ?? "A median, a trimmed mean or gini-difference";
        bool hasHeavyTails = statistic.InfluenceKind != InfluenceKind.Shape && Array.Exists(columns, IsHeavierThanNormal);
        for (int component = 0; component < statistic.Components.Count; component++)
        {
            if (analysis.Dependence[component] is not Dependence dependence)
            {
                continue;
            }

            double[] influence = statistic.InfluenceValues[component];
            string name = statistic.Components[component].Name;
            bool isShort = model is not null || dependence.CautiousSize < CalibrationEffort.AmpleSize;
            if (
                isShort
                && Array.Exists(columns, column => FollowsSize(influence, column) && HasManyValues(column))
                && isClustered.Value
            )
            {
                yield return WarningKind.ClusteredVolatility.Saying(
                    $"Calm and wild stretches alternate, and '{name}' depends on how many of each the series happened "
                        + $"to catch. The calibrated interval allows for the clustering seen here, "
                        + $"but a longer series may show more."
                );
            }

            if (
                hasHeavyTails
                && RowsBehindError(influence) is double rows
                && rows < (isTail ? FewestRowsBehindTail : FewestRowsBehindError)
            )
            {
                yield return WarningKind.HeavyTails.Saying(
                    $"The tails are heavy, and the error of '{name}' rests on about {Math.Max(1, rows):N0} extreme "
                        + $"rows. Larger ones may be yet to come, so any interval may be too short. "
                        + $"{advised} depends less on them."
                );
            }
        }
    }

    private static SieveModel ModelOfLatestRows(Analysis analysis)
    {
        const int MostRows = 8192;
        return SieveModel.Fit([.. analysis.Bound.Columns.Select(column => column.Last(MostRows))], isCautious: false);
    }

    /// <summary>Counts and flags have no scale that could swell and shrink.</summary>
    private static bool HasManyValues(double[] column) => column.Distinct().Skip(10).Any();

    /// <summary>(Σψ²)²/Σψ⁴: n if all rows count alike, and 1 if one does alone.</summary>
    private static double RowsBehindError(double[] centred)
    {
        double variance = Sums.Dot(centred, centred) / centred.Length;
        double fourth = 0;
        foreach (double value in centred)
        {
            double share = value * value / variance;
            fourth += share * share;
        }

        return (double)centred.Length * centred.Length / fourth;
    }

    /// <summary>
    /// The kurtosis is over three and a half of its normal errors above 3, as happens to one normal series in a hundred.
    /// </summary>
    private static bool IsHeavierThanNormal(double[] centred) =>
        centred.Length / RowsBehindError(centred) > 3 + (3.5 * Math.Sqrt(24.0 / centred.Length));

    /// <summary>Whether the influence values rise or fall with a column's size, as those of a spread or a tail do.</summary>
    private static bool FollowsSize(double[] influence, double[] centred)
    {
        const double LeastCorrelation = 0.25;
        double[] levels = centred[..influence.Length];
        double[] sizes = Array.ConvertAll(levels, Math.Abs);
        Sums.Centre(sizes);

        // In a skewed series the size follows the level, which is no reason to warn about a mean.
        double slope = Sums.Dot(sizes, levels) / Sums.Dot(levels, levels);
        for (int row = 0; row < sizes.Length; row++)
        {
            sizes[row] -= slope * levels[row];
        }

        return Math.Abs(Sums.Dot(influence, sizes))
            > LeastCorrelation * Math.Sqrt(Sums.Dot(influence, influence) * Sums.Dot(sizes, sizes));
    }
}
