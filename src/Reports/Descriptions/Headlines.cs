using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The answer in plain words.</summary>
internal static class Headlines
{
    public static Headline Of(RunResult result, Side side)
    {
        if (result.Estimates is not [Estimate only])
        {
            return new([], [.. result.Estimates.Select(estimate => Sentence(estimate, side))]);
        }

        List<(string, string)> figures =
        [
            ("Estimate", Figures.Beside(only.Value, only.StandardError)),
            ("Standard error", Figures.Rounded(only.StandardError)),
        ];
        if (only.Intervals is [Interval interval, ..] && Ends(only, interval, side) is string ends)
        {
            figures.Add(($"{Figures.Percent(interval.Level)} {OptionNames.Of(interval.Method)} interval", ends));
        }

        return new(figures, [Sentence(only, side) + Firmness(only)]);
    }

    public static Headline Of(VarianceResult result)
    {
        VarianceEstimate[][] components =
        [
            .. result.Estimates.GroupBy(estimate => estimate.Name).Select(methods => methods.ToArray()),
        ];
        (string, string)[] figures = components is [[VarianceEstimate first, ..] methods]
            ? [("Estimate", Figures.Beside(first.Value, first.StandardError)), ("Standard error", ErrorRange(methods))]
            : [];
        return new(figures, Array.ConvertAll(components, Sentence));
    }

    private static string Sentence(VarianceEstimate[] methods)
    {
        VarianceEstimate first = methods[0];
        string how = methods.Length == 1 ? $"by the {OptionNames.Of(first.Method)} method" : $"across {methods.Length} methods";
        return $"The estimate of {AnalysisSummary.Phrase(first.Name)} is {Figures.Beside(first.Value, first.StandardError)}. "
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

    private static string? Ends(Estimate estimate, Interval interval, Side side) =>
        (side, interval.Lower, interval.Upper) switch
        {
            (Side.Lower, double lower, _) => $"{Figures.Beside(lower, estimate.StandardError)} or more",
            (Side.Upper, _, double upper) => $"{Figures.Beside(upper, estimate.StandardError)} or less",
            (_, double lower, double upper) =>
                $"{Figures.Beside(lower, estimate.StandardError)} to {Figures.Beside(upper, estimate.StandardError)}",
            _ => null,
        };

    private static string Sentence(Estimate estimate, Side side) =>
        $"The estimate of {AnalysisSummary.Phrase(estimate.Name)} is {Figures.Beside(estimate.Value, estimate.StandardError)}"
        + (estimate.StandardError is null ? "." : $", with a standard error of {Figures.Rounded(estimate.StandardError)}.")
        + (
            estimate.Intervals is [Interval interval, ..] && Ends(estimate, interval, side) is string ends
                ? $" Values of {ends} are compatible with the data at the {Figures.Percent(interval.Level)} level."
                : ""
        );

    // The relative error of a root is half that of its square.
    private static string Firmness(Estimate estimate) =>
        estimate.Targets.FirstOrDefault(target => target.Target == "variance")
            is { Value: double variance and > 0, Jab.StandardError: double error }
            ? $" That standard error is itself an estimate: by the jackknife-after-bootstrap, "
                + $"it would vary by about {Figures.Rounded(50 * error / variance, 2)}% over new data sets."
            : "";
}
