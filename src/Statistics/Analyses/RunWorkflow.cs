using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Block length, then the bootstrap with its JAB, and last the calibration.
/// </summary>
internal sealed class RunWorkflow(RunRequest request, Analysis analysis, BlockLengthPlan lengthPlan, RunDesign provisional)
    : Workflow
{
    private RunResult? _result;

    /// <summary>The replicates that a simulated answer has, or would have had.</summary>
    private long _simulated;

    /// <summary>One for each component, once a calibration has run.</summary>
    public IReadOnlyList<ConfidenceCurve?> Curves { get; private set; } = [];

    private bool IsCalibrated => request.Calibrate != false && analysis.HasInfluenceValues;

    public static PreparedJob Prepare(RunRequest request, Func<Analysis> analyse, CostModel costs)
    {
        RunOptions.Check(request);
        Analysis analysis = analyse();
        if (analysis.Statistic is Drawdown)
        {
            return PathWorkflow.Prepare(request, analysis, costs);
        }

        RunOptions.RefuseHorizon(request);
        var lengthPlan = BlockLengthPlan.Of(
            analysis,
            request.BlockLength,
            request.Targets is [string first, ..] ? Target.Parse(first) : Target.Variance
        );
        var design = new RunDesign(request, analysis, lengthPlan.Provisional.BlockLength);
        var plan = RunPlan.Settle(design, new Planner(costs));
        double calibration = request.Calibrate == false ? 0 : CalibrationEffort.Seconds(analysis, plan.Simulated, costs);
        double seconds = lengthPlan.Seconds(costs) + plan.Seconds + calibration;
        double Forecast()
        {
            var forecaster = new Forecaster(analysis, costs);
            return forecaster.Total(lengthPlan.Forecast(forecaster) + forecaster.Of(design) + calibration);
        }

        return new PreparedJob(Forecast, () => new RunWorkflow(request, analysis, lengthPlan, design))
        {
            PlannedSeconds = seconds,
        };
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

        if (IsCalibrated)
        {
            foreach (Step step in CalibrationSteps(planner.Within("calibration")))
            {
                yield return step;
            }
        }

        Result = ReplicateChecks.WithExcludedEstimates(_result!, analysis);
    }

    private IEnumerable<Step> BootstrapSteps(RunDesign design, BlockLengthChoice length, Planner planner)
    {
        var run = new JabRun(design, planner, (measure, answer) => RunEstimates.Running(design, measure, answer), WithoutCentre);
        List<Warning> warnings = [.. design.Notes];
        var intervals = new Intervals(request, design, run.Bootstrap, warnings);
        int[] components = [.. Enumerable.Range(0, design.Source.Components)];
        BootstrapTest? test = request.Null is double value && !IsCalibrated ? new(design, run.Bootstrap, intervals, value) : null;
        List<Measure> questions = [];
        foreach (int component in components)
        {
            questions.AddRange(intervals.Questions(component));
            questions.AddRange(components.Select(other => Measure.Covariance(component, other)));
        }

        Measure[] ofTest = [.. components.SelectMany(component => test?.Questions(component) ?? [])];
        foreach (Step step in run.Steps(questions, ofTest))
        {
            yield return step;
        }

        warnings.AddRange(run.Plan.Jab.Notes);
        Measure[] adjusted = [.. components.SelectMany(intervals.AdjustedQuestions)];
        foreach (Step step in run.Ask(adjusted, []))
        {
            yield return step;
        }

        _simulated = Math.Max(run.Plan.Simulated, run.Bootstrap.Replicates);
        _result = analysis.Complete(ResultOf(design, run, intervals, test, warnings), length, warnings);
    }

    /// <summary>The bootstrap's own part of the result. It adds to the warnings.</summary>
    private RunResult ResultOf(RunDesign design, JabRun run, Intervals intervals, BootstrapTest? test, List<Warning> warnings)
    {
        Bootstrap bootstrap = run.Bootstrap;
        int[] components = [.. Enumerable.Range(0, design.Source.Components)];
        var report = new JabResultBuilder(run, request.Precision);
        Estimate[] estimates = Array.ConvertAll(components, component =>
            RunEstimates.Final(component, analysis.Dependence[component], design, bootstrap, intervals, report) with
            {
                RHat = analysis.Checks.RHat,
            }
        );
        warnings.AddRange([.. ReplicateChecks.Of(bootstrap), .. report.Warnings()]);
        if (Array.Exists(estimates, RunEstimates.HasGap))
        {
            warnings.Add(ReplicateChecks.NoValue);
        }

        if (test is not null)
        {
            estimates =
            [
                .. estimates.Select((estimate, component) => estimate with { Test = test.Of(component, estimate.Intervals[0]) }),
            ];
        }

        warnings.AddRange([.. RiskChecks.OfDependence(analysis), .. TailChecks.Of(analysis.Statistic)]);
        if (!IsCalibrated)
        {
            warnings.AddRange(UncalibratedWarnings(estimates));
        }

        return new RunResult
        {
            Replicates = bootstrap.Replicates,
            Estimates = estimates,
            Covariance = analysis.CovarianceMatrix(
                (i, j) => design.Source.Layout.SizeRatio * bootstrap[Measure.Covariance(i, j)].Value
            ),
        };
    }

    private IEnumerable<Step> CalibrationSteps(Planner planner)
    {
        RunResult result = _result!;
        var calibrator = Calibrator.For(analysis, _simulated);
        foreach (Step step in calibrator.Steps(planner))
        {
            yield return step;
        }

        Curves = calibrator.Curves;
        _result = new CalibratedAnswers(request, analysis, calibrator).AddTo(result);
    }

    private IEnumerable<Warning> UncalibratedWarnings(Estimate[] estimates)
    {
        if (request.Calibrate != false)
        {
            yield return WarningKind.NotCalibrated.Saying(
                "There is no calibrated interval, since this statistic has no influence values, "
                    + "or they would take too long to find. The bootstrap's own is too short in a short or persistent series."
            );
        }

        if (
            analysis.Statistic is SampleQuantile quantile
            && estimates[0].Intervals.Any(interval => quantile.IsExtreme(interval.Lower) || quantile.IsExtreme(interval.Upper))
        )
        {
            yield return WarningKind.UnboundedEnd.Saying(
                $"An end of the interval is the data's own extreme, which no resample can pass. "
                    + $"The true quantile may lie beyond it; {Mention.Calibrate.Set("on")} tells."
            );
        }
    }

    private JabDesign WithoutCentre() =>
        JabDesign.StepAside(
            request,
            "deleting one stretch of blocks leaves the statistic undefined, so the answer rests on that stretch alone",
            $"Try a smaller {Mention.Delete}"
        );
}
