using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>One analysis of one model at one size, checked on its first data sets.</summary>
internal sealed class Cell
{
    /// <summary>An analysis that is refused on this many data sets in a row is taken to be wrong, not unlucky.</summary>
    private const int Trials = 40;

    /// <summary>Two quantiles and the variance.</summary>
    private const int DefaultTargets = 3;

    private readonly long _key;
    private readonly StatisticRegistry? _registry;
    private readonly long _trialRun;

    public Cell(CampaignRequest campaign, Simulator model, int n, AnalysisVariant analysis, StatisticRegistry? registry)
    {
        Model = model;
        SampleSize = n;
        Analysis = analysis;
        Runs = analysis.Source.Runs ?? campaign.Runs;
        _registry = registry;
        _key = model.Key(campaign.Seed, FormattableString.Invariant($"n={n}"));
        (_trialRun, (double seconds, Components)) = FirstThatWorks(1, run =>
        {
            DataSet data = Data(run);
            return (
                AnalysisWorkflows.Prepare(Request(run), data, registry, CostModel.Current).Seconds,
                QuantityReader.Estimates(analysis.Request, data, registry).ConvertAll(estimate => estimate.Quantity)
            );
        });

        AnalysisSeconds = (seconds * (analysis.Source.Shape ? 2 : 1)) + (Components.Count * FixedSeconds(CostModel.Current));
        CampaignLimits.Require(
            AnalysisSeconds <= CampaignLimits.SecondsOfOneRun,
            $"{Label}: one run would take about {AnalysisSeconds:N0} s; "
                + $"the limit is {CampaignLimits.SecondsOfOneRun} s. Lower replicates, or with a precision maxReplicates."
        );
    }

    public Simulator Model { get; }

    public int SampleSize { get; }

    public AnalysisVariant Analysis { get; }

    public long Runs { get; }

    /// <summary>The estimate of each of the statistic's components.</summary>
    public IReadOnlyList<Quantity> Components { get; }

    public Cell? Reference { get; set; }

    public List<(Comparison Comparison, Cell Other)> Comparisons { get; } = [];

    /// <summary>A model of one run's time.</summary>
    public double Seconds =>
        Model.Seconds(SampleSize, CostModel.Current)
        + AnalysisSeconds
        + Comparisons.Select(pair => pair.Other).Distinct().Sum(other => other.AnalysisSeconds);

    public long Replicates =>
        Analysis.Request switch
        {
            BlockLengthRequest { Method: not BlockLengthSelector.Nppi } => 0,
            VarianceRequest variance when !variance.Method.Resamples() && variance.Method != VarianceMethod.All => 0,
            AnalysisRequest request => request.Replicates!.Value,
        };

    /// <summary>How a message names it.</summary>
    public string Label => $"{Analysis.Path} ('{Analysis.Name}') on model '{Model.Name}' with n = {SampleSize}";

    private double AnalysisSeconds { get; }

    public DataSet Data(long run) => Model.Simulate(_key, run, SampleSize);

    /// <summary>
    /// Analyses of one data set share its bootstrap seed, which sharpens comparisons. It has 48 bits, so any JSON reader keeps
    /// it.
    /// </summary>
    public AnalysisRequest Request(long run) =>
        Analysis.Request with
        {
            Seed = (long)(new RandomStream(_key, Purpose.Simulation, -run).NextBits() >> 16),
        };

    /// <param name="run">The run's number.</param>
    /// <param name="truth">The true value of each component of a cell's statistic.</param>
    /// <param name="costs">The campaign's cost model, with which each run is planned.</param>
    /// <param name="context">How to run it.</param>
    public RunOutcome Run(long run, Func<Cell, IReadOnlyList<double>> truth, CostModel costs, ShardContext context)
    {
        DataSet data = Data(run);
        RunOutcome outcome = Analyse(Request(run), data, truth(this), costs, context);
        foreach (IGrouping<Cell, Comparison> comparisons in Comparisons.GroupBy(pair => pair.Other, pair => pair.Comparison))
        {
            try
            {
                List<Observation> other = comparisons
                    .Key.Analyse(comparisons.Key.Request(run), data, truth(comparisons.Key), costs, context)
                    .Observations;
                outcome.Observations.AddRange([
                    .. comparisons
                        .SelectMany(comparison => QuantityReader.Differences(comparison, outcome.Observations, other))
                        .DistinctBy(difference => difference.Quantity),
                ]);
            }
            catch (JabInputException)
            {
                // The other cell reports its failure; here the differences have one run fewer.
            }
        }

        return outcome;
    }

    /// <summary>The quantities that runs give, but for differences, found from a cheap stand-in for one.</summary>
    public List<Observation> TrialQuantities() => FirstThatWorks(_trialRun, run =>
        {
            AnalysisRequest cheap = Analysis.Request switch
            {
                RunRequest asked => asked with
                {
                    BlockLength = Quick(asked.BlockLength),
                    Jab = JabMethod.Off,
                    Precision = null,
                    MaxReplicates = null,
                },
                VarianceRequest asked => asked with { BlockLength = Quick(asked.BlockLength) },
                BlockLengthRequest asked => asked with { Method = BlockLengthSelector.PolitisWhite, Target = null },
                _ => throw new NotSupportedException($"A campaign cannot try a {Analysis.Request.GetType().Name}."),
            };
            return Analyse(
                cheap with
                {
                    Replicates = 64,
                },
                Data(run),
                new double[Components.Count],
                CostModel.Current,
                new ShardContext(LaneWidths.Widest, default)
            ).Observations;
        }).Value;

    private static BlockLength? Quick(BlockLength? length) => length?.Selector is null ? length : null;

    /// <summary>
    /// What the engine's model leaves out, since it does not count beside a second's work: setting up, sorting, and each deleted
    /// window's books.
    /// </summary>
    private double FixedSeconds(CostModel costs)
    {
        double eachWindow = 0;
        if (Analysis.Request is RunRequest { Jab: not JabMethod.Off } run)
        {
            eachWindow = run.Jab is JabMethod.Edgeworth or JabMethod.Exact
                ? costs.EdgeworthWindow
                : costs.SimulatedWindowTarget * (run.Targets?.Count ?? DefaultTargets);
        }

        return costs.RunSetUp
            + (costs.RunRow * SampleSize)
            + (costs.KeptReplicate * Math.Min(Replicates, ReplicateSample.MostKept))
            + (Math.Min(SampleSize, JabDesign.MostWindows) * eachWindow);
    }

    private RunOutcome Analyse(
        AnalysisRequest request,
        DataSet data,
        IReadOnlyList<double> truth,
        CostModel costs,
        ShardContext context
    )
    {
        var result = (AnalysisResult)
            AnalysisWorkflows.Prepare(request, data, _registry, costs).Start().RunHere(new Planner(costs), context);
        List<Observation> observations = QuantityReader.Of(Analysis.Request, result, truth);
        if (Analysis.Source.Shape)
        {
            observations.AddRange(QuantityReader.BootstrapShape(request, data, _registry, result.BlockLength, context));
        }

        return new RunOutcome(observations, result.Warnings);
    }

    private (long Run, T Value) FirstThatWorks<T>(long from, Func<long, T> attempt)
    {
        JabInputException? first = null;
        for (long run = from; run < from + Trials; run++)
        {
            try
            {
                return (run, attempt(run));
            }
            catch (JabInputException problem)
            {
                first ??= problem;
            }
        }

        throw new JabInputException(first!.Code, $"{Label}: {first.Wording.In(Terms.Campaign)}", first.Option);
    }
}
