namespace JabCluster.Statistics;

/// <summary>
/// What every analysis of one data set starts from: the bound statistic, the scheme, and what was noticed in the data.
/// </summary>
internal sealed class Analysis
{
    private const double MostDifferentiatingSeconds = 4;

    private readonly Deferred<Dependence?[]> _dependence;
    private readonly Deferred<DataChecks> _checks;
    private readonly Deferred<bool> _hasInfluenceValues;

    public Analysis(AnalysisRequest request, DataSet data, StatisticRegistry? registry)
        : this(request, StartCut.Of(request, data), start => BoundStatistic.Of(request, start.Kept, registry, start.Dropped)) { }

    private Analysis(AnalysisRequest request, StartCut start, Func<StartCut, BoundStatistic> bind)
    {
        Limits.RequireRange($"{Mention.Replicates}", request.Replicates, 1, Limits.Replicates);
        Limits.RequireDefined($"{Mention.Scheme}", request.Scheme);
        Request = request;
        Scheme = SchemeCatalogue.Of(request.Scheme ?? Statistics.Scheme.Moving);
        Start = start;
        Bound = bind(start);
        Input = [.. Bound.AsRead.Select(InputColumn.Of)];

        _checks = new(() => new DataChecks(this));
        _hasInfluenceValues = new(TryInfluenceValues);
        _dependence = new(() => [.. Statistic.Components.Select((_, component) => DependenceOf(component))]);

        // A pair with no path is refused before any block length is chosen.
        _ = ResamplingPaths.Choose(Scheme, Statistic);
    }

    public AnalysisRequest Request { get; }

    public StartCut Start { get; }
    public BoundStatistic Bound { get; }

    public Functional Statistic => Bound.Functional;

    public ResamplingScheme Scheme { get; }

    /// <summary>One for each component; null where it has no influence values, or they do not vary.</summary>
    public IReadOnlyList<Dependence?> Dependence => _dependence.Value;

    /// <summary>Whether there are influence values, at a cost that an analysis which did not ask for them can bear.</summary>
    public bool HasInfluenceValues => _hasInfluenceValues.Value;

    public IReadOnlyList<InputColumn> Input { get; }

    public DataChecks Checks => _checks.Value;

    public IReadOnlyList<Warning> Warnings => [.. Start.Kept.Warnings, .. Checks.Warnings];

    /// <summary>Whether it serves checks and costs only, so that a rough block length will do. It is never run.</summary>
    public bool IsSketch { get; private init; }

    /// <summary>Whether its influence values are a numerical derivative that is taken though nobody asked for it.</summary>
    public bool AffordsDerivative =>
        // It decides what a result holds, so it does not follow a retuning.
        Statistic.InfluenceKind == InfluenceKind.Numerical
        && 2.0 * Statistic.SampleSize * Statistic.EvaluationSeconds(CostModel.Original) <= MostDifferentiatingSeconds;

    /// <summary>A resample needs two blocks to vary, and a block lies within a chain.</summary>
    public int LongestBlock => Math.Min(Statistic.SampleSize / 2, Statistic.Chains.Shortest);

    /// <summary>Whether only whole chains can stand for a new one.</summary>
    public bool ChainsDiffer =>
        !Statistic.Chains.IsSingle && !IsSketch && Dependence.Any(dependence => dependence is { ChainsDiffer: true });

    /// <summary>Why replicates cannot be studentized; null if they can.</summary>
    public string? WhyNotStudentized =>
        Scheme.CanStudentize
            ? Statistic.InfluenceKind switch
            {
                InfluenceKind.Formula => null,
                InfluenceKind.Numerical => "this statistic has no influence function",
                InfluenceKind.Shape or InfluenceKind.None => WhyNoInfluenceValues,
            }
            : $"the {Scheme.Name} scheme has no fixed blocks of the data to estimate a replicate's own standard error from";

    /// <summary>Why influence values cannot give a variance; null if they can.</summary>
    public string? WhyNoInfluenceValues =>
        Statistic.InfluenceKind switch
        {
            InfluenceKind.Formula or InfluenceKind.Numerical => null,
            InfluenceKind.Shape => "a sample quantile has no stable influence values",
            InfluenceKind.None => "a statistic of ordered rows has no influence values",
        };

