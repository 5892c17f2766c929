namespace JabCluster.Statistics.Campaigns;

/// <summary>What a reader must know before trusting a study's figures.</summary>
internal static class CampaignWarnings
{
    private const int FewRuns = 30;

    public static IEnumerable<Warning> Of(IReadOnlyList<CampaignCell> cells, long plannedRuns)
    {
        long runs = cells.Sum(cell => cell.Runs),
            failed = cells.Sum(cell => cell.Failed);
        if (runs < plannedRuns)
        {
            yield return WarningKind.Incomplete.Saying(
                $"The campaign was stopped: these figures rest on {runs:N0} of its {plannedRuns:N0} runs."
            );
        }

        if (failed > 0)
        {
            yield return WarningKind.FailedRuns.Saying(
                $"{failed:N0} of {runs:N0} runs failed and count in no measure. "
                    + $"If they fail on unusual data sets, the measures of their cells are biased."
            );
        }

        (CampaignCell Cell, CampaignMeasure Measure)[] all =
        [
            .. cells.SelectMany(cell => cell.Measures.Select(measure => (cell, measure))),
        ];
        if (
            Array.FindAll(all, entry => entry.Measure.Runs > 0 && entry.Measure.Runs < entry.Cell.Runs - entry.Cell.Failed)
            is [_, ..] partial
        )
        {
            (CampaignCell cell, CampaignMeasure measure) = partial.MinBy(entry =>
                (double)entry.Measure.Runs / (entry.Cell.Runs - entry.Cell.Failed)
            );
            yield return WarningKind.MissingValues.Saying(
                $"Some quantities had no value in some runs, and their measures rest on the other runs. "
                    + $"The worst case is '{measure.Quantity}' in cell {cell.Cell}, "
                    + $"with a value in {measure.Runs:N0} of {cell.Runs - cell.Failed:N0}."
            );
        }

        if (
            Array.FindAll(all, entry => entry.Measure.Value is null || entry.Measure.MonteCarloError is null)
            is [var (firstCell, first), ..] gaps
        )
        {
            yield return WarningKind.NoValue.Saying(
                $"{gaps.Length:N0} measures lack a value or an error, first the {first.Measure} of '{first.Quantity}' "
                    + $"in cell {firstCell.Cell}: there are fewer than two runs with a value, or no true value, "
                    + $"or a simulated variance is lost in the replicates' noise."
            );
        }

        if (cells.Any(cell => cell.Runs - cell.Failed is > 0 and < FewRuns))
        {
            yield return WarningKind.FewRuns.Saying(
                $"With fewer than {FewRuns} runs in a cell, its Monte Carlo errors are themselves rough."
            );
        }
    }
}
