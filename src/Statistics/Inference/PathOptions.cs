namespace JabCluster.Statistics;

/// <summary>What a run of <c>drawdown</c> may ask, and the rows of its paths.</summary>
internal static class PathOptions
{
    public static int HorizonOf(RunRequest request, Analysis analysis) => request.Horizon ?? analysis.Statistic.Chains.Longest;

    /// <summary>The quantiles at the range's ends and the median, unless the request names its own.</summary>
    public static Target[] TargetsOf(RunRequest request) =>
        request.Targets is { Count: > 0 } asked
            ? [.. asked.Select(ParseTarget)]
            : [.. RunDesign.EndsOf(request).Append(0.5).Order().Select(QuantileAt).Distinct()];

    /// <summary>It is spelt <c>quantile:A</c>, as the studentized target is, since no root is taken.</summary>
    public static Target QuantileAt(double level) => Target.Quantile(level, isStudentized: true);

    /// <summary>Refuses the options that belong to an estimate of a parameter.</summary>
    public static void Check(RunRequest request)
    {
        RefuseIf(request.Null is not null, Mention.Null, "there is no true value to test");
        RefuseIf(request.Calibrate == true, Mention.Calibrate, "there is no true value for an interval to cover");
        RefuseIf(
            request.Intervals?.Any(method => method != IntervalMethod.Percentile) == true,
            Mention.Interval,
            "the range is always the paths' own percentiles"
        );
        RefuseIf(request.Window is not null, Mention.Window, "nothing is studentized");
        RefuseIf(request.Guard != default, Mention.Guard, "nothing is studentized");
        RefuseIf(request.Jab is not (null or JabMethod.Off), Mention.Jab, "it has no JAB");
        RefuseIf(request.Delete is not null, Mention.Delete, "it has no JAB");
        RefuseIf(request.DeleteConstant is not null, Mention.DeleteConstant, "it has no JAB");
        RefuseIf(request.Precision is not null, Mention.Precision, "it has no JAB");
        RefuseIf(request.Period is not null, Mention.Period, "its paths are made of the returns as they are");
        RefuseIf(
            request.BlockLength?.Selector is not (null or BlockLengthSelector.PolitisWhite),
            Mention.BlockLength,
            "only politis-white or a number of rows can set its blocks"
        );
    }

    private static Target ParseTarget(string text) =>
        Target.Parse(text) is { IsStudentized: true } or { Kind: MeasureKind.Variance }
            ? Target.Parse(text)
            : throw new JabInputException(
                InputFault.NotDefined,
                Mention.Target,
                $"A drawdown is neither centred nor rescaled, so it has no target {text}. "
                    + $"Use quantile:A, cdf:X or variance, which are of the paths' drawdowns."
            );

    private static void RefuseIf(bool isGiven, Mention option, string reason)
    {
        if (isGiven)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"{option} does not suit drawdown, which is a distribution over paths: {reason}. Leave it out."
            );
        }
    }
}
