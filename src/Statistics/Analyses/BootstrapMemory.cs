using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The memory of a plain bootstrap: its source of replicates, its sample and its tallies.</summary>
internal static class BootstrapMemory
{
    // A count of weights is a double and an integer for each row.
    private const double WeightSeries = 1.5;

    // A list of runs has eight bytes for each, and grows by doubling.
    private const double BytesOfRun = 8 * 3;

    // A sieve's draws and its source cover the rows and a burn-in of up to three times as many; then the source is cut.
    private const double SimulatingSeries = 2 + 4;
    private const double SieveSeriesOfColumn = 2;
    private const double FittingSeries = 8;

    /// <summary>Whether replicates may come from a table of block sums, at some block length.</summary>
    public static bool MayUseTable(AnalysisSizes sizes, bool isStudentized) =>
        sizes is { Scheme.Form: ResampleForm.Blocks, Statistic: { ReadsOrderedRows: false, Features: > 0 and int features } }
        && BlockTable.Fits(features, sizes.Length is null ? 1 : sizes.Layout.BlockCount, isStudentized);

    /// <summary>What <see cref="ResamplingPaths.Open"/> gives, once shards have drawn from it.</summary>
    public static Footprint OfSource(AnalysisSizes sizes, bool isStudentized)
    {
        StatisticShape statistic = sizes.Statistic;
        if (sizes.Scheme.Form == ResampleForm.InfluenceBlocks)
        {
            return OfTable(sizes, statistic.Components, withProducts: false);
        }

        if (sizes.Scheme.Form == ResampleForm.Multipliers)
        {
            // Each component's moving sums are up to twice as many as its rows, and one is copied.
            return new Footprint(Passing: 2 * (statistic.Components + 1) * sizes.Series);
        }

        // The guards come from each component's influence values at the centre.
        var guards = new Footprint(Passing: isStudentized ? (statistic.Components + WeightSeries + 1) * sizes.Series : 0);
        if (!MayUseTable(sizes, isStudentized))
        {
            return guards.Then(OfEvaluating(sizes, isStudentized));
        }

        Footprint table = guards.Then(OfTable(sizes, statistic.Features, isStudentized));
        bool alwaysFits = BlockTable.Fits(statistic.Features, sizes.Layout.BlockCount, isStudentized);
        return alwaysFits ? table : table.Or(OfEvaluating(sizes, isStudentized));
    }

    /// <summary>A <see cref="PathResampler"/>, once shards have drawn from it.</summary>
    public static Footprint OfPaths(AnalysisSizes sizes, int horizon)
    {
        if (sizes.Scheme.Form != ResampleForm.Blocks)
        {
            return OfEvaluating(sizes with { Rows = Math.Max(sizes.Rows, horizon) }, isStudentized: false);
        }

        // Each block has a row as it is and a row cut short. Filling them takes three blocks' values and one block's pieces.
        double filling = (3.0 + PathTable.RowSize) * sizeof(double) * sizes.Layout.BlockLength;
        return new Footprint(Held: 2 * PathTable.RowSize * sizes.BlockSeries, Passing: filling);
    }

    /// <summary>The first replicates, which are kept one by one and sorted.</summary>
    public static Footprint OfSample(AnalysisSizes sizes, long? replicates)
    {
        double kept = replicates is long asked ? ReplicateSample.SizeFor(Math.Max(asked, 1)) : ReplicateSample.MostKept;
        double bytes = kept * 2 * sizes.Statistic.Components * sizeof(double);
        return new Footprint(Held: (Footprint.CopiesOfFinishedStep + Footprint.Cursors) * bytes, EachThread: 2 * bytes);
    }

    /// <summary>A pass over more replicates than the sample keeps, with these quantiles of each component.</summary>
    public static Footprint OfTally(AnalysisSizes sizes, int quantiles)
    {
        // A covariance has a count and three sums; a bin has a count and perhaps its extremes.
        double components = sizes.Statistic.Components;
        double bins = components * quantiles * (TallyPlan.PlainBins + 1.0);
        double counted = sizeof(double) * (bins + (components * (Limits.Targets + (2 * 4 * components))));
        double extremes = 2 * sizeof(double) * bins;
        return new Footprint(
            Passing: (2 * TallyPlan.MostGroups * counted) + (Footprint.CopiesOfFinishedStep * extremes),
            EachThread: Footprint.OfShard(counted + extremes, counted + extremes)
        );
    }

    private static Footprint OfTable(AnalysisSizes sizes, int features, bool withProducts)
    {
        double table = BlockTable.StrideFor(BlockTable.ColumnsFor(features, withProducts)) * sizes.BlockSeries;
        return new Footprint(Held: (features * sizes.BlockSeries) + Math.Min(table, sizeof(double) * BlockTable.MostValues));
    }

    private static Footprint OfEvaluating(AnalysisSizes sizes, bool isStudentized)
    {
        StatisticShape statistic = sizes.Statistic;
        double draws = sizes.Layout.BlocksPerResample;
        double drawing = sizes.Scheme.Form switch
        {
            // A coupled replicate has its blocks as drawn, as spared and as they stand.
            ResampleForm.Blocks or ResampleForm.InfluenceBlocks => draws
                * ((3 * sizeof(int)) + (statistic.ReadsOrderedRows ? BytesOfRun : 0)),
            ResampleForm.Runs => draws * BytesOfRun,
            ResampleForm.Weights or ResampleForm.Multipliers => sizes.Series,
            ResampleForm.Series => (SimulatingSeries + statistic.Columns) * sizes.Series,
        };

        // A series is bound afresh, as if it were the data.
        bool isSieve = sizes.Scheme.Form == ResampleForm.Series;
        double evaluating =
            isSieve || statistic.ReadsOrderedRows
                ? statistic.Columns + statistic.HeldSeries + statistic.BindingSeries + 1
                : WeightSeries + (isStudentized ? statistic.Components : 0);
        return new Footprint(
            Held: isSieve ? SieveSeriesOfColumn * statistic.Columns * sizes.Series : 0,
            Passing: (isSieve ? FittingSeries + (2 * statistic.Columns) : WeightSeries + statistic.WorkingSeries) * sizes.Series,
            EachThread: drawing + ((evaluating + statistic.WorkingSeries) * sizes.Series)
        );
    }
}
