namespace JabCluster.Statistics;

/// <summary>Puts a run's answers in the data's units.</summary>
internal static class RunEstimates
{
    private const int HistogramBins = 40;

    /// <summary>An answer so far, for progress; null if it is no target's.</summary>
    public static RunningEstimate? Running(RunDesign design, Measure measure, Answer answer)
    {
        if (design.Targets.FirstOrDefault(target => target.On(measure.Component, design.Source) == measure) is not Target target)
        {
            return null;
        }

        double factor = target.Factor(measure.Component, design.Source);
        string name = design.Source.Statistic.Components[measure.Component].Name;
        return new RunningEstimate(
            name,
            target.Name,
            Analysis.Finite(answer.Value * factor),
            Analysis.Finite(answer.Jab?.Variance * factor * factor),
            Analysis.Finite(answer.Jab?.Error * factor * factor)
        );
    }

    public static Estimate Final(
        int component,
        Dependence? dependence,
        RunDesign design,
        Bootstrap bootstrap,
        Intervals intervals,
        JabResultBuilder report
    )
    {
        Resampler source = design.Source;
        Component part = source.Statistic.Components[component];
        Answer variance = bootstrap[Target.Variance.On(component, source)];
        TargetResult[] targets =
        [
            .. design.Targets.Select(target =>
            {
                Measure measure = target.On(component, source);
                double factor = target.Factor(component, source);
                return new TargetResult(
                    target.Name,
                    Analysis.Finite(bootstrap[measure].Value * factor),
                    Analysis.Finite(bootstrap[measure].Error * factor),
                    report.Of(measure, factor)
                )
                {
                    NumericalError = Analysis.Finite(bootstrap[measure].NumericalError * factor),
                };
            }),
        ];
        double? error = Analysis.Finite(part.Scale * Math.Sqrt(source.Layout.SizeRatio * Math.Max(0, variance.Value)));
        return new Estimate(
            part.Name,
            part.ToData(source.Statistic.Estimate[component]),
            error,
            [.. design.Intervals.Select(method => intervals.Of(method, component))],
            targets
        )
        {
            EffectiveSize = dependence?.EffectiveSize,
            AutocorrelationTime = dependence?.AutocorrelationTime,
            UndefinedReplicates = bootstrap.Replicates - variance.Defined,
            Distribution = Histogram(
                bootstrap.Sample.Sorted(component),
                part,
                source.Centre[component],
                source.RootTie(component)
            ),
        };
    }

    public static bool HasGap(Estimate estimate) =>
        estimate.StandardError is null || estimate.Targets.Any(target => target.Value is null || target.MonteCarloError is null);

    public static Histogram? Histogram(double[] roots, Component part, double centre, double tie)
    {
        double lower = ReplicateSample.Quantile(roots, 0.001),
            upper = ReplicateSample.Quantile(roots, 0.999),
            width = (upper - lower) / HistogramBins;
        if (!(upper - lower > tie) || !double.IsFinite(width * part.Scale))
        {
            return null;
        }

        int[] counts = new int[HistogramBins];
        foreach (double root in roots)
        {
            counts[(int)Math.Clamp((root - lower) / width, 0, HistogramBins - 1)] += root >= lower && root <= upper ? 1 : 0;
        }

        return new Histogram(part.ToData(centre + lower), width * part.Scale, counts, roots.Length);
    }
}
