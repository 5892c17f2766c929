using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

internal static class Checks
{
    public static RunResult Run(this DataSet data, RunRequest request, StatisticRegistry? registry = null) =>
        Jab.Run(data, request, registry, TestContext.Current.CancellationToken);

    public static VarianceResult Variance(this DataSet data, VarianceRequest request, StatisticRegistry? registry = null) =>
        Jab.Variance(data, request, registry, TestContext.Current.CancellationToken);

    public static BlockLengthResult Select(this DataSet data, BlockLengthRequest request) =>
        Jab.SelectBlockLength(data, request, null, TestContext.Current.CancellationToken);

    public static JobResult Execute(this DataSet data, JobRequest request, LocalRunner? runner = null) =>
        (runner ?? new LocalRunner { Threads = 1 }).Run(
            JobPlan.Create(request, data).Start(),
            TestContext.Current.CancellationToken
        );

    public static Functional Bind(this DataSet data, string statistic) => data.Bound(statistic).Functional;

    public static BoundStatistic Bound(this DataSet data, string statistic) =>
        BoundStatistic.Of(new RunRequest { Statistic = statistic }, data, null);

    public static string Refusal(this DataSet data, JobRequest request) =>
        Assert.Throws<JabInputException>(() => data.Execute(request)).Message;

    public static string Warning(this JobResult result, string code) =>
        Assert.Single(result.Warnings, warning => warning.Code == code).Message;

    public static void Close(double expected, double? actual, double relative, double absolute = 0) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= (relative * Math.Abs(expected)) + absolute,
            $"Expected {expected:R}, got {actual:R}."
        );

    /// <summary>Within four of its own Monte Carlo errors, which must be small enough for that to mean something.</summary>
    public static void WithinError(double expected, double? actual, double? error, double largestError, double slack = 0)
    {
        Assert.InRange(error ?? double.NaN, 0, largestError);
        Close(expected, actual, 0, (4 * error!.Value) + slack);
    }
}
