using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

internal sealed class BlockLengthWorkflow(Analysis analysis, BlockLengthPlan plan) : Workflow
{
    public static PreparedJob Prepare(BlockLengthRequest request, Func<Analysis> analyse, CostModel costs)
    {
        Target target = request.Target is null ? Target.Variance : Target.Parse(request.Target);
        if (request.Method == BlockLengthSelector.PolitisWhite && target != Target.Variance)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"The politis-white selector aims at the variance only. "
                    + $"For {target.Name} use {Mention.Method.Set("nppi", "hhj")}."
            );
        }

        Analysis analysis = analyse();
        var plan = BlockLengthPlan.Of(analysis, request.Method, target, request.Replicates);
        double Forecast()
        {
            var forecaster = new Forecaster(analysis, costs);
            return forecaster.Total(plan.Forecast(forecaster));
        }

        return new PreparedJob(Forecast, () => new BlockLengthWorkflow(analysis, plan)) { PlannedSeconds = plan.Seconds(costs) };
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        BlockLengthChoice length = plan.Provisional;
        foreach (Step step in plan.Steps(planner, chosen => length = chosen))
        {
            yield return step;
        }

        Result = analysis.Complete(new BlockLengthResult { Unrounded = length.Unrounded }, length, []);
    }
}
