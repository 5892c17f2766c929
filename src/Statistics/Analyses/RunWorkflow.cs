using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Block length, then the JAB, which settles the number of replicates, then the bootstrap's own answers.</summary>
internal sealed class RunWorkflow(RunRequest request, Analysis analysis, BlockLengthPlan lengthPlan, RunDesign provisional)
    : Workflow
{
    public static PreparedJob Prepare(RunRequest request, DataSet data, StatisticRegistry? registry, CostModel costs)
    {
        RunOptions.Check(request);
        var analysis = new Analysis(request, data, registry);
        var lengthPlan = BlockLengthPlan.Of(
            analysis,
            request.BlockLength,
            request.Targets is [string first, ..] ? Target.Parse(first) : Target.Variance
        );
        var design = new RunDesign(request, analysis, lengthPlan.Provisional.BlockLength);
        double seconds = lengthPlan.Seconds(costs) + RunPlan.Settle(design, new Planner(costs)).Seconds;
        return new PreparedJob(seconds, () => new RunWorkflow(request, analysis, lengthPlan, design));
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        BlockLengthChoice length = lengthPlan.Provisional;
        foreach (Step step in lengthPlan.Steps(planner, chosen => length = chosen))
        {
            yield return step;
        }

        RunDesign design =
            length.BlockLength == lengthPlan.Provisional.BlockLength
                ? provisional
                : new RunDesign(request, analysis, length.BlockLength);
        foreach (Step step in BootstrapSteps(design, length, planner))
        {
            yield return step;
        }
    }

    private static bool HasGap(Estimate estimate) =>
        estimate.StandardError is null || estimate.Targets.Any(target => target.Value is null || target.MonteCarloError is null);

    private IEnumerable<Step> BootstrapSteps(RunDesign design, BlockLengthChoice length, Planner planner)
    {
        var plan = RunPlan.Settle(design, planner);
        (JabDesign jab, double[][] centres) = WithCentres(plan.Jab, design.Source);
        var bootstrap = new Bootstrap(design.Source, planner, (measure, answer) => RunEstimates.Running(design, measure, answer));
        List<Warning> warnings = [.. design.Notes, .. jab.Notes];
        var intervals = new Intervals(request, design, bootstrap, warnings);
        int[] components = [.. Enumerable.Range(0, design.Source.Components)];

        foreach (Step step in bootstrap.Begin(plan.Effort.Replicates))
        {
            yield return step;
        }

        if (jab.IsSimulated)
        {
            foreach (Step step in bootstrap.RunJab(design.Measures, jab.Method, jab.Deletions, centres, plan.Effort))
            {
                yield return step;
            }
        }

        List<Measure> questions = [.. design.Measures];
        foreach (int component in components)
        {
            questions.AddRange(intervals.Questions(component));
            questions.AddRange(components.Select(other => Measure.Covariance(component, other)));
        }

        foreach (Step step in bootstrap.Ask(questions))
        {
            yield return step;
        }

        List<Measure> adjusted = [.. components.SelectMany(intervals.AdjustedQuestions)];
        foreach (Step step in bootstrap.Ask(adjusted))
        {
            yield return step;
        }

        var report = new JabResultBuilder(jab, bootstrap, request.Precision);
        Estimate[] estimates = Array.ConvertAll(components, component =>
            RunEstimates.Final(component, design, bootstrap, intervals, report)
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
            Covariance = analysis.CovarianceMatrix(
                (i, j) => design.Source.Layout.SizeRatio * bootstrap[Measure.Covariance(i, j)].Value
            ),
        };
        Result = analysis.Complete(result, length, warnings);
    }

    /// <summary>Each collection's centre. A JAB that lacks one steps aside.</summary>
    private (JabDesign Jab, double[][] Centres) WithCentres(JabDesign jab, Resampler source)
    {
        double[][] centres = jab.IsSimulated ? source.Centres(jab.Deletions) : [];
        if (Array.TrueForAll(centres, component => Array.TrueForAll(component, double.IsFinite)))
        {
            return (jab, centres);
        }

        const string Reason =
            "deleting one stretch of blocks leaves the statistic undefined, so the answer rests on that stretch alone";
        return (JabDesign.StepAside(request, Reason, $"Try a smaller {Mention.Delete}"), []);
    }
}
