using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Standard errors by one method, or by every method that is defined for the statistic.</summary>
internal sealed class VarianceWorkflow(VarianceRequest request, Analysis analysis, BlockLengthPlan lengthPlan) : Workflow
{
    private const string NoInfluence = "a sample quantile has no stable influence values";

    private readonly Functional _statistic = analysis.Statistic;

    public static PreparedJob Prepare(VarianceRequest request, DataSet data, StatisticRegistry? registry)
    {
        VarianceOptions.Check(request);
        var analysis = new Analysis(request, data, registry);
        Limits.RequireRange($"The number of {Mention.Weights}", request.Weights?.Count, 1, analysis.LongestBlock);
        Limits.RequireRange($"The number of {Mention.LagWeights}", request.LagWeights?.Count, 1, analysis.Statistic.SampleSize);
        if (request.Method == VarianceMethod.Influence && analysis.Statistic.InfluenceKind == InfluenceKind.Shape)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"The influence method is not defined here: {NoInfluence}. Use {Mention.Method.Set("bootstrap")}."
            );
        }

        BlockLengthPlan lengthPlan =
            request.Method != VarianceMethod.All && (request.Weights ?? request.LagWeights) is { } weights
                ? new(BlockLengthChoice.Fixed(weights.Count))
                : BlockLengthPlan.Of(analysis, request.BlockLength, Target.Variance);
        VarianceWorkflow Start() => new(request, analysis, lengthPlan);
        Design design = Start().Designed(lengthPlan.Provisional.BlockLength);
        return new PreparedJob(
            lengthPlan.Seconds
                + design.Estimators.Sum(entry => entry.Estimator.Seconds)
                + (design.Replicates * design.Bootstrap?.Source.ReplicateSeconds ?? 0),
            Start
        );
    }

    public override IEnumerable<Step> Steps()
    {
        BlockLengthChoice length = lengthPlan.Provisional;
        foreach (Step step in lengthPlan.Steps(chosen => length = chosen))
        {
            yield return step;
        }

        ((VarianceMethod Method, VarianceEstimator Estimator)[] methods, Bootstrap? bootstrap, long replicates) = Designed(
            length.BlockLength
        );
        int[] components = [.. Enumerable.Range(0, _statistic.Components.Count)];
        IEnumerable<Measure> questions = components.SelectMany(i =>
            components[i..]
                .SelectMany(j =>
                    methods
                        .Select(entry => entry.Estimator)
                        .OfType<ResamplingEstimator>()
                        .SelectMany(estimator => estimator.Questions(i, j))
                        .Append(Measure.Covariance(i, i))
                )
        );
        foreach (
            Step step in methods
                .SelectMany(entry => entry.Estimator.Steps())
                .Concat(bootstrap?.Begin(replicates).Concat(bootstrap.Ask(questions)) ?? [])
        )
        {
            yield return step;
        }

        var result = new VarianceResult
        {
            Method = request.Method,
            Replicates = bootstrap?.Replicates,
            Estimates =
            [
                .. methods.SelectMany(entry =>
                    components.Select(component => Estimate(entry.Method, entry.Estimator, component))
                ),
            ],
            Covariance = methods is [{ Estimator: { HasCovariances: true } only }]
                ? analysis.CovarianceMatrix(only.Covariance)
                : null,
        };
        List<Warning> warnings =
        [
            .. methods.SelectMany(entry => entry.Estimator.Warnings),
            .. bootstrap is null ? [] : ReplicateChecks.Of(bootstrap),
        ];
        if (request.Method == VarianceMethod.All && _statistic.InfluenceKind == InfluenceKind.Shape)
        {
            warnings.Add(WarningKind.MethodSkipped.Saying($"The influence method is left out: {NoInfluence}."));
        }

        if (result.Estimates.Any(estimate => estimate.Method.Resamples() && estimate.StandardError is null))
        {
            warnings.Add(ReplicateChecks.NoValue);
        }

        Result = analysis.Complete(result, length, warnings);
    }

    private VarianceEstimate Estimate(VarianceMethod method, VarianceEstimator estimator, int component)
    {
        Component part = _statistic.Components[component];
        double? error = Analysis.Finite(part.Scale * Math.Sqrt(estimator.Covariance(component, component)));
        return estimator.WithDetails(
            component,
            new VarianceEstimate(part.Name, method, part.ToData(_statistic.Estimate[component]), error)
        );
    }

    private Design Designed(int length)
    {
        VarianceMethod[] methods =
            request.Method != VarianceMethod.All
                ? [request.Method]
                :
                [
                    .. Enum.GetValues<VarianceMethod>()
                        .Where(method =>
                            method != VarianceMethod.All
                            && (method != VarianceMethod.Influence || _statistic.InfluenceKind != InfluenceKind.Shape)
                        ),
                ];
        Limits.RequireRange(
            $"{Mention.ResampleSize}",
            request.ResampleSize,
            length,
            _statistic.SampleSize,
            $" with blocks of {length}"
        );
        Bootstrap? bootstrap = Array.Exists(methods, method => method.Resamples())
            ? new(Resampler.For(_statistic, analysis.Layout(length, request.ResampleSize), request.Seed, null))
            : null;
        long replicates = request.Replicates ?? Bootstrap.DefaultReplicates(2 * (bootstrap?.Source.ReplicateSeconds ?? 1));
        return new Design(
            Array.ConvertAll(methods, method => (method, Estimator(method, length, bootstrap))),
            bootstrap,
            replicates
        );
    }

    private VarianceEstimator Estimator(VarianceMethod method, int length, Bootstrap? bootstrap) =>
        method switch
        {
            VarianceMethod.Jackknife => StretchEstimator.Jackknife(
                _statistic,
                request.Weights?.ToArray() ?? Tapers.Weights(request.Taper ?? Taper.None, length)
            ),
            VarianceMethod.Influence => new InfluenceEstimator(
                _statistic,
                request.LagWeights ?? LagWindows.Weights(request.Window ?? LagWindow.Parzen, length)
            ),
            VarianceMethod.Subseries => StretchEstimator.Subseries(_statistic, length, request.Overlap),
            VarianceMethod.Bootstrap => new BootstrapEstimator(bootstrap!),
            VarianceMethod.Truncated => new TruncatedEstimator(bootstrap!, request.Truncate),
            _ => new QuantileSpreadEstimator(bootstrap!),
        };

    private sealed record Design(
        (VarianceMethod Method, VarianceEstimator Estimator)[] Estimators,
        Bootstrap? Bootstrap,
        long Replicates
    );
}
