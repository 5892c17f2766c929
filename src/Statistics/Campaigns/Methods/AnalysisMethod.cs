using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A run, a variance or a block length of one statistic.</summary>
internal sealed class AnalysisMethod(AnalysisVariant variant, int n, StatisticRegistry? registry) : CellMethod
{
    /// <summary>Two quantiles and the variance.</summary>
    private const int DefaultTargets = 3;

    public override long Replicates =>
        variant.Request switch
        {
            BlockLengthRequest { Method: not BlockLengthSelector.Nppi } => 0,
            VarianceRequest variance when !variance.Method.Resamples() && variance.Method != VarianceMethod.All => 0,
            AnalysisRequest request => request.Replicates!.Value,
        };

    public override double Level => ((RunRequest)variant.Request).Level;

    public override Trial Try(AnalysisRequest request, Func<DataSet> data) =>
        Try(request, () => new Analysis(request, data(), registry));

    public Trial Try(AnalysisRequest request, Func<Analysis> analyse)
    {
        var analysis = new Deferred<Analysis>(() => RequireParameter(analyse()));
        PreparedJob job = AnalysisWorkflows.Prepare(request, () => analysis.Value, CostModel.Current);
        List<Quantity> components = QuantityReader.Estimates(analysis.Value.Statistic).ConvertAll(estimate => estimate.Quantity);
        int analyses = variant.Source.Shape ? 2 : 1;
        double seconds = (job.PlannedSeconds * analyses) + (components.Count * FixedSeconds(CostModel.Current));
        return new Trial(components, seconds, job.Forecast() * analyses);
    }

    public override RunOutcome Analyse(
        AnalysisRequest request,
        DataSet data,
        IReadOnlyList<TrueValue> truths,
        CostModel costs,
        ShardContext context
    )
    {
        var result = (AnalysisResult)
            AnalysisWorkflows.Prepare(request, data, registry, costs).Start().RunHere(new Planner(costs), context);
        double[] truth = [.. truths.Select(known => known.Value ?? double.NaN)];
        List<Observation> observations = QuantityReader.Of(variant.Request, result, truth);
        if (variant.Source.Shape)
        {
            observations.AddRange(QuantityReader.BootstrapShape(request, data, registry, result.BlockLength, context));
        }

        return new RunOutcome(observations, result.Warnings);
    }

    public override List<Observation> Estimates(Simulator model, long key, long run, int rows, CancellationToken cancellation) =>
        QuantityReader.Estimates(variant.Request, model.Simulate(key, run, rows, cancellation), registry);

    private static Analysis RequireParameter(Analysis analysis) =>
        analysis.Statistic is not Drawdown
            ? analysis
            : throw new JabInputException(
                InputFault.NotDefined,
                Mention.Statistic,
                "A drawdown grows with the rows, so it has no true value for a campaign to judge it by. Study shortfall:P."
            );

    /// <summary>
    /// What the engine's model leaves out, since it does not count beside a second's work: setting up, sorting, and each deleted
    /// window's books.
    /// </summary>
    private double FixedSeconds(CostModel costs)
    {
        double eachWindow = 0;
        if (variant.Request is RunRequest { Jab: not JabMethod.Off } run)
        {
            eachWindow = run.Jab is JabMethod.Edgeworth or JabMethod.Exact
                ? costs.EdgeworthWindow
                : costs.SimulatedWindowTarget * (run.Targets?.Count ?? DefaultTargets);
        }

        return costs.RunSetUp
            + (costs.RunRow * n)
            + (costs.KeptReplicate * Math.Min(Replicates, ReplicateSample.MostKept))
            + (Math.Min(n, JabDesign.MostWindows) * eachWindow);
    }
}
