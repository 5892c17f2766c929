using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A bootstrap run in tables and sentences.</summary>
public static class RunSummary
{
    /// <summary>Each component's estimate, standard errors and intervals, the calibrated one first.</summary>
    public static Table Estimates(RunResult result)
    {
        var table = new Table(
            TableColumn.Text("Statistic"),
            TableColumn.Number(result.Unit is null ? "Estimate" : $"Estimate {result.Unit}"),
            TableColumn.Number("Std. error"),
            TableColumn.Text("Interval"),
            TableColumn.Number("Lower"),
            TableColumn.Number("Upper"),
            TableColumn.Number("p-value"),
            TableColumn.Number("Effective size")
        );
        foreach (Estimate estimate in result.Estimates)
        {
            double? scale = estimate.StandardError;
            foreach ((int row, ShownInterval interval) in ShownInterval.AllOf(estimate).Index())
            {
                bool isFirst = row == 0;
                bool hasOwnError = isFirst || (row == 1 && estimate.Calibrated is not null);
                table.Add(
                    isFirst ? estimate.Name : "",
                    isFirst ? Figures.Beside(estimate.Value, scale) : "",
                    hasOwnError ? Figures.Rounded(interval.StandardError) : "",
                    interval.Label,
                    interval.LowerText(scale),
                    interval.UpperText(scale),
                    isFirst && estimate.Test is not null ? PValue(estimate.Test) : "",
                    isFirst ? AnalysisSummary.EffectiveSize(estimate.EffectiveSize) : ""
                );
            }
        }

        return table.WithoutEmptyColumns();
    }

    /// <summary>How far the first interval can be trusted, in one sentence.</summary>
    internal static string Trust(RunResult result)
    {
        bool isCalibrated = result.Estimates is [{ Calibrated: not null }, ..];
        bool isDoubted = result.Warnings.Any(warning => RiskChecks.AboutCoverage.Any(kind => kind.Code == warning.Code));
        bool isCautioned = result.Warnings.Any(warning =>
            warning.Severity == WarningSeverity.Caution && !warning.Code.StartsWith("jab-", StringComparison.Ordinal)
        );
        return (isCalibrated, isDoubted, isCautioned) switch
        {
            (false, _, _) => "This is the bootstrap's own interval, which is too short when a series is short or persistent.",
            (true, true, _) => "Report the calibrated interval, but it may cover less than it claims: see the warnings.",
            (true, false, true) => "Report the calibrated interval, once you have read the warnings.",
            (true, false, false) => "Report the calibrated interval; no check of the data found a reason to doubt it.",
        };
    }

    /// <summary>What the p-values are of, and which interval to report; empty where there is nothing to choose.</summary>
    internal static IEnumerable<string> Reading(RunResult result)
    {
        if (result.Estimates is not [Estimate first, ..])
        {
            yield break;
        }

        if (first.Test is NullTest test)
        {
            yield return $"The p-value tests a true value of {Figures.Plain(test.Null, 12)}, and agrees with the first interval.";
        }

        if (first.Calibrated is not null)
        {
            yield return "The calibrated interval allows for the dependence that a short series hides. "
                + "All below it is the bootstrap's own.";
        }
    }

    internal static string PValue(NullTest test) => Figures.Rounded(test.PValue, 2);

    /// <summary>Each answer of the bootstrap with its two errors.</summary>
    public static Table Answers(RunResult result)
    {
        var table = new Table(
            TableColumn.Text("Statistic"),
            TableColumn.Text("Bootstrap answer"),
            TableColumn.Number("Value"),
            TableColumn.Number("Monte Carlo error"),
            TableColumn.Number("Numerical error"),
            TableColumn.Number("JAB std. error"),
            TableColumn.Text("JAB is"),
            TableColumn.Number("Edgeworth")
        );
        foreach (Estimate estimate in result.Estimates)
        {
            string name = result.Estimates.Count > 1 ? estimate.Name : "";
            foreach (TargetResult target in estimate.Targets)
            {
                table.Add(
                    name,
                    target.Target,
                    ValueOf(target),
                    target.NumericalError is null ? Figures.Rounded(target.MonteCarloError, 2) : "",
                    target.NumericalError is null ? "" : Figures.Rounded(target.NumericalError, 1),
                    target.Jab is null ? "" : JabError(target.Jab),
                    target.Jab is null ? "" : Status(target.Jab),
                    target.Jab is { Resolved: false, EdgeworthVariance: double edgeworth and >= 0 }
                        ? Figures.Rounded(Math.Sqrt(edgeworth), 2)
                        : ""
                );
                name = "";
            }
        }

        return table.WithoutEmptyColumns();
    }

    /// <summary>What the targets in <see cref="Answers"/> stand for.</summary>
    public static string Glossary(RunResult result) =>
        string.Join(
            ' ',
            result
                .Estimates.SelectMany(estimate => estimate.Targets)
                .Select(target =>
                    target.Target.Split(':')[0] switch
                    {
                        "quantile" => "A quantile is a critical value of the studentized replicates.",
                        "cdf" => "A cdf is the chance that a studentized replicate is at most the given value.",
                        "root-quantile" => "A root-quantile is a quantile of √n times a replicate's deviation.",
                        "root-cdf" =>
                            "A root-cdf is the chance that √n times a replicate's deviation is at most the given value.",
                        "variance" => "The variance is the standard error squared.",
                        "bias" => "The bias is how far the replicates' mean lies from their centre.",
                        _ => "",
                    }
                )
                .Distinct()
        );

