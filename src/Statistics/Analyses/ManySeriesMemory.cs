using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The memory of the jobs on many series, beside their data.</summary>
internal static class ManySeriesMemory
{
    // One series' answer as objects, as text in a tally, and in the copies that a checkpoint makes of that.
    private const double BytesOfAnswer = 16_000;

    // A column's name, standing, counts and candidate, and the objects around its model.
    private const double BytesOfCandidate = 2000;

    /// <summary>The data's size does not tell how long one series is, so this allows for a single one of all the rows.</summary>
    public static Footprint Of(EachRequest request, int rows, int columns, StatisticRegistry? registry)
    {
        RunRequest run = request.ForOne(request.Replicates ?? EachWorkflow.DefaultReplicates);
        Footprint one = AnalysisMemory.Of(run, rows, ColumnsOfOne(request, columns), registry);
        double series = Math.Min(DataSet.MaxSeries, Math.Max(columns, (double)rows / Dependence.LeastRows));
        return new Footprint(Held: series * BytesOfAnswer, EachThread: one.Shared + one.EachThread);
    }

    public static Footprint Of(CompareRequest request, int rows, int columns, StatisticRegistry? registry)
    {
        CompareOptions.Check(request);
        double series = sizeof(double) * (double)rows;
        double table = series * Lanes.Padded(columns);
        double pairs = CompareOptions.FindsSet(request, rows, columns) ? sizeof(double) * (double)columns * columns : 0;
        double ofSet = pairs > 0 ? table + pairs : 0;

        // A resampler of a difference holds about twice what a bound column does, and a shard has a slab of them.
        Footprint bound = AnalysisMemory.OfPlanning(OfOneColumn(request, rows, registry));
        bool isMean = BoundStatistic.IsMean(request.Statistic);
        int resamplers = isMean || request.Calibrate != false ? 0 : Math.Min(columns, ResampledGains.ItemsInSlab(rows));
        const double BytesOfReplicate = 200;
        double shard = (BytesOfReplicate * MaximaStep.LargestBatch) + (2 * Lanes.Count * series) + (4 * resamplers * bound.Held);
        return OfPlanning(request, rows, columns, registry)
            .Then(
                new Footprint(
                    Held: Footprint.Cursors * (table + ofSet + (columns * BytesOfCandidate)),
                    Passing: 2 * ofSet,
                    EachThread: shard + bound.Shared
                )
            );
    }

    /// <summary>The losses, the rows after a burn-in, and the sampled differences.</summary>
    public static Footprint OfPlanning(CompareRequest request, int rows, int columns, StatisticRegistry? registry)
    {
        int copies = (request.Actual is null ? 0 : 1) + (request.BurnIn is null ? 0 : 1);
        Footprint bound = AnalysisMemory.OfPlanning(OfOneColumn(request, rows, registry));
        double sampled = 2 * Math.Min(columns, Contest.SampledGains) * bound.Held;
        return new Footprint(Held: (copies * sizeof(double) * (double)rows * columns) + sampled, Passing: 2 * bound.Passing);
    }

    public static Footprint OfPlanning(EachRequest request, int rows, int columns, StatisticRegistry? registry) =>
        AnalysisMemory.OfPlanning(AnalysisMemory.SizesOf(request.ForOne(null), rows, ColumnsOfOne(request, columns), registry));

    private static AnalysisSizes OfOneColumn(CompareRequest request, int rows, StatisticRegistry? registry) =>
        AnalysisMemory.SizesOf(request with { Columns = null }, rows, 1, registry);

    private static int ColumnsOfOne(EachRequest request, int columns) =>
        columns > DataSet.MaxColumns || request.Statistic is null
            ? 1
            : Math.Min(columns, StatisticColumns.Of(request.Statistic).Most);
}
