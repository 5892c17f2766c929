using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Runs an analysis in this process, on all cores. For progress, checkpoints or fewer threads, use <see cref="LocalRunner"/>.
/// </summary>
public static class Jab
{
    /// <summary>A block bootstrap with intervals and the jackknife-after-bootstrap.</summary>
    /// <exception cref="JabInputException">The request cannot be run on these data.</exception>
    public static RunResult Run(
        DataSet data,
        RunRequest? request = null,
        StatisticRegistry? statistics = null,
        CancellationToken cancellation = default
    ) => (RunResult)Execute(request ?? new RunRequest(), data, statistics, cancellation);

    /// <summary>A standard error by the block jackknife or another method.</summary>
    /// <exception cref="JabInputException">The request cannot be run on these data.</exception>
    public static VarianceResult Variance(
        DataSet data,
        VarianceRequest? request = null,
        StatisticRegistry? statistics = null,
        CancellationToken cancellation = default
    ) => (VarianceResult)Execute(request ?? new VarianceRequest(), data, statistics, cancellation);

    /// <summary>A block length chosen from the data.</summary>
    /// <exception cref="JabInputException">The request cannot be run on these data.</exception>
    public static BlockLengthResult SelectBlockLength(
        DataSet data,
        BlockLengthRequest? request = null,
        StatisticRegistry? statistics = null,
        CancellationToken cancellation = default
    ) => (BlockLengthResult)Execute(request ?? new BlockLengthRequest(), data, statistics, cancellation);

    /// <summary>Which columns differ from a benchmark, whether any beats it, and which may be the best.</summary>
    /// <exception cref="JabInputException">The request cannot be run on these data.</exception>
    public static CompareResult Compare(
        DataSet data,
        CompareRequest request,
        StatisticRegistry? statistics = null,
        CancellationToken cancellation = default
    ) => (CompareResult)Execute(request, data, statistics, cancellation);

    /// <summary>One statistic of every series. A series that cannot be analysed gets an error, and stops no other.</summary>
    /// <exception cref="JabInputException">The request cannot be run on any of these data.</exception>
    public static EachResult Each(
        DataSet data,
        EachRequest? request = null,
        StatisticRegistry? statistics = null,
        CancellationToken cancellation = default
    ) => (EachResult)Execute(request ?? new EachRequest(), data, statistics, cancellation);

    private static JobResult Execute(
        JobRequest request,
        DataSet data,
        StatisticRegistry? statistics,
        CancellationToken cancellation
    ) => new LocalRunner().Run(JobPlan.Create(request, data, statistics).Start(), cancellation).AsRequested(request);
}
