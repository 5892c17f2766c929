using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>What a cell does with each of its data sets, and which quantities it reads from the answer.</summary>
internal abstract class CellMethod
{
    /// <summary>The replicates of one run, for the count of work done.</summary>
    public abstract long Replicates { get; }

    /// <summary>The nominal level of its intervals and tests.</summary>
    public abstract double Level { get; }

    public static CellMethod Of(AnalysisVariant analysis, Simulator model, int n, StatisticRegistry? registry) =>
        analysis.Request switch
        {
            CompareRequest or EachRequest => new ManySeriesMethod(analysis.Request, model, registry),
            ProcedureRequest => new ProcedureMethod(analysis, n, registry),
            RunRequest or VarianceRequest or BlockLengthRequest => new AnalysisMethod(analysis, n, registry),
            _ => throw new NotSupportedException($"A campaign cannot run a {analysis.Request.GetType().Name}."),
        };

    /// <summary>Checks the request on one data set, and finds its cost.</summary>
    /// <exception cref="JabInputException">It cannot be run on these data.</exception>
    public abstract Trial Try(AnalysisRequest request, Func<DataSet> data);

    /// <param name="request">With the run's seed.</param>
    /// <param name="data">The run's.</param>
    /// <param name="truths">One for each of the trial's components.</param>
    /// <param name="costs">What the job is planned with.</param>
    /// <param name="context">The shard's.</param>
    public abstract RunOutcome Analyse(
        AnalysisRequest request,
        DataSet data,
        IReadOnlyList<TrueValue> truths,
        CostModel costs,
        ShardContext context
    );

    /// <summary>The trial's components on one long series of the model, from which their true values are found.</summary>
    public abstract List<Observation> Estimates(Simulator model, long key, long run, int rows, CancellationToken cancellation);
}

/// <summary>What setting up the analysis of one data set has shown.</summary>
/// <param name="Components">The estimates that have a true value.</param>
/// <param name="Seconds">The model of a run's time by which shards are cut.</param>
/// <param name="Forecast">A run's likely time.</param>
internal sealed record Trial(IReadOnlyList<Quantity> Components, double Seconds, double Forecast)
{
    /// <summary>The data set that it was made on.</summary>
    public long Run { get; init; }
}
