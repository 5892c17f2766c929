using System.Text.Json.Nodes;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Shipping.Tests;

/// <summary>Jobs whose exact answers are known, and ways to compare results.</summary>
internal static class Answers
{
    public static DataSet Tiny => DataSet.Of(Repository.Column("tiny.csv", "x"));

    /// <summary>All that data format 2 adds.</summary>
    public static DataSet Chains =>
        new DataSet([new("x", Repository.Column("nile.csv", "flow"))]) { Selection = "Some rows." }.WithChains([
            new("early", 50),
            new("late", 50),
        ]);

    /// <summary>All that data format 3 adds.</summary>
    public static DataSet Series =>
        DataSet
            .Of(Repository.Column("nile.csv", "flow"))
            .WithSeries([
                new("early", 30) { Warnings = [new("ends-trimmed", "It ends early.")] },
                new("unread", 0) { Error = "It has a gap." },
                new("late", 70) { Chains = [new("a", 35), new("b", 35)] },
            ]);

    public static RunRequest ChainsRequest =>
        new()
        {
            BlockLength = 5,
            BurnIn = 10,
            Replicates = 20_000,
            Jab = JabMethod.Coupled,
        };

    public static RunRequest TinyRequest(long replicates) =>
        new()
        {
            BlockLength = 4,
            Delete = 3,
            Jab = JabMethod.Coupled,
            Targets = ["cdf:0", "quantile:0.8", "variance"],
            Replicates = replicates,
        };

    /// <summary>The exact values come from enumerating every resample of the tiny series.</summary>
    public static void AssertExactForTiny(JobResult result)
    {
        (string Target, double Value, double JabVariance)[] exact =
        [
            ("cdf:0", 0.4911969296685803, 0.00013932617718653297),
            ("quantile:0.8", 1.0292170953416284, 0.012006050873104575),
            ("variance", 0.04977587198692313, 0.000376369040928781),
        ];
        IReadOnlyList<TargetResult> targets = Assert.IsType<RunResult>(result).Estimates[0].Targets;
        Assert.Equal(exact.Select(known => known.Target), targets.Select(target => target.Target));
        foreach (((_, double value, double jabVariance), TargetResult target) in exact.Zip(targets))
        {
            AssertWithinError(value, target.Value, target.MonteCarloError, largestError: value / 500);
            AssertWithinError(jabVariance, target.Jab!.Variance, target.Jab.VarianceError, largestError: jabVariance / 10);
        }
    }

    /// <summary>Within four of its own Monte Carlo errors, which must be small enough for that to mean something.</summary>
    public static void AssertWithinError(double expected, double? actual, double? error, double largestError)
    {
        Assert.InRange(error ?? double.NaN, 0, largestError);
        Assert.InRange(actual ?? double.NaN, expected - (4 * error!.Value), expected + (4 * error.Value));
    }

    public static JobResult InProcess(JobRequest request, DataSet? data) =>
        new LocalRunner().Run(JobPlan.Create(request, data).Start()).AsRequested(request);

    /// <summary>The same, planned by the rules and costs of 0.1, as a job that it began is.</summary>
    public static JobResult AsFirstPlanned(JobRequest request, DataSet? data)
    {
        byte[] unstartedInFormat1 = [1, 0, 0, 0];
        return new LocalRunner().Run(JobPlan.Create(request, data).Resume(unstartedInFormat1)).AsRequested(request);
    }

    /// <summary>All that must be the same wherever a request runs.</summary>
    public static string Bytes(JobResult result) => JabJson.Write(result with { Execution = null });

    /// <summary>The numbers agree but for rounding. Wording may differ, and so may the last digits on another platform.</summary>
    public static void AssertSameNumbers(JobResult expected, JobResult actual)
    {
        Dictionary<string, double> wanted = Numbers(expected),
            found = Numbers(actual);
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted.Keys, found.Keys);
        Assert.All(wanted, number => Assert.Equal(number.Value, found[number.Key], tolerance: 1e-9 * Math.Abs(number.Value)));

        static Dictionary<string, double> Numbers(JobResult result) =>
            Leaves(JsonNode.Parse(FirstReleaseView.Of(Bytes(result))))
                .Where(leaf => leaf.GetValueKind() == System.Text.Json.JsonValueKind.Number)
                .ToDictionary(leaf => leaf.GetPath(), leaf => leaf.GetValue<double>());
    }

    private static IEnumerable<JsonNode> Leaves(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Leaves(member.Value)),
            JsonArray items => items.SelectMany(Leaves),
            null => [],
            _ => [node],
        };
}
