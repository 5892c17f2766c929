using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The memory of a campaign: the totals of every cell, and on each thread one whole run of the largest.</summary>
internal static class CampaignMemory
{
    // A quantity's moments in each cursor and checkpoint, and its few measures in the result and its JSON.
    private const double BytesOfQuantity = 4000;

    // A cell's request, its warnings and its share of the schedule.
    private const double BytesOfCell = 12_000;

    // One run's value of a quantity, in a list that doubles.
    private const double BytesOfObservation = 100;

    // What a generator makes is known only once it has run.
    private const int AssumedOwnColumns = 8;

    // A number as JSON, in a buffer that doubles.
    private const double BytesOfWrittenValue = 64;

    // The subtrees and the loose runs of a procedure's sum.
    private const double BytesOfProcedureCell = 500_000;

    private const int QuantitiesOfManySeries = 10;

    // The process's copies, and one column as it is bound.
    private const int WorkingSeriesOfTruth = 24;

    /// <exception cref="JabInputException">The request is malformed.</exception>
    public static Footprint Of(CampaignRequest campaign, StatisticRegistry? registry)
    {
        CampaignLayout.CheckOutline(campaign);
        IReadOnlyList<ModelVariant> models = ModelVariant.Expand(campaign);
        int columns = campaign.Models.Max(model => model.Generator is null ? model.ColumnCount : AssumedOwnColumns);
        int groups = campaign.Models.Max(model => model.Columns?.Count ?? 1);
        bool isTransformed = campaign.Models.Any(model =>
            model is not { Columns: null, Transform: null, Generator: null, Grid: null }
        );
        double DataBytes(int rows) =>
            sizeof(double)
            * (
                isTransformed
                    ? (ArmaSimulator.MostCopies * ((double)rows + CampaignLimits.BurnIn)) + ((double)columns * rows)
                    : (double)rows + CampaignLimits.BurnIn
            );

        Footprint need = default;
        int variants = 0;
        foreach ((int position, CampaignAnalysis analysis) in campaign.Analyses.Index())
        {
            int[] sizes = [.. campaign.Sizes.Where(size => analysis.Sizes?.Contains(size) != false)];
            int rows = sizes.Append(2).Max();
            int truthRows = Math.Max(rows, TrueValueFinder.LeastRows);
            double cells = Math.Min(
                sizes.Length * models.Count(model => analysis.Models?.Intersect([model.Name, model.Family]).Any() != false),
                CampaignLimits.Cells
            );
            foreach (AnalysisVariant variant in AnalysisVariant.Expand(analysis, $"analyses[{position}]"))
            {
                CampaignLayout.RequireFew(++variants);
                if (variant.Request is ProcedureRequest)
                {
                    double line = BytesOfWrittenValue * (double)truthRows * columns;
                    need = need.Then(new Footprint(Held: cells * BytesOfProcedureCell, EachThread: DataBytes(truthRows) + line));
                    continue;
                }

                if (variant.Request is CompareRequest or EachRequest)
                {
                    double data = DataBytes(rows);
                    Footprint many = variant.Request is CompareRequest compare
                        ? ManySeriesMemory.Of(compare, rows, columns, registry)
                        : ManySeriesMemory.Of((EachRequest)variant.Request, rows, columns, registry);
                    double ofTruth = sizeof(double) * (double)truthRows * ((2 * groups) + WorkingSeriesOfTruth);
                    need = need.Then(
                        new Footprint(
                            Held: cells * (BytesOfCell + ((QuantitiesOfManySeries + groups) * BytesOfQuantity)),
                            Passing: data + many.Shared,
                            EachThread: Math.Max(data + many.Shared + many.EachThread, ofTruth)
                        )
                    );
                    continue;
                }

                AnalysisSizes shape = AnalysisMemory.SizesOf(variant.Request, rows, columns, registry);
                double quantities = shape.Statistic.Components * QuantitiesOf(variant);
                Footprint run = AnalysisMemory.Of(variant.Request, rows, columns, registry);

                // The shape of the bootstrap is read from a second analysis.
                double running = DataBytes(rows) + ((analysis.Shape ? 2 : 1) * run.Shared) + run.EachThread;
                double observing = RunsStep.MostRunsInShard * quantities * BytesOfObservation;
                double truth = DataBytes(truthRows) + AnalysisMemory.OfPlanning(shape with { Rows = truthRows }).Shared;
                need = need.Then(
                    new Footprint(
                        Held: cells * (BytesOfCell + (quantities * BytesOfQuantity)),
                        Passing: DataBytes(rows) + AnalysisMemory.OfPlanning(shape).Shared,
                        EachThread: Math.Max(running + observing, truth)
                    )
                );
            }
        }

        return need;
    }

    /// <summary>The most that <see cref="QuantityReader"/> finds for one component.</summary>
    private static double QuantitiesOf(AnalysisVariant variant)
    {
        const int OfEveryRun = 9;
        const int OfCalibration = 12;
        const int OfInterval = 6;
        const int OfTarget = 4;
        int own = OfEveryRun;
        if (variant.Request is RunRequest run)
        {
            int intervals = Math.Max(1, run.Intervals?.Count ?? 0);
            int targets =
                run.Targets is { Count: > 0 } named ? named.Count
                : run.Jab == JabMethod.Off ? 0
                : (2 * intervals) + 1;
            own += (OfInterval * intervals) + (OfTarget * targets) + (run.Calibrate == true ? OfCalibration : 0);
        }
        else if (variant.Request is VarianceRequest { Method: VarianceMethod.All })
        {
            own += 2 * Enum.GetValues<VarianceMethod>().Length;
        }

        return own * (1.0 + variant.Source.Compare.Count);
    }
}
