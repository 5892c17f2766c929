using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Finds the workflow for each kind of analysis of one data set.</summary>
internal static class AnalysisWorkflows
{
    // Up to this many rows, every choice of a block length is quick.
    private const int FewRows = 1000;

    /// <summary>As <see cref="Prepare(AnalysisRequest, Func{Analysis}, CostModel)"/>, but a slow choice waits.</summary>
    public static PreparedJob Accept(AnalysisRequest request, DataSet data, StatisticRegistry? statistics)
    {
        if (data.Series.Count > 0 && request is not EachRequest)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"The data hold {data.Series.Count:N0} separate series, which only a run on each can take."
            );
        }

        if (request is CompareRequest or EachRequest)
        {
            return Prepare(request, data, statistics, CostModel.Current);
        }

        var analysis = new Deferred<Analysis>(() => new Analysis(request, data, statistics));
        var whole = new Deferred<PreparedJob>(() => Prepare(request, () => analysis.Value, CostModel.Current));
        if (data.Rows <= FewRows || !ChoosesSlowly(request, statistics))
        {
            return whole.Value;
        }

        try
        {
            PreparedJob sketch = Prepare(request, () => Analysis.Sketch(request, data, analysis.Value.Bound), CostModel.Current);
            return new PreparedJob(sketch.Forecast, () => whole.Value.Start());
        }
        catch (JabInputException)
        {
            // The refusal may be the rough length's doing.
            return whole.Value;
        }
    }

    public static PreparedJob Prepare(AnalysisRequest request, DataSet data, StatisticRegistry? statistics, CostModel costs) =>
        request switch
        {
            CompareRequest compare => CompareWorkflow.Prepare(compare, data, statistics, costs),
            EachRequest each => EachWorkflow.Prepare(each, data, statistics, costs),
            RunRequest or VarianceRequest or BlockLengthRequest => Prepare(
                request,
                () => new Analysis(request, data, statistics),
                costs
            ),
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no workflow."),
        };

    /// <param name="request">What is asked.</param>
    /// <param name="analyse">Binds the statistic, once the checks that need no data have passed.</param>
    /// <param name="costs">What the job is planned with.</param>
    public static PreparedJob Prepare(AnalysisRequest request, Func<Analysis> analyse, CostModel costs) =>
        request switch
        {
            RunRequest run => RunWorkflow.Prepare(run, analyse, costs),
            VarianceRequest variance => VarianceWorkflow.Prepare(variance, analyse, costs),
            BlockLengthRequest length => BlockLengthWorkflow.Prepare(length, analyse, costs),
            _ => throw new NotSupportedException($"A {request.GetType().Name} has no workflow."),
        };

    /// <summary>The HHJ rule passes over the rows for every candidate, and a numerical derivative twice for every row.</summary>
    public static bool ChoosesSlowly(AnalysisRequest request, StatisticRegistry? statistics) =>
        request
            is RunRequest { BlockLength.Selector: BlockLengthSelector.Hhj }
                or VarianceRequest { BlockLength.Selector: BlockLengthSelector.Hhj }
                or BlockLengthRequest { Method: BlockLengthSelector.Hhj }
        || statistics?.Find(request.Statistic?.Trim() ?? "") is { HasInfluence: false } and not OrderedStatistic;
}
