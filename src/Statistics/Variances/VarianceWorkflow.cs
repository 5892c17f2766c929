using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Standard errors by one method, or by every method that is defined for the statistic.</summary>
internal sealed class VarianceWorkflow(VarianceRequest request, Analysis analysis, BlockLengthPlan lengthPlan) : Workflow
{
    private readonly Functional _statistic = analysis.Statistic;

    public static PreparedJob Prepare(VarianceRequest request, Func<Analysis> analyse, CostModel costs)
    {
        VarianceOptions.Check(request);
        Analysis analysis = analyse();
        Limits.RequireRange($"The number of {Mention.Weights}", request.Weights?.Count, 1, analysis.LongestBlock);
        Limits.RequireRange($"The number of {Mention.LagWeights}", request.LagWeights?.Count, 1, analysis.Statistic.SampleSize);
        if (VarianceDesign.WhyUndefined(request.Method, analysis) is string reason)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"The {OptionNames.Of(request.Method)} method is not defined here: {reason}. "
                    + $"Use {Mention.Method.Set("bootstrap")}."
            );
        }

        BlockLengthPlan lengthPlan =
            request.Method != VarianceMethod.All && (request.Weights ?? request.LagWeights) is { } weights
                ? new(BlockLengthChoice.Fixed(weights.Count))
                : BlockLengthPlan.Of(analysis, request.BlockLength, Target.Variance);
        var design = new VarianceDesign(request, analysis, lengthPlan.Provisional.BlockLength, new Planner(costs));
        double Forecast()
        {
            var forecaster = new Forecaster(analysis, costs);
            double sample = design.Bootstrap is null ? 0 : forecaster.OfSample(design.Bootstrap.Source, design.Replicates);
            return forecaster.Total(lengthPlan.Forecast(forecaster) + design.Seconds(forecaster.Costs) + sample);
        }

        return new PreparedJob(Forecast, () => new VarianceWorkflow(request, analysis, lengthPlan))
        {
            PlannedSeconds = lengthPlan.Seconds(costs) + design.Seconds(costs),
        };
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        BlockLengthChoice length = lengthPlan.Provisional;
        foreach (Step step in lengthPlan.Steps(planner, chosen => length = chosen))
        {
            yield return step;
        }

        var design = new VarianceDesign(request, analysis, length.BlockLength, planner);
        foreach ((VarianceMethod method, VarianceEstimator estimator) in design.Estimators)
        {
            foreach (Step step in estimator.Steps(planner.Within(OptionNames.Of(method))))
            {
                yield return step;
            }
        }

        if (design.Bootstrap is Bootstrap bootstrap)
        {
            foreach (Step step in bootstrap.Begin(design.Replicates))
            {
                yield return step;
            }

            foreach (Step step in bootstrap.Ask(design.Questions()))
            {
                yield return step;
            }
        }

        Result = ResultOf(design, length);
    }

    private VarianceResult ResultOf(VarianceDesign design, BlockLengthChoice length)
    {
        IEnumerable<int> components = Enumerable.Range(0, _statistic.Components.Count);
        var result = new VarianceResult
        {
            Method = request.Method,
            Replicates = design.Bootstrap?.Replicates,
            Estimates =
            [
                .. design.Estimators.SelectMany(entry =>
                    components.Select(component => Estimate(entry.Method, entry.Estimator, component))
                ),
            ],
            Covariance = design.Estimators is [{ Estimator: { HasCovariances: true } only }]
                ? analysis.CovarianceMatrix(only.Covariance)
                : null,
        };

        List<Warning> warnings = [.. design.Estimators.SelectMany(entry => entry.Estimator.Warnings)];
        if (design.Bootstrap is not null)
        {
            warnings.AddRange(ReplicateChecks.Of(design.Bootstrap));
        }

        warnings.AddRange(design.Notes);
        if (result.Estimates.Any(estimate => estimate.Method.Resamples() && estimate.StandardError is null))
        {
            warnings.Add(ReplicateChecks.NoValue);
        }

        warnings.AddRange(RiskChecks.OfDependence(analysis));
        return analysis.Complete(result, length, warnings);
    }

    private VarianceEstimate Estimate(VarianceMethod method, VarianceEstimator estimator, int component)
    {
        Component part = _statistic.Components[component];
        double? error = Analysis.Finite(part.Scale * Math.Sqrt(estimator.Covariance(component, component)));
        return estimator.WithDetails(
            component,
            new VarianceEstimate(part.Name, method, part.ToData(_statistic.Estimate[component]), error)
            {
                EffectiveSize = analysis.Dependence[component]?.EffectiveSize,
                AutocorrelationTime = analysis.Dependence[component]?.AutocorrelationTime,
            }
        );
    }
}
