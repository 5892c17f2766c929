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
        RequireSameCode(planner);
        RunsStep? simulation = truths.Batches.Count > 0 ? new RunsStep("true values", truths.Batches, planner.Costs) : null;
        if (simulation is not null)
        {
            yield return simulation;
        }

        RunTotals[] simulated = [.. truths.Batches.Select((_, batch) => simulation!.TotalsOf(batch))];
        Array.ForEach(cells, cell => _estimands[cell] = truths.Of(cell, simulated, _warnings));
        Func<Cell, IReadOnlyList<TrueValue>> truthOf = cell => _estimands[cell];
        Batch BatchOf(Cell cell) =>
            new(
                cell.Runs,
                () => cell.Seconds,
                cell.Method.Replicates,
                (run, context) => cell.Run(run, truthOf, planner.Costs, context)
            )
            {
                IsTimed = cell.CallsOwnCode,
            };
        Batch[] batches = Array.ConvertAll(cells, BatchOf);
        int[] timed = [.. Enumerable.Range(0, cells.Length).Where(cell => batches[cell].IsTimed)];
        if (timed.Length > 0)
        {
            FoldStep timing = RunTiming.Step(Array.ConvertAll(timed, cell => batches[cell]));
            yield return timing;
            foreach ((int cell, double seconds) in timed.Zip(timing.Total.Values))
            {
                batches[cell] = batches[cell] with { Seconds = () => seconds };
            }
        }

        yield return _runs = new RunsStep("runs", batches, planner.Costs, eachValue);

        Cell[] shaped = Array.FindAll(cells, cell => cell.Analysis.Source.Shape && TotalsOf(cell).Quantities.Count > 0);
        if (shaped.Length > 0)
        {
            var shape = new RunsStep("shape", Array.ConvertAll(shaped, cell => ShapeBatch(cell, planner.Costs)), planner.Costs);
            yield return shape;
            Array.ForEach(shaped, cell => _shapes[cell] = shape.TotalsOf(Array.IndexOf(shaped, cell)));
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
            Code = OwnCodeUse.Fingerprints(request, registry),
            Cells = summaries,
            Warnings = [.. _warnings.Distinct(), .. CampaignWarnings.Of(summaries, cells.Sum(cell => cell.Runs))],
        };
    }

    /// <summary>A checkpoint holds the plan, and so the fingerprints that its runs were made with.</summary>
    private void RequireSameCode(Planner planner)
    {
        foreach ((string name, string fingerprint) in OwnCodeUse.Fingerprints(request, registry) ?? [])
        {
            long present = Convert.ToInt64(fingerprint[..15], 16);
            CampaignLimits.Require(
                planner.Settle($"code of {name}", present) == present,
                $"The code of '{name}' has changed since these runs were made, so they cannot be continued. "
                    + "Undo the change, or start again in another folder."
            );
        }
    }

    private RunTotals TotalsOf(Cell cell) => _runs?.TotalsOf(Array.IndexOf(cells, cell)) ?? new RunTotals();

    /// <summary>Clipping needs the mean and spread first, so the estimates are made again in place of being kept.</summary>
    private Batch ShapeBatch(Cell cell, CostModel costs)
    {
        RunTotals totals = TotalsOf(cell);
        return new Batch(
            cell.Runs,
            () => costs.RunSetUp + (3 * cell.Model.Seconds(cell.SampleSize, costs)),
            0,
            (run, context) =>
                new(
                    [
                        .. QuantityReader
                            .Estimates(cell.Analysis.Request, cell.Data(run, context.Cancellation), registry)
                            .SelectMany(estimate => QuantityReader.EstimateShape(estimate, totals.Quantities[estimate.Quantity])),
                    ],
                    []
                )
        )
        {
            IsTimed = cell.CallsOwnCode,
        };
    }
}
