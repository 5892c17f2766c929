using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>True values that need simulating, then the runs, then the shape of the estimates where it is asked for.</summary>
internal sealed class CampaignWorkflow(
    CampaignRequest request,
    Cell[] cells,
    TrueValueFinder truths,
    StatisticRegistry? registry,
    Action<RunValue>? eachValue
) : Workflow
{
    private readonly List<Warning> _warnings = [];
    private readonly Dictionary<Cell, TrueValue[]> _estimands = [];
    private readonly Dictionary<Cell, RunTotals> _shapes = [];
    private RunsStep? _runs;

    public override void FinishChecks() => Array.ForEach(cells, cell => cell.CheckInFull());

    public override IEnumerable<Step> Steps(Planner planner)
    {
        RunsStep? simulation = truths.Batches.Count > 0 ? new RunsStep("true values", truths.Batches, planner.Costs) : null;
        if (simulation is not null)
        {
            yield return simulation;
        }

        Array.ForEach(cells, cell => _estimands[cell] = truths.Of(cell, simulation?.Totals ?? [], _warnings));
        Func<Cell, IReadOnlyList<TrueValue>> truthOf = cell => _estimands[cell];
        yield return _runs = new RunsStep(
            "runs",
            Array.ConvertAll(cells, cell => new Batch(
                cell.Runs,
                () => cell.Seconds,
                cell.Method.Replicates,
                (run, context) => cell.Run(run, truthOf, planner.Costs, context)
            )),
            planner.Costs,
            eachValue
        );

        Cell[] shaped = Array.FindAll(cells, cell => cell.Analysis.Source.Shape && TotalsOf(cell).Quantities.Count > 0);
        if (shaped.Length > 0)
        {
            var shape = new RunsStep("shape", Array.ConvertAll(shaped, cell => ShapeBatch(cell, planner.Costs)), planner.Costs);
            yield return shape;
            Array.ForEach(shaped, cell => _shapes[cell] = shape.Totals[Array.IndexOf(shaped, cell)]);
        }

        Result = SoFar();
    }

    /// <summary>The result of the runs that are merged.</summary>
    public CampaignResult SoFar()
    {
        CampaignCell[] summaries =
        [
            .. cells.Select(
                (cell, i) =>
                    new CellSummary(
                        cell,
                        _estimands.GetValueOrDefault(cell) ?? [],
                        cell.Reference is null ? null : TotalsOf(cell.Reference)
                    ).Of(i + 1, TotalsOf(cell), _shapes.GetValueOrDefault(cell))
            ),
        ];
        return new CampaignResult
        {
            Seed = request.Seed,
            Name = request.Name,
            Show = request.Show,
            Cells = summaries,
            Warnings = [.. _warnings.Distinct(), .. CampaignWarnings.Of(summaries, cells.Sum(cell => cell.Runs))],
        };
    }

    private RunTotals TotalsOf(Cell cell) => _runs?.Totals[Array.IndexOf(cells, cell)] ?? new RunTotals();

    /// <summary>Clipping needs the mean and spread first, so the estimates are made again in place of being kept.</summary>
    private Batch ShapeBatch(Cell cell, CostModel costs)
    {
        RunTotals totals = TotalsOf(cell);
        return new Batch(
            cell.Runs,
            () => costs.RunSetUp + (3 * cell.Model.Seconds(cell.SampleSize, costs)),
            0,
            (run, _) =>
                new(
                    [
                        .. QuantityReader
                            .Estimates(cell.Analysis.Request, cell.Data(run), registry)
                            .SelectMany(estimate => QuantityReader.EstimateShape(estimate, totals.Quantities[estimate.Quantity])),
                    ],
                    []
                )
        );
    }
}
