using System.Text.Json;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// A run on every series, in shards of whole series. No answer depends on the other series, but for its adjustment.
/// </summary>
internal sealed class EachWorkflow(EachRequest request, DataSet data, StatisticRegistry? statistics) : Workflow
{
    /// <summary>A lone run's default would take hours on thousands of series.</summary>
    public const long DefaultReplicates = 1000;

    private const int MostProbed = 16;

    private readonly SeriesList _list = new(request, data);
    private readonly RunRequest _run = request.ForOne(request.Replicates ?? DefaultReplicates);

    public static PreparedJob Prepare(EachRequest request, DataSet data, StatisticRegistry? statistics, CostModel costs)
    {
        RunOptions.Check(request.ForOne(request.Replicates));
        double seconds = new EachWorkflow(request, data, statistics).Seconds(costs);
        return new PreparedJob(() => seconds, () => new EachWorkflow(request, data, statistics)) { PlannedSeconds = seconds };
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        int count = _list.Series.Count;
        double wanted = Math.Ceiling(Seconds(planner.Costs) / planner.Costs.LongestShard);
        long shards = planner.Settle("shards", (long)Math.Clamp(wanted, 1, count));
        int First(long shard) => (int)(shard * count / shards);
        Tally RunShard(long shard, ShardContext context)
        {
            IEnumerable<int> own = Enumerable.Range(First(shard), First(shard + 1) - First(shard));
            IEnumerable<SeriesResult> results = own.Select(series => Analyse(series, planner.Costs, context));
            return new Tally([], [])
            {
                Texts = [.. results.Select(result => JsonSerializer.Serialize(result, JsonStyle.Options))],
            };
        }

        var step = new FoldStep("series", shards, RunShard, (all, next) => all with { Texts = [.. all.Texts, .. next.Texts] });
        yield return step;

        SeriesResult[] series = FalseDiscoveries.Adjust(
            Array.ConvertAll(step.Total.Texts, text => JsonSerializer.Deserialize<SeriesResult>(text, JsonStyle.Options)!)
        );
        Result = new EachResult
        {
            Seed = request.Seed,
            Statistic = request.Statistic,
            Scheme = request.Scheme ?? Scheme.Moving,
            Series = series,
            Warnings = [.. data.Warnings, .. EachChecks.Of(series, request)],
        };
    }

    /// <summary>A model of the whole job's time, from the first of a few series that can be analysed.</summary>
    /// <exception cref="JabInputException">None can, and the request is at fault or there are no others.</exception>
    private double Seconds(CostModel costs)
    {
        IReadOnlyList<DataSeries> all = _list.Series;
        int[] longestFirst = [.. Enumerable.Range(0, all.Count).OrderByDescending(series => all[series].Rows)];
        double SetUpOf(DataSeries series) =>
            costs.RunSetUp + (costs.FittedRow * Math.Min(series.Rows, Dependence.MostFittedRows));
        double setUp = 2 * all.Sum(SetUpOf);

        JabInputException? first = null;
        foreach (int series in longestFirst.Take(MostProbed))
        {
            try
            {
                double seconds = AnalysisWorkflows.Prepare(_run, _list.DataOf(series), statistics, costs).PlannedSeconds;
                return setUp + (seconds * all.Sum(other => (double)other.Rows) / all[series].Rows);
            }
            catch (JabInputException problem)
            {
                first ??= problem;
            }
        }

        bool isAboutTheData = first!.Code is InputFault.UnsuitableData or InputFault.OverLimit;
        return isAboutTheData && all.Count > MostProbed ? setUp : throw first;
    }

    private SeriesResult Analyse(int series, CostModel costs, ShardContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        string name = _list.Series[series].Name;
        try
        {
            Workflow workflow = AnalysisWorkflows.Prepare(_run, _list.DataOf(series), statistics, costs).Start();
            var run = (RunResult)workflow.RunHere(new Planner(costs), context).AsRequested(_run);
            IReadOnlyList<ConfidenceCurve?> curves = (workflow as RunWorkflow)?.Curves ?? [];
            return new SeriesResult(name)
            {
                N = run.N,
                BlockLength = run.BlockLength,
                Replicates = run.Replicates,
                Unit = run.Unit,
                Estimates = [.. run.Estimates.Select((estimate, i) => WithFarTail(estimate, curves.ElementAtOrDefault(i)))],
                Warnings = run.Warnings,
            };
        }
        catch (JabInputException problem)
        {
            return new SeriesResult(name) { Error = problem.Wording.In(Terms.Command) };
        }
    }

    /// <summary>Among thousands of tests, a discovery needs a far smaller p-value than a short simulation can count.</summary>
    private Estimate WithFarTail(Estimate estimate, ConfidenceCurve? curve)
    {
        if (estimate.Test is not { PValue: double counted } test || counted >= 1 - request.Level)
        {
            return estimate;
        }

        int sides = request.Side == Side.TwoSided ? 2 : 1;
        return sides * curve?.FarTail(test.Null) is double far && far < counted
            ? estimate with
            {
                Test = new NullTest(test.Null, Math.Max(far, 1e-300), MonteCarloError: null),
            }
            : estimate;
    }
}
