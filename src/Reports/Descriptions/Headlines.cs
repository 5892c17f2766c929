using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The answer in plain words.</summary>
internal static class Headlines
{
    public static Headline Of(RunResult result)
    {
        if (result.Estimates is not [Estimate only])
        {
            return new([], [.. result.Estimates.Select(estimate => Sentence(estimate, result))]);
        }

        ShownInterval lead = ShownInterval.AllOf(only)[0];
        List<(string, string)> figures =
        [
            (AnalysisSummary.WithUnit("Estimate", result), Figures.Beside(only.Value, only.StandardError)),
            ("Standard error", Figures.Rounded(lead.StandardError)),
        ];
        if (lead.InWords(only.StandardError) is string ends)
        {
            figures.Add(($"{lead.Label} interval", ends));
        }

        if (only.Test is NullTest test)
        {
            figures.Add(($"p-value against {Figures.Plain(test.Null, 12)}", RunSummary.PValue(test)));
        }

        if (only.RHat is double rHat)
        {
            figures.Add(("R-hat", ChainSummary.RHat(rHat)));
        }

        string information = only.EffectiveSize is null
            ? ""
            : $" The {Figures.Count(result.N, "row")} tell as much about it as "
                + $"{AnalysisSummary.EffectiveSize(only.EffectiveSize)} "
                + $"independent ones would.";
        return new(figures, [Sentence(only, result) + information + Firmness(only)]);
    }

    public static Headline Of(VarianceResult result)
    {
        VarianceEstimate[][] components =
        [
            .. result.Estimates.GroupBy(estimate => estimate.Name).Select(methods => methods.ToArray()),
        ];
        (string, string)[] figures = components is [[VarianceEstimate first, ..] methods]
            ?
            [
                (AnalysisSummary.WithUnit("Estimate", result), Figures.Beside(first.Value, first.StandardError)),
                ("Standard error", ErrorRange(methods)),
            ]
            : [];
        return new(figures, Array.ConvertAll(components, methods => Sentence(methods, result)));
    }

    private static string Sentence(VarianceEstimate[] methods, VarianceResult result)
    {
        VarianceEstimate first = methods[0];
        string how = methods.Length == 1 ? $"by the {OptionNames.Of(first.Method)} method" : $"across {methods.Length} methods";
        string value = AnalysisSummary.WithUnit(Figures.Beside(first.Value, first.StandardError), result);
        return $"The estimate of {AnalysisSummary.Phrase(first.Name)} is {value}. "
            + $"Its standard error is {ErrorRange(methods)} {how}.";
    }

    private static string ErrorRange(VarianceEstimate[] methods)
    {
        (string least, string most) = (
            Figures.Rounded(methods.Min(method => method.StandardError)),
            Figures.Rounded(methods.Max(method => method.StandardError))
        );
        return least == most ? least : $"{least} to {most}";
    }

    private static string Sentence(Estimate estimate, RunResult result)
    {
        ShownInterval lead = ShownInterval.AllOf(estimate)[0];
        string error = lead.StandardError is null ? "" : $", with a standard error of {Figures.Rounded(lead.StandardError)}";
        string range = lead.InWords(estimate.StandardError) is string ends
            ? $" Values of {ends} are compatible with the data at the {Figures.Percent(lead.Level)} level."
            : "";
        string value = AnalysisSummary.WithUnit(Figures.Beside(estimate.Value, estimate.StandardError), result);
        return $"The estimate of {AnalysisSummary.Phrase(estimate.Name)} is {value}{error}.{range}";
    }

    // The relative error of a root is half that of its square.
    private static string Firmness(Estimate estimate) =>
        estimate.Targets.FirstOrDefault(target => target.Target == "variance")
            is { Value: double variance and > 0, Jab.StandardError: double error }
            ? $" The bootstrap's standard error, {Figures.Rounded(estimate.StandardError)}, is itself an estimate: "
                + $"by the jackknife-after-bootstrap, it would vary by about {Figures.Rounded(50 * error / variance, 2)}% "
                + $"over new data sets."
            : "";
}
