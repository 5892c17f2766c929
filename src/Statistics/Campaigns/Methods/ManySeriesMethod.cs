using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A comparison of a model's columns, or a run on each. The copies of a column share one true value.</summary>
internal sealed class ManySeriesMethod(AnalysisRequest asked, Simulator model, StatisticRegistry? registry) : CellMethod
{
    // Simulated true values count as equal within this many of their errors.
    private const double ErrorsOfTie = 4;

    public override long Replicates => asked.Replicates!.Value;

    public override double Level => asked is CompareRequest compare ? compare.Level : ((EachRequest)asked).Level;

    public override Trial Try(AnalysisRequest request, Func<DataSet> data) => Try(request, data());

    private Trial Try(AnalysisRequest request, DataSet data)
    {
        if (request is CompareRequest { Actual: string actual } && model.GroupOf(actual) != actual)
        {
            throw new JabInputException(InputFault.ConflictingOptions, $"{Mention.Actual} must be a column without copies.");
        }

        double seconds = AnalysisWorkflows.Prepare(request, data, registry, CostModel.Current).PlannedSeconds;
        IReadOnlyList<DataColumn> columns = request is CompareRequest compare
            ? Entrants.Of(compare, data).Data.Columns
            : new ColumnFinder(data.Columns).Chosen(request.Columns);
        if (StatisticOf(columns[0]).Components.Count > 1)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Statistic,
                $"A campaign judges many series by one number each, but '{request.Statistic}' has several."
            );
        }

        Quantity[] groups = [.. columns.Select(column => Quantity.Estimate(model.GroupOf(column.Name))).Distinct()];
        return new Trial(groups, seconds, seconds);
    }

    public override RunOutcome Analyse(
        AnalysisRequest request,
        DataSet data,
        IReadOnlyList<TrueValue> truths,
        CostModel costs,
        ShardContext context
    )
    {
        JobResult result = AnalysisWorkflows.Prepare(request, data, registry, costs).Start().RunHere(new Planner(costs), context);
        Dictionary<string, TrueValue> byQuantity = truths.ToDictionary(truth => truth.Quantity);
        TrueValue TruthOf(string column) => byQuantity[Quantity.Estimate(model.GroupOf(column)).Name];
        return result is CompareResult comparison
            ? new RunOutcome([.. Read(comparison, TruthOf)], result.Warnings)
            : new RunOutcome([.. Read((EachResult)result, TruthOf)], result.Warnings);
    }

    public override List<Observation> Estimates(Simulator model, long key, long run, int rows, CancellationToken cancellation)
    {
        DataSet data = model.SimulateGroups(key, run, rows, cancellation);
        IEnumerable<DataColumn> columns = data.Columns;
        if (asked is CompareRequest { Actual: string name } compare)
        {
            DataColumn actual = new ColumnFinder(data.Columns).Require(name, Mention.Actual);
            Loss loss = CompareOptions.LossOf(compare)!.Value;
            columns = columns.Where(column => column != actual).Select(forecast => Entrants.LossesOf(forecast, actual, loss));
        }

        return
        [
            .. columns.Select(column =>
                QuantityReader.Estimate(column.Name, QuantityReader.Estimates(StatisticOf(column))[0].Value)
            ),
        ];
    }

    private static Observation Share(string subject, Role role, bool holds, bool isKnown = true) =>
        new(new Quantity("", subject, role), isKnown ? Convert.ToDouble(holds) : double.NaN);

    private static Observation Plain(string name, double value) => new(new Quantity("", name, Role.Plain), value);

    private static bool AreTied(TrueValue truth, double? value, double? error = 0) =>
        Math.Abs((truth.Value - value) ?? double.NaN) <= ErrorsOfTie * double.Hypot(truth.MonteCarloError ?? 0, error ?? 0);

    private static bool Covers(double? lower, double? upper, double? truth) => !(truth < lower || truth > upper);

    private Functional StatisticOf(DataColumn column) =>
        BoundStatistic.Of(asked with { Columns = null }, new DataSet([column]), registry).Functional;

    private IEnumerable<Observation> Read(CompareResult result, Func<string, TrueValue> truthOf)
    {
        bool isKnown = result.Candidates.All(candidate => truthOf(candidate.Name).Value is not null);
        Candidate[] challengers = [.. result.Candidates.Where(candidate => candidate.Difference is not null)];
        double? ofBenchmark = truthOf(result.Benchmark).Value;
        bool allCover = challengers.All(one => Covers(one.Lower, one.Upper, truthOf(one.Name).Value - ofBenchmark));
        yield return Share("joint", Role.Covers, allCover, isKnown);
        yield return new(new Quantity("", "joint", Role.Length), challengers.Average(one => one.Upper - one.Lower ?? double.NaN));

        List<(string Test, double PValue)> tests =
        [
            ("step-down", challengers.Min(one => one.AdjustedPValue!.Value)),
            ("superiority", result.SuperiorityPValue),
        ];
        if (result.Candidates.Min(one => one.ConfidenceSetPValue) is double ofWorst)
        {
            tests.Add(("confidence-set", ofWorst));
            int sign = result.Better == Better.Lower ? 1 : -1;
            TrueValue best = result.Candidates.Select(one => truthOf(one.Name)).MinBy(truth => sign * truth.Value)!;
            bool holdsBest = result.Candidates.All(one =>
                one.InConfidenceSet == true || !AreTied(truthOf(one.Name), best.Value, best.MonteCarloError)
            );
            yield return Share("confidence-set", Role.Covers, holdsBest, isKnown);
            yield return Plain("confidence-set size", result.Candidates.Count(one => one.InConfidenceSet == true));
        }

        foreach ((string test, double pValue) in tests)
        {
            yield return Share(test, Role.Rejects, Candidate.Rejects(pValue, Level));
            yield return Plain($"{test} p-value", pValue);
        }

        foreach (Candidate first in result.Candidates.DistinctBy(one => model.GroupOf(one.Name)))
        {
            yield return QuantityReader.Estimate(model.GroupOf(first.Name), first.Value);
        }
    }

    private IEnumerable<Observation> Read(EachResult result, Func<string, TrueValue> truthOf)
    {
        (string Name, Estimate Estimate)[] answers =
        [
            .. result.Series.Where(series => series.Error is null).Select(series => (series.Name, series.Estimates[0])),
        ];
        bool isKnown = answers.Length > 0 && Array.TrueForAll(answers, answer => truthOf(answer.Name).Value is not null);
        int covered = answers.Count(answer =>
            answer.Estimate.Calibrated is CalibratedInterval calibrated
                ? Covers(calibrated.Lower, calibrated.Upper, truthOf(answer.Name).Value)
                : Covers(answer.Estimate.Intervals[0].Lower, answer.Estimate.Intervals[0].Upper, truthOf(answer.Name).Value)
        );
        yield return Plain("share covered", isKnown ? (double)covered / answers.Length : double.NaN);

        if (asked is EachRequest { Null: double value } each)
        {
            bool IsNull(TrueValue truth) =>
                AreTied(truth, value)
                || (each.Side == Side.Lower && truth.Value < value)
                || (each.Side == Side.Upper && truth.Value > value);
            string[] found =
            [
                .. answers
                    .Where(answer => Candidate.Rejects(answer.Estimate.Test?.AdjustedPValue, Level))
                    .Select(answer => answer.Name),
            ];
            double wrong = found.Count(name => IsNull(truthOf(name)));
            yield return Share("false-discovery", Role.Rejects, found.Length > 0);
            yield return Plain("discoveries", found.Length);
            yield return Plain("false discovery rate", isKnown ? wrong / Math.Max(1, found.Length) : double.NaN);
        }

        foreach ((string name, Estimate estimate) in answers.DistinctBy(answer => model.GroupOf(answer.Name)))
        {
            yield return QuantityReader.Estimate(model.GroupOf(name), estimate.Value);
        }
    }
}
