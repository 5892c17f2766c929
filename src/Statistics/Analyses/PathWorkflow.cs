using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A drawdown's distribution over paths. It estimates nothing, so it has no JAB or calibration.</summary>
internal sealed class PathWorkflow : Workflow
{
    private readonly RunRequest _request;
    private readonly Analysis _analysis;
    private readonly Warning[] _doubts;
    private readonly Target[] _targets;
    private readonly BlockLengthChoice _length;
    private readonly Resampler _source;
    private readonly Measure[] _questions;

    private PathWorkflow(RunRequest request, Analysis analysis)
    {
        PathOptions.Check(request);
        _request = request;
        _analysis = analysis;
        _targets = PathOptions.TargetsOf(request);
        _doubts = ReturnChecks.Of((Drawdown)analysis.Statistic);
        _length = ChooseLength(request, analysis);
        _source = analysis.Resampler(_length.BlockLength, resampleSize: PathOptions.HorizonOf(request, analysis));
        IEnumerable<Target> ends = RunDesign.EndsOf(request).Select(PathOptions.QuantileAt);
        _questions = [.. _targets.Concat(ends).Append(Target.Variance).Select(MeasureOf).Distinct()];
    }

    private int Horizon => _source.Layout.ResampleRows;

    public static PreparedJob Prepare(RunRequest request, Analysis analysis, CostModel costs)
    {
        var checkedJob = new PathWorkflow(request, analysis);
        long replicates = checkedJob.Replicates(new Planner(costs));
        double seconds = replicates * checkedJob.SecondsEach(costs);
        double Forecast()
        {
            var forecaster = new Forecaster(analysis, costs);
            return forecaster.Total(seconds + forecaster.OfSample(checkedJob._source, replicates));
        }

        return new PreparedJob(Forecast, () => (PathWorkflow)checkedJob.MemberwiseClone()) { PlannedSeconds = seconds };
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        var bootstrap = new Bootstrap(_source, planner, Running);
        foreach (Step step in bootstrap.Begin(Replicates(planner)).Concat(bootstrap.Ask(_questions)))
        {
            yield return step;
        }

        Estimate estimate = EstimateOf(bootstrap);
        List<Warning> warnings = [.. _doubts, .. ReplicateChecks.Of(bootstrap), Meaning()];
        if (RunEstimates.HasGap(estimate))
        {
            warnings.Add(ReplicateChecks.NoValue);
        }

        var result = new RunResult
        {
            Replicates = bootstrap.Replicates,
            Horizon = Horizon,
            Estimates = [estimate],
        };
        Result = _analysis.Complete(result, _length, warnings);
    }

    /// <summary>Losses deepen when wild rows come together, so blocks must suit the spread as well as the mean.</summary>
    private static BlockLengthChoice ChooseLength(RunRequest request, Analysis analysis)
    {
        if (request.BlockLength?.Rows is not null || !analysis.Scheme.HasBlockLength)
        {
            return BlockLengthPlan.Of(analysis, request.BlockLength, Target.Variance).Provisional;
        }

        DataSet returns = DataSet.Of(((Drawdown)analysis.Statistic).Returns.Values).WithChains(analysis.Start.Kept.Chains);
        BlockLengthChoice Suiting(string statistic)
        {
            var standIn = new Analysis(
                new RunRequest { Statistic = statistic, Scheme = request.Scheme },
                returns,
                registry: null
            );
            return BlockLengthPlan.Of(standIn, asked: null, Target.Variance).Provisional;
        }

        BlockLengthChoice ofMean = Suiting("mean");
        BlockLengthChoice ofSpread = Suiting("sd");
        return ofSpread.Unrounded > ofMean.Unrounded ? ofSpread : ofMean;
    }

    private static Measure MeasureOf(Target target) => new(target.Kind, Component: 0, target.Argument);

    private double SecondsEach(CostModel costs) => TallyPlan.Seconds(_source, JabMethod.Off, 1, _questions.Length, costs);

    private long Replicates(Planner planner) =>
        _request.Replicates
        ?? planner.Settle("usual replicates", Bootstrap.DefaultReplicates(SecondsEach(planner.Costs), planner.Costs));

    private RunningEstimate? Running(Measure measure, Answer answer) =>
        Array.Find(_targets, target => MeasureOf(target) == measure) is Target asked
            ? new RunningEstimate(_analysis.Statistic.Components[0].Name, asked.Name, Analysis.Finite(answer.Value), null, null)
            : null;

    private Estimate EstimateOf(Bootstrap bootstrap)
    {
        double? End(double level) => Analysis.Finite(bootstrap[MeasureOf(PathOptions.QuantileAt(level))].Value);
        TargetResult ResultOf(Target target)
        {
            Answer answer = bootstrap[MeasureOf(target)];
            return new TargetResult(target.Name, Analysis.Finite(answer.Value), Analysis.Finite(answer.Error), Jab: null);
        }

        double tail = RunDesign.TailOf(_request);
        var range = new Interval(
            IntervalMethod.Percentile,
            _request.Level,
            _request.Side == Side.Upper ? null : End(tail),
            _request.Side == Side.Lower ? null : End(1 - tail)
        );
        Component part = _analysis.Statistic.Components[0];
        Answer variance = bootstrap[MeasureOf(Target.Variance)];
        double? spread = Analysis.Finite(Math.Sqrt(Math.Max(0, variance.Value)));
        return new Estimate(part.Name, _analysis.Statistic.Estimate[0], spread, [range], Array.ConvertAll(_targets, ResultOf))
        {
            UndefinedReplicates = bootstrap.Replicates - variance.Defined,
            Distribution = RunEstimates.Histogram(bootstrap.Sample.Sorted(0), part, centre: 0, _source.RootTie(0)),
        };
    }

    private Warning Meaning()
    {
        ChainSet chains = _analysis.Statistic.Chains;
        string observed = chains.IsSingle ? $"over all {chains.Total:N0} rows" : "the largest within any chain";
        return WarningKind.PathDistribution.Saying(
            $"This is a distribution over paths of {Horizon:N0} {(Horizon == 1 ? "row" : "rows")} ({Mention.Horizon}), "
                + $"not a confidence interval: a drawdown grows with the horizon and has no true value. "
                + $"The observed one is {observed}. The paths take the data's mean and volatility as known, "
                + $"so the future can be worse than they show, above all over a horizon as long as the data."
        );
    }
}
