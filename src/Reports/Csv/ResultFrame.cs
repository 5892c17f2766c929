using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>
/// A result as a data frame: a row for each estimate, candidate or measure. A cell is text, a number, a truth or null.
/// </summary>
internal sealed record ResultFrame(string[] Columns, IReadOnlyList<object?[]> Rows)
{
    private static readonly string[] OfEstimate =
    [
        "estimate",
        "standard_error",
        "interval",
        "level",
        "lower",
        "upper",
        "p_value",
    ];

    public static ResultFrame Of(JobResult result) =>
        result switch
        {
            RunResult run => new(
                ["statistic", .. OfEstimate, "effective_size"],
                [.. run.Estimates.Select(estimate => (object?[])[estimate.Name, .. CellsOf(estimate), estimate.EffectiveSize])]
            ),
            CompareResult comparison => Of(comparison),
            EachResult each => Of(each),
            VarianceResult variance => new(
                ["statistic", "method", "estimate", "standard_error", "monte_carlo_error"],
                [
                    .. variance.Estimates.Select(one =>
                        new object?[] { one.Name, OptionNames.Of(one.Method), one.Value, one.StandardError, one.MonteCarloError }
                    ),
                ]
            ),
            BlockLengthResult length => new(
                ["statistic", "block_length", "unrounded"],
                [
                    [length.Statistic, length.BlockLength, length.Unrounded],
                ]
            ),
            CampaignResult campaign => Of(campaign),
            _ => throw new NotSupportedException($"A {result.GetType().Name} has no frame."),
        };

    public string ToCsv() =>
        string.Concat(
            Rows.Select(row => CsvText.Row(Array.ConvertAll(row, cell => cell is bool holds ? (holds ? "true" : "false") : cell)))
                .Prepend(CsvText.Row([.. Columns]))
        );

    /// <summary>The interval is the one to report.</summary>
    private static object?[] CellsOf(Estimate? estimate)
    {
        ShownInterval? interval = estimate is null ? null : ShownInterval.AllOf(estimate)[0];
        return
        [
            estimate?.Value,
            interval?.StandardError,
            interval?.Name,
            Analysis.Finite(interval?.Level),
            interval?.Lower,
            interval?.Upper,
            estimate?.Test?.PValue,
        ];
    }

    private static ResultFrame Of(CompareResult result) =>
        new(
            [
                "name",
                "value",
                "difference",
                "lower",
                "upper",
                "p_value",
                "adjusted_p_value",
                "confidence_set_p_value",
                "in_confidence_set",
                "superiority_p_value",
            ],
            [
                .. result.Candidates.Select(candidate =>
                    new object?[]
                    {
                        candidate.Name,
                        candidate.Value,
                        candidate.Difference,
                        candidate.Lower,
                        candidate.Upper,
                        candidate.PValue,
                        candidate.AdjustedPValue,
                        candidate.ConfidenceSetPValue,
                        candidate.InConfidenceSet,
                        candidate.Name == result.Benchmark ? result.SuperiorityPValue : null,
                    }
                ),
            ]
        );

    private static ResultFrame Of(EachResult result)
    {
        object?[] RowOf(SeriesResult series, Estimate? estimate) =>
            [
                series.Name,
                estimate?.Name ?? result.Statistic,
                series.N,
                series.BlockLength,
                .. CellsOf(estimate),
                estimate?.Test?.AdjustedPValue,
                estimate?.EffectiveSize,
                string.Join(' ', series.Warnings.Select(warning => warning.Code).Distinct()),
                series.Error,
            ];
        return new(
            [
                "series",
                "statistic",
                "n",
                "block_length",
                .. OfEstimate,
                "adjusted_p_value",
                "effective_size",
                "warnings",
                "error",
            ],
            [.. result.Series.SelectMany(series => series.Estimates.DefaultIfEmpty().Select(estimate => RowOf(series, estimate)))]
        );
    }

    private static ResultFrame Of(CampaignResult result)
    {
        static object?[] RowOf(CampaignCell cell, CampaignMeasure measure) =>
            [
                cell.Cell,
                cell.Model,
                cell.N,
                cell.Analysis,
                measure.Quantity,
                measure.Measure,
                measure.Value,
                measure.MonteCarloError,
                measure.Nominal,
                measure.Runs,
                cell.Failed,
            ];
        return new(
            ["cell", "model", "n", "analysis", "quantity", "measure", "value", "monte_carlo_error", "nominal", "runs", "failed"],
            [.. result.Cells.SelectMany(cell => cell.Measures.Select(measure => RowOf(cell, measure)))]
        );
    }
}
