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
    private readonly Deferred<Trial> _inFull;
    private readonly Trial _accepted;

    /// <param name="campaign">The study.</param>
    /// <param name="model">What makes the data.</param>
    /// <param name="n">Their length.</param>
    /// <param name="analysis">What is done with them.</param>
    /// <param name="registry">Statistics of the user's own.</param>
    /// <param name="standIns">Null to check the cell on its own data sets now.</param>
    public Cell(
        CampaignRequest campaign,
        Simulator model,
        int n,
        AnalysisVariant analysis,
        StatisticRegistry? registry,
        StandIns? standIns
    )
    {
        Model = model;
        SampleSize = n;
        Analysis = analysis;
        Runs = analysis.Source.Runs ?? campaign.Runs;
        _registry = registry;
        _key = model.Key(campaign.Seed, FormattableString.Invariant($"n={n}"));
        _inFull = new(TryInFull);
        _accepted = standIns?.Takes(this) == true ? TryStandIn(standIns) : _inFull.Value;
    }

    public Simulator Model { get; }

    public int SampleSize { get; }

    public AnalysisVariant Analysis { get; }

    public long Runs { get; }

    /// <summary>The estimate of each of the statistic's components.</summary>
    public IReadOnlyList<Quantity> Components => _accepted.Components;

    public Cell? Reference { get; set; }

    public List<(Comparison Comparison, Cell Other)> Comparisons { get; } = [];

    /// <summary>The model of one run's time by which shards are cut. It takes a data set of the cell's own.</summary>
    public double Seconds => OfOneRun(cell => cell._inFull.Value.Seconds);

    /// <summary>One run's likely time.</summary>
    public double Forecast => OfOneRun(cell => cell._accepted.Forecast);

    public long Replicates =>
        Analysis.Request switch
        {
            BlockLengthRequest { Method: not BlockLengthSelector.Nppi } => 0,
            VarianceRequest variance when !variance.Method.Resamples() && variance.Method != VarianceMethod.All => 0,
            AnalysisRequest request => request.Replicates!.Value,
        };

    /// <summary>How a message names it.</summary>
    public string Label => $"{Analysis.Path} ('{Analysis.Name}') on model '{Model.Name}' with n = {SampleSize}";

    public DataSet Data(long run) => Data(run, SampleSize);

    public DataSet Data(long run, int rows) => Model.Simulate(_key, run, rows);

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

    /// <exception cref="JabInputException">Its own data sets show what a stand-in did not.</exception>
    public void CheckInFull() => _ = _inFull.Value;

    /// <summary>The quantities that runs give, but for differences, found from a cheap stand-in for one.</summary>
    public List<Observation> TrialQuantities(StandIns? standIns)
    {
        if (standIns is not null && (!_inFull.IsValueCreated || SampleSize > StandIns.Tuples))
        {
            try
            {
                return standIns.Quantities(this, () => QuantitiesOn(run => standIns.Series(this, run), isShort: true));
            }
            catch (JabInputException)
            {
                // The statistic may need more rows.
            }
        }

        return QuantitiesOn(Data, isShort: false);
    }

    private static Analysis RequireParameter(Analysis analysis) =>
        analysis.Statistic is not Drawdown
            ? analysis
            : throw new JabInputException(
                InputFault.NotDefined,
                Mention.Statistic,
                "A drawdown grows with the rows, so it has no true value for a campaign to judge it by. Study shortfall:P."
            );

    private double OfOneRun(Func<Cell, double> analysing) =>
        Model.Seconds(SampleSize, CostModel.Current)
        + analysing(this)
        + Comparisons.Select(pair => pair.Other).Distinct().Sum(analysing);

    private List<Observation> QuantitiesOn(Func<long, DataSet> data, bool isShort)
    {
        AnalysisRequest cheap = CheapRequests.Of(Analysis.Request, isShort);
        var context = new ShardContext(LaneWidths.Widest, default);
        return FirstThatWorks(_accepted.Run, Trials, run =>
            Analyse(cheap, data(run), new double[Components.Count], CostModel.Current, context).Observations
        );
    }

    /// <summary>A stand-in never refuses a cell: where it would, data sets of the cell's own decide.</summary>
    private Trial TryStandIn(StandIns standIns)
    {
        Trial trial;
        try
        {
            trial = FirstThatWorks(1, Trials, run => Try(run, () => standIns.Sketch(this, run)));
        }
        catch (JabInputException)
        {
            return _inFull.Value;
        }

        return trial.Seconds <= CampaignLimits.SecondsOfOneRun ? trial : _inFull.Value;
    }

    private Trial TryInFull()
    {
        Trial trial = FirstThatWorks(1, Trials, run =>
        {
            DataSet data = Data(run);
            return Try(run, () => new Analysis(Request(run), data, _registry));
        });
        CampaignLimits.Require(
            trial.Seconds <= CampaignLimits.SecondsOfOneRun,
            $"{Label}: one run would take about {trial.Seconds:N0} s; "
                + $"the limit is {CampaignLimits.SecondsOfOneRun} s. Lower replicates, or with a precision maxReplicates."
        );
        return trial;
    }

    private Trial Try(long run, Func<Analysis> analyse)
    {
        var analysis = new Deferred<Analysis>(() => RequireParameter(analyse()));
        PreparedJob job = AnalysisWorkflows.Prepare(Request(run), () => analysis.Value, CostModel.Current);
        List<Quantity> components = QuantityReader.Estimates(analysis.Value.Statistic).ConvertAll(estimate => estimate.Quantity);
        int analyses = Analysis.Source.Shape ? 2 : 1;
        double seconds = (job.PlannedSeconds * analyses) + (components.Count * FixedSeconds(CostModel.Current));
        return new Trial(run, components, seconds, job.Forecast() * analyses);
    }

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

    private T FirstThatWorks<T>(long from, int trials, Func<long, T> attempt)
    {
        JabInputException? first = null;
        for (long run = from; run < from + trials; run++)
        {
            try
            {
                return attempt(run);
            }
            catch (JabInputException problem)
            {
                first ??= problem;
            }
        }

        throw new JabInputException(first!.Code, $"{Label}: {first.Wording.In(Terms.Campaign)}", first.Option);
    }

    /// <summary>What setting up the analysis of one data set has shown.</summary>
    /// <param name="Run">The first whose data set suited.</param>
    /// <param name="Components">The estimate of each of the statistic's components.</param>
    /// <param name="Seconds">The analysis's time by the cost model.</param>
    /// <param name="Forecast">Its likely time.</param>
    private sealed record Trial(long Run, IReadOnlyList<Quantity> Components, double Seconds, double Forecast);
}
