namespace JabCluster.Statistics;

/// <summary>
/// The estimators that a variance request needs at one block length, and the bootstrap that some of them share.
/// </summary>
internal sealed class VarianceDesign
{
    private readonly VarianceRequest _request;
    private readonly Functional _statistic;
    private readonly int _blockLength;

    public VarianceDesign(VarianceRequest request, Analysis analysis, int blockLength, Planner planner)
    {
        _request = request;
        _statistic = analysis.Statistic;
        _blockLength = blockLength;
        Limits.RequireRange(
            $"{Mention.ResampleSize}",
            request.ResampleSize,
            blockLength,
            _statistic.SampleSize,
            $" with blocks of {blockLength}"
        );

        if (request.ResampleSize is not null && analysis.Bound.IsTrend)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"A trend's rows keep their times, so it has no {Mention.ResampleSize}."
            );
        }

        List<VarianceMethod> methods = [];
        foreach (VarianceMethod method in Asked(request))
        {
            if (WhyUndefined(method, analysis) is string reason)
            {
                Notes.Add(WarningKind.MethodSkipped.Saying($"The {OptionNames.Of(method)} method is left out: {reason}."));
            }
            else
            {
                methods.Add(method);
            }
        }

        if (methods.Exists(method => method.Resamples()))
        {
            Resampler source = analysis.Resampler(blockLength, resampleSize: request.ResampleSize);
            Bootstrap = new Bootstrap(source, planner);

            // Tallying the replicates costs about as much again as drawing them.
            long usual = Bootstrap.DefaultReplicates(2 * source.ReplicateSeconds(planner.Costs), planner.Costs);
            Replicates = request.Replicates ?? planner.Settle("usual replicates", usual);
        }

        Estimators = [.. methods.Select(method => (method, EstimatorOf(method)))];
    }

    public IReadOnlyList<(VarianceMethod Method, VarianceEstimator Estimator)> Estimators { get; }

    /// <summary>Null if no method resamples.</summary>
    public Bootstrap? Bootstrap { get; }

    public long Replicates { get; }

    public List<Warning> Notes { get; } = [];

    /// <summary>Why a method has no meaning for the statistic; null if it has.</summary>
    public static string? WhyUndefined(VarianceMethod method, Analysis analysis)
    {
        if (method == VarianceMethod.Jackknife && analysis.Statistic.Reads == Reads.OrderedRows)
        {
            return "it weighs rows down, and this statistic reads rows in order";
        }

        if (method == VarianceMethod.Subseries && analysis.Bound.IsTrend)
        {
            return "a trend's error does not shrink with the root of the rows, as a subseries' is taken to";
        }

        return method == VarianceMethod.Influence ? analysis.WhyNoInfluenceValues : null;
    }

    public double Seconds(CostModel costs) =>
        Estimators.Sum(entry => entry.Estimator.Seconds(costs)) + (Replicates * (Bootstrap?.Source.ReplicateSeconds(costs) ?? 0));

    /// <summary>What the estimators ask of the bootstrap, once their own steps have run.</summary>
    public List<Measure> Questions()
    {
        ResamplingEstimator[] asking = [.. Estimators.Select(entry => entry.Estimator).OfType<ResamplingEstimator>()];
        List<Measure> questions = [];
        for (int component = 0; component < _statistic.Components.Count; component++)
        {
            for (int other = component; other < _statistic.Components.Count; other++)
            {
                foreach (ResamplingEstimator estimator in asking)
                {
                    questions.AddRange(estimator.Questions(component, other));
                }

                // The checks on the replicates read this one.
                questions.Add(Measure.Covariance(component, component));
            }
        }

        return questions;
    }

    private static IEnumerable<VarianceMethod> Asked(VarianceRequest request) =>
        request.Method == VarianceMethod.All
            ? Enum.GetValues<VarianceMethod>().Where(method => method != VarianceMethod.All)
            : [request.Method];

    private VarianceEstimator EstimatorOf(VarianceMethod method) =>
        method switch
        {
            VarianceMethod.Jackknife => StretchEstimator.Jackknife(
                _statistic,
                _request.Weights?.ToArray() ?? Tapers.Weights(_request.Taper ?? Taper.None, _blockLength)
            ),
            VarianceMethod.Influence => new InfluenceEstimator(
                _statistic,
                _request.LagWeights ?? LagWindows.Weights(_request.Window ?? LagWindow.Parzen, _blockLength)
            ),
            VarianceMethod.Subseries => StretchEstimator.Subseries(_statistic, _blockLength, _request.Overlap),
            VarianceMethod.Bootstrap => new BootstrapEstimator(Bootstrap!),
            VarianceMethod.Truncated => new TruncatedEstimator(Bootstrap!, _request.Truncate),
            VarianceMethod.QuantileSpread => new QuantileSpreadEstimator(Bootstrap!),
            VarianceMethod.All => throw new ArgumentOutOfRangeException(nameof(method), method, "It stands for the others."),
        };
}