    /// <param name="request">What is asked.</param>
    /// <param name="data">What the statistic is bound to.</param>
    /// <param name="bound">The statistic, perhaps stretched.</param>
    public static Analysis Sketch(AnalysisRequest request, DataSet data, BoundStatistic bound) =>
        new(request, StartCut.Of(request with { BurnIn = null }, data), _ => bound) { IsSketch = true };

    /// <summary>For data whose burn-in has been cut already.</summary>
    public static Analysis After(StartCut start, AnalysisRequest request, StatisticRegistry? registry) =>
        new(request, start, cut => BoundStatistic.Of(request, cut.Kept, registry, cut.Dropped));

    public static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number + 0.0 : null;

    /// <param name="blockLength">ℓ.</param>
    /// <param name="guard">Null when replicates are not studentized.</param>
    /// <param name="resampleSize">The rows of a resample, if not n.</param>
    public Resampler Resampler(int blockLength, Guard? guard = null, int? resampleSize = null)
    {
        var layout = new BlockLayout(
            Scheme,
            Statistic.Chains,
            blockLength,
            resampleSize ?? Statistic.SampleSize,
            cutsLastBlock: Statistic is Drawdown || ResamplingPaths.Choose(Scheme, Statistic) == ResamplingPath.Residuals
        );
        return ResamplingPaths.Open(Bound, layout, Request.Seed, guard);
    }

    /// <summary>Fills in what all results share.</summary>
    public TResult Complete<TResult>(TResult result, BlockLengthChoice length, IEnumerable<Warning> warnings)
        where TResult : AnalysisResult =>
        (TResult)(
            (AnalysisResult)Describe(result, length) with
            {
                Warnings = [.. Warnings.Concat(length.Warnings).Concat(warnings).Distinct()],
            }
        );

    /// <summary>The same without the warnings, whose checks take time.</summary>
    public TResult Describe<TResult>(TResult result, BlockLengthChoice length)
        where TResult : AnalysisResult =>
        (TResult)(
            (AnalysisResult)result with
            {
                Input = Input,
                Statistic = Request.Statistic,
                N = Statistic.SampleSize,
                Chains = Statistic.Chains.IsSingle ? null : Statistic.Chains.Count,
                BurnIn = Request.BurnIn is null ? null : Start.Dropped.Sum(),
                ByChain = Statistic.Chains.IsSingle
                    ? null
                    :
                    [
                        .. Start.Kept.Chains.Zip(Start.Dropped, (chain, dropped) =>
                            new InputChain(chain.Name, chain.Rows, dropped)
                        ),
                    ],
                Period = Request.Period,
                Unit = Bound.Unit,
                Scheme = Request.Scheme ?? Statistics.Scheme.Moving,
                BlockLength = length.BlockLength,
                BlockLengthSelector = length.Selector,
                Seed = Request.Seed,
            }
        );

    /// <summary>The full matrix of a vector statistic in the data's units, from its scaled entries.</summary>
    public IReadOnlyList<IReadOnlyList<double?>>? CovarianceMatrix(Func<int, int, double> scaled)
    {
        IReadOnlyList<Component> components = Statistic.Components;
        return components.Count == 1
            ? null
            :
            [
                .. components.Select(
                    (row, i) =>
                        components
                            .Select((column, j) => Finite(scaled(Math.Min(i, j), Math.Max(i, j)) * (row.Scale * column.Scale)))
                            .ToArray()
                ),
            ];
    }

    private bool TryInfluenceValues()
    {
        if (
            Statistic.InfluenceKind == InfluenceKind.None
            || (Statistic.InfluenceKind == InfluenceKind.Numerical && !AffordsDerivative)
        )
        {
            return false;
        }

        try
        {
            return Statistic.InfluenceValues.Length > 0;
        }
        catch (JabInputException)
        {
            // A numerical derivative is past its limit, or does not exist.
            return false;
        }
    }

    private Dependence? DependenceOf(int component) =>
        HasInfluenceValues && !Statistic.IsFlat(component)
            ? Statistics.Dependence.Of(Statistic.InfluenceValues[component], Statistic.Chains)
            : null;
}
