using System.Diagnostics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>One analysis of one model at one size, checked on its first data sets.</summary>
internal sealed class Cell
{
    /// <summary>An analysis that is refused on this many data sets in a row is taken to be wrong, not unlucky.</summary>
    private const int Trials = 40;

    /// <summary>Users' code that fails by hanging gets fewer trials.</summary>
    private static readonly TimeSpan OwnPatience = TimeSpan.FromSeconds(20);

    private readonly long _key;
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
        Method = CellMethod.Of(analysis, model, n, registry);
        _key = model.Key(campaign.Seed, FormattableString.Invariant($"n={n}"));
        _inFull = new(TryInFull);
        _accepted =
            Method is AnalysisMethod single && model is ArmaSimulator && standIns?.Takes(this) == true
                ? TryStandIn(single, standIns)
                : _inFull.Value;
    }

    public Simulator Model { get; }

    public int SampleSize { get; }

    public AnalysisVariant Analysis { get; }

    public CellMethod Method { get; }

    public long Runs { get; }

    /// <summary>The estimate of each of the statistic's components.</summary>
    public IReadOnlyList<Quantity> Components => _accepted.Components;

    public Cell? Reference { get; set; }

    public List<(Comparison Comparison, Cell Other)> Comparisons { get; } = [];

    /// <summary>The model of one run's time by which shards are cut. It takes a data set of the cell's own.</summary>
    public double Seconds => OfOneRun(cell => cell._inFull.Value.Seconds);

    /// <summary>One run's likely time.</summary>
    public double Forecast => OfOneRun(cell => cell._accepted.Forecast);

    /// <summary>How a message names it.</summary>
    public string Label => $"{Analysis.Path} ('{Analysis.Name}') on model '{Model.Name}' with n = {SampleSize}";

    /// <summary>Whether a run calls a generator or a procedure.</summary>
    public bool CallsOwnCode =>
        Model is OwnSimulator || Method is ProcedureMethod || Comparisons.Exists(pair => pair.Other.Method is ProcedureMethod);

    public DataSet Data(long run, CancellationToken cancellation) => Model.Simulate(_key, run, SampleSize, cancellation);

    public DataSet Data(long run, int rows) => Model.Simulate(_key, run, rows, CancellationToken.None);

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
    public RunOutcome Run(long run, Func<Cell, IReadOnlyList<TrueValue>> truth, CostModel costs, ShardContext context)
    {
        DataSet data = Data(run, context.Cancellation);
        RunOutcome outcome = Method.Analyse(Request(run), data, truth(this), costs, context);
        foreach (IGrouping<Cell, Comparison> comparisons in Comparisons.GroupBy(pair => pair.Other, pair => pair.Comparison))
        {
            try
            {
                List<Observation> other = comparisons
                    .Key.Method.Analyse(comparisons.Key.Request(run), data, truth(comparisons.Key), costs, context)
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
        if (
            standIns is not null
            && Method is AnalysisMethod
            && Model is ArmaSimulator
            && (!_inFull.IsValueCreated || SampleSize > StandIns.Tuples)
        )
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

        return QuantitiesOn(run => Data(run, SampleSize), isShort: false);
    }

    private double OfOneRun(Func<Cell, double> analysing) =>
        Model.Seconds(SampleSize, CostModel.Current)
        + analysing(this)
        + Comparisons.Select(pair => pair.Other).Distinct().Sum(analysing);

    private List<Observation> QuantitiesOn(Func<long, DataSet> data, bool isShort)
    {
        AnalysisRequest cheap = CheapRequests.Of(Analysis.Request, isShort);
        var context = new ShardContext(LaneWidths.Widest, default);
        TrueValue[] anyTruth = [.. Components.Select(component => new TrueValue(component.Name, 0, 0, ""))];
        return FirstThatWorks(_accepted.Run, Trials, run =>
            Method.Analyse(cheap, data(run), anyTruth, CostModel.Current, context).Observations
        );
    }

    /// <summary>A stand-in never refuses a cell: where it would, data sets of the cell's own decide.</summary>
    private Trial TryStandIn(AnalysisMethod single, StandIns standIns)
    {
        Trial trial;
        try
        {
            trial = FirstThatWorks(1, Trials, run =>
                single.Try(Request(run), () => standIns.Sketch(this, run)) with
                {
                    Run = run,
                }
            );
        }
        catch (JabInputException)
        {
            return _inFull.Value;
        }

        return trial.Seconds <= CampaignLimits.SecondsOfOneRun ? trial : _inFull.Value;
    }

    private Trial TryInFull()
    {
        Trial trial = FirstThatWorks(1, Trials, run => Method.Try(Request(run), () => Data(run, SampleSize)) with { Run = run });
        CampaignLimits.Require(
            trial.Seconds <= CampaignLimits.SecondsOfOneRun,
            $"{Label}: one run would take about {trial.Seconds:N0} s; "
                + $"the limit is {CampaignLimits.SecondsOfOneRun} s. Lower replicates, or with a precision maxReplicates."
        );
        return trial;
    }

    private T FirstThatWorks<T>(long from, int trials, Func<long, T> attempt)
    {
        JabInputException? first = null;
        long began = Stopwatch.GetTimestamp();
        for (
            long run = from;
            run < from + trials && !(CallsOwnCode && run > from + 2 && Stopwatch.GetElapsedTime(began) > OwnPatience);
            run++
        )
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
}
