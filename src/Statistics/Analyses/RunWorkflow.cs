using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Block length, then the JAB, which settles the number of replicates, then the bootstrap's own answers.</summary>
internal sealed class RunWorkflow(RunRequest request, Analysis analysis, BlockLengthPlan lengthPlan, RunDesign provisional)
    : Workflow
{
    private const int HistogramBins = 40;

    public static PreparedJob Prepare(RunRequest request, DataSet data, StatisticRegistry? registry)
    {
        RunDesign.Check(request);
        var analysis = new Analysis(request, data, registry);
        var lengthPlan = BlockLengthPlan.Of(
            analysis,
            request.BlockLength,
            request.Targets is [string first, ..] ? Target.Parse(first) : Target.Variance
        );
        var design = new RunDesign(request, analysis, lengthPlan.Provisional.BlockLength);
        return new PreparedJob(lengthPlan.Seconds + design.Seconds, () => new RunWorkflow(request, analysis, lengthPlan, design));
    }

    public override IEnumerable<Step> Steps()
    {
        BlockLengthChoice length = lengthPlan.Provisional;
        foreach (Step step in lengthPlan.Steps(chosen => length = chosen))
        {
            yield return step;
        }

        RunDesign design =
            length.BlockLength == lengthPlan.Provisional.BlockLength
                ? provisional
                : new RunDesign(request, analysis, length.BlockLength);
        Resampler source = design.Source;
        (JabDesign jab, double[][] centres) = WithCentres(design);
        var bootstrap = new Bootstrap(source, (measure, answer) => Describe(design, measure, answer));
        List<Warning> warnings = [.. design.Notes, .. jab.Notes];
        var intervals = new Intervals(request, design, bootstrap, warnings);
        int[] components = [.. Enumerable.Range(0, source.Components)];
        Func<IEnumerable<Step>>[] stages =
        [
            () => bootstrap.Begin(design.Effort.Replicates),
            () =>
                jab.IsSimulated
                    ? bootstrap.RunJab(new TallyPlan(source, design.Measures, jab.Method, jab.Deletions, centres), design.Effort)
                    : [],
            () =>
                bootstrap.Ask([
                    .. design.Measures,
                    .. components.SelectMany(i =>
                        intervals.Questions(i).Concat(components.Select(j => Measure.Covariance(i, j)))
                    ),
                ]),
            () => bootstrap.Ask(components.SelectMany(intervals.AdjustedQuestions)),
        ];
        foreach (Step step in stages.SelectMany(stage => stage()))
        {
            yield return step;
        }

        var report = new JabResultBuilder(jab, bootstrap, request.Precision);
        Estimate[] estimates = Array.ConvertAll(components, component =>
            Estimate(component, design, bootstrap, intervals, report)
        );
        warnings.AddRange([.. ReplicateChecks.Of(bootstrap), .. report.Warnings()]);
        if (Array.Exists(estimates, HasGap))
        {
            warnings.Add(ReplicateChecks.NoValue);
        }

        var result = new RunResult
        {
            Replicates = bootstrap.Replicates,
            Estimates = estimates,
            Covariance = analysis.CovarianceMatrix((i, j) => source.Layout.SizeRatio * bootstrap[Measure.Covariance(i, j)].Value),
        };
        Result = analysis.Complete(result, length, warnings);
    }

    private static bool HasGap(Estimate estimate) =>
        estimate.StandardError is null || estimate.Targets.Any(target => target.Value is null || target.MonteCarloError is null);

    private static RunningEstimate? Describe(RunDesign design, Measure measure, Answer answer)
    {
        if (design.Targets.FirstOrDefault(target => target.On(measure.Component, design.Source) == measure) is not Target target)
        {
            return null;
        }

        double unit = target.Factor(measure.Component, design.Source);
        string name = design.Source.Statistic.Components[measure.Component].Name;
        return new RunningEstimate(
            name,
            target.Name,
            Analysis.Finite(answer.Value * unit),
            Analysis.Finite(answer.Jab?.Variance * unit * unit),
            Analysis.Finite(answer.Jab?.Error * unit * unit)
        );
    }

    private static Estimate Estimate(
        int component,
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
                (Measure measure, double unit) = (target.On(component, source), target.Factor(component, source));
                return new TargetResult(
                    target.Name,
                    Analysis.Finite(bootstrap[measure].Value * unit),
                    Analysis.Finite(bootstrap[measure].Error * unit),
                    report.Of(measure, unit)
                );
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
            UndefinedReplicates = bootstrap.Replicates - variance.Defined,
            Distribution = Histogram(
                bootstrap.Sample.Sorted(component),
                part,
                source.Centre[component],
                source.RootTie(component)
            ),
        };
    }

    private static Histogram? Histogram(double[] roots, Component part, double centre, double tie)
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

    private (JabDesign Jab, double[][] Centres) WithCentres(RunDesign design)
    {
        double[][] centres = design.Jab.IsSimulated ? design.Source.Centres(design.Jab.Deletions) : [];
        return Array.TrueForAll(centres, component => Array.TrueForAll(component, double.IsFinite))
            ? (design.Jab, centres)
            : (
                JabDesign.StepAside(
                    request,
                    "deleting one stretch of blocks leaves the statistic undefined, so the answer rests on that stretch alone",
                    $"Try a smaller {Mention.Delete}"
                ),
                []
            );
    }
}