    /// <summary>What the JAB figures mean and whether they can be trusted yet; empty when JAB is off.</summary>
    internal static IReadOnlyList<Wording> JabVerdict(RunResult result)
    {
        JabResult[] all =
        [
            .. result.Estimates.SelectMany(estimate => estimate.Targets).Select(target => target.Jab).OfType<JabResult>(),
        ];
        if (all.Length == 0)
        {
            return [];
        }

        string meaning =
            "The JAB (jackknife-after-bootstrap) standard error is how much each bootstrap answer would vary over new "
            + "data sets of this length; "
            + $"more replicates do not shrink it. It comes from deleting {Figures.Count(all[0].Delete, "block")} at a time, "
            + $"by the {OptionNames.Of(all[0].Method)} method.";
        return [meaning, Resolution(all)];
    }

    /// <summary>Every deleted window's effect and pseudo-value; null when the result has none.</summary>
    public static Table? PseudoValues(Estimate estimate, TargetResult target)
    {
        if (target.Jab?.Windows is not { Count: > 0 } windows)
        {
            return null;
        }

        var table = new Table(
            TableColumn.Text($"Rows deleted ({estimate.Name}, {target.Target})"),
            TableColumn.Number("Effect"),
            TableColumn.Number(target.Jab.Method == JabMethod.Exact ? "Numerical error" : "Monte Carlo error"),
            TableColumn.Number("Pseudo-value")
        );
        double largest = windows.Max(window => Math.Abs(window.Effect));
        foreach (DeletedWindow window in windows)
        {
            table.Add(
                $"{window.FirstRow}–{window.LastRow}",
                Figures.Beside(window.Effect, largest, 4),
                Figures.Rounded(window.EffectError, 2),
                Figures.Beside(window.PseudoValue, largest)
            );
        }

        return table;
    }

    /// <summary>As many digits as its error allows, and about six of an exact one.</summary>
    internal static string ValueOf(TargetResult target) =>
        target is { Value: double value, NumericalError: double error }
            ? Figures.Beside(value, Math.Max(error, 1e-4 * Math.Abs(value)), 2)
            : Figures.Beside(target.Value, target.MonteCarloError, 2);

    internal static string JabError(JabResult jab) =>
        jab switch
        {
            { StandardError: double error } => Figures.Rounded(error, jab.VarianceError < jab.Variance / 25 ? 3 : 2),
            { StandardErrorUpperBound: double bound } => $"< {Figures.Rounded(bound, 2)}",
            { Method: JabMethod.Edgeworth, Variance: double variance and >= 0 } => Figures.Rounded(Math.Sqrt(variance), 2),
            _ => Figures.None,
        };

    private static string Status(JabResult jab) =>
        jab switch
        {
            { Variance: null } => "undefined",
            { Method: JabMethod.Edgeworth } => "approximate",
            { Method: JabMethod.Exact } when jab.VarianceError <= jab.Variance / 500 => "exact",
            { Variance: 0, VarianceError: 0 } => "flat",

            // The relative error of a root is half that of its square.
            { Resolved: true, Variance: double variance and > 0, VarianceError: double error } =>
                $"resolved to ±{Figures.Rounded(Math.Max(50 * error / variance, 0.1), 1)}%",
            { Resolved: true } => "resolved",
            _ => "unresolved",
        };

    private static Wording Resolution(JabResult[] all)
    {
        if (Array.TrueForAll(all, jab => jab.Method == JabMethod.Edgeworth))
        {
            return $"These are Edgeworth approximations: free of simulation noise, but not exact. "
                + $"{Mention.Jab.Set("smoothed", "coupled")} estimates the true figures, in more time.";
        }

        if (Array.TrueForAll(all, jab => jab.Method == JabMethod.Exact))
        {
            return "These answers and their JAB figures have no simulation noise: they come from the bootstrap's exact law.";
        }

        JabResult[] open = Array.FindAll(all, jab =>
            !jab.Resolved && jab.Variance is not null && jab.VarianceError != 0 && jab.Method != JabMethod.Edgeworth
        );
        if (open.Length == 0)
        {
            return Array.TrueForAll(all, jab => jab.Resolved)
                ? $"{(all.Length == 1 ? "The JAB figure is" : "Every JAB figure is")} resolved: "
                    + $"it stands clear of simulation noise."
                : "A JAB figure that is resolved stands clear of simulation noise; "
                    + "the warnings say why the others have no value.";
        }

        long needed = 0;
        Array.ForEach(open, jab => needed = Math.Max(needed, jab.ReplicatesNeeded ?? 0));
        string which =
            all.Length == 1
                ? "The JAB figure is"
                : $"{open.Length} of {all.Length} JAB figures {(open.Length == 1 ? "is" : "are")}";
        string them = open.Length == 1 ? "it" : "them";
        string approximation = Array.Exists(open, jab => jab.EdgeworthVariance >= 0)
            ? " The Edgeworth figure is a noise-free approximation of the same standard error."
            : "";
        string state =
            $"{which} unresolved: simulation noise still hides {them}, so only an upper bound is given.{approximation}";
        if (needed == 0)
        {
            return state;
        }

        return $"{state} About {Figures.Count(needed)} replicates should resolve {them}: "
            + $"pass {Mention.Replicates.Set($"{needed}")}, or {Mention.Precision.Set("0.25")} to add replicates until they "
            + $"do.";
    }
}
