using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Every column's standing, then the differences from the benchmark, and last the confidence set.</summary>
internal sealed class CompareWorkflow(Contest contest, ComparisonMethod method) : Workflow
{
    private Standing[] _standings = [];
    private Verdicts? _verdicts;

    private CompareRequest Request => contest.Request;

    public static PreparedJob Prepare(CompareRequest request, DataSet data, StatisticRegistry? statistics, CostModel costs)
    {
        CompareOptions.Check(request);
        var contest = new Contest(request, data, statistics);
        ComparisonMethod method = request.Calibrate == false ? new BlockComparison(contest) : new CalibratedComparison(contest);

        double fitting = request.Calibrate == false ? 0 : costs.FittedRow * Math.Min(data.Rows, Dependence.MostFittedRows);
        int passes = contest.FindsSet ? 2 : 1;
        double setUp = contest.Rivals * passes * ((2 * Survey.SecondsEach(contest, costs)) + fitting);
        double seconds = setUp + (ReplicatesFor(contest, method, costs) * SecondsEach(contest, method, costs));
        return new PreparedJob(() => seconds, () => new CompareWorkflow(contest, method)) { PlannedSeconds = seconds };
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        FoldStep survey = Survey.Step(contest, method, planner);
        yield return survey;
        _standings = Survey.Read(survey.Total);

        _verdicts = contest.Rivals == 1 ? Verdicts.OfOneRival : null;
        if (contest.Rivals == 2 && Request.Calibrate != false && contest.Sample is [Analysis difference])
        {
            foreach (Step step in PairSteps(difference, planner.Within("pair")))
            {
                yield return step;
            }
        }

        if (_verdicts is null)
        {
            foreach (Step step in MaximaSteps(planner))
            {
                yield return step;
            }
        }

        Result = ResultOf(_verdicts!);
    }

    private static double SecondsEach(Contest contest, ComparisonMethod method, CostModel costs) =>
        method.GainSeconds(costs) + (contest.FindsSet ? method.SetSeconds(costs) : 0);

    private static long ReplicatesFor(Contest contest, ComparisonMethod method, CostModel costs) =>
        contest.Request.Replicates ?? method.DefaultReplicates(SecondsEach(contest, method, costs), costs);

    private IEnumerable<Step> PairSteps(Analysis difference, Planner planner)
    {
        var calibrator = Calibrator.For(difference, Request.Replicates ?? long.MaxValue);
        foreach (Step step in calibrator.Steps(planner))
        {
            yield return step;
        }

        _verdicts = calibrator.Curves[0] is ConfidenceCurve curve ? Verdicts.OfPair(contest, _standings, curve) : null;
    }

    private IEnumerable<Step> MaximaSteps(Planner planner)
    {
        CostModel costs = planner.Costs;
        long replicates = planner.Settle("replicates", ReplicatesFor(contest, method, costs));
        int[] order = [.. contest.Challengers.OrderBy(rival => Math.Abs(_standings[rival].Ratio))];
        var gains = new MaximaStep(
            "comparison",
            method.GainPivots(order),
            Hurdles.OfGains(Array.ConvertAll(order, rival => _standings[rival].Ratio), contest.Chains.Total),
            replicates,
            method.GainSeconds(costs),
            planner.Within("gains")
        );
        yield return gains;
        _verdicts = Verdicts.OfGains(contest, _standings, order, gains.Counts);
        if (!contest.FindsSet)
        {
            yield break;
        }

        (Elimination elimination, PivotSource pivots) = method.SetPivots([
            .. Enumerable.Range(0, contest.Rivals).Select(contest.ScoreOf),
        ]);
        var set = new MaximaStep(
            "confidence set",
            pivots,
            Hurdles.OfSet(elimination),
            replicates,
            method.SetSeconds(costs),
            planner.Within("set")
        );
        yield return set;
        _verdicts = _verdicts.WithSet(elimination, set.Counts);
    }

    private CompareResult ResultOf(Verdicts verdicts)
    {
        bool isCalibrated = Request.Calibrate != false;
        CompareResult shared = contest.OfBenchmark.Describe(new CompareResult(), method.Length);
        IEnumerable<Warning> checks = CompareChecks.Of(contest, _standings, verdicts);
        return shared with
        {
            Input = [.. contest.Columns.Select(InputColumn.Of)],
            Scheme = isCalibrated ? Scheme.Sieve : shared.Scheme,
            Warnings = [.. contest.Start.Kept.Warnings.Concat(method.Length.Warnings).Concat(checks).Distinct()],
            Replicates = verdicts.Replicates,
            Calibrated = isCalibrated,
            Level = Request.Level,
            Benchmark = contest.Columns[contest.BenchmarkColumn].Name,
            Better = CompareOptions.BetterOf(Request),
            Actual = Request.Actual,
            Loss = CompareOptions.LossOf(Request),
            SuperiorityPValue = verdicts.Superiority,
            Candidates = [.. Enumerable.Range(0, contest.Columns.Count).Select(column => CandidateOf(column, verdicts))],
        };
    }

    private Candidate CandidateOf(int column, Verdicts verdicts)
    {
        int rival = contest.RivalOfColumn[column];
        double? inSet = contest.FindsSet ? verdicts.SetPValues?[rival] : null;
        var candidate = new Candidate(contest.Columns[column].Name, _standings[rival].Value)
        {
            ConfidenceSetPValue = inSet,
            InConfidenceSet = inSet is double chance ? !Candidate.Rejects(chance, Request.Level) : null,
        };
        Verdict verdict = verdicts.Differences[rival];
        return column == contest.BenchmarkColumn
            ? candidate
            : candidate with
            {
                Difference = Analysis.Finite(contest.Sign * _standings[rival].Gain),
                Lower = Analysis.Finite(verdict.Lower),
                Upper = Analysis.Finite(verdict.Upper),
                PValue = verdict.PValue,
                AdjustedPValue = verdict.AdjustedPValue,
            };
    }
}
