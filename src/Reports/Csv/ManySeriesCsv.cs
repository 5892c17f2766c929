using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The results that are about many series, with a row for each.</summary>
internal static class ManySeriesCsv
{
    public static string Of(CompareResult result)
    {
        var csv = new StringBuilder(
            CsvText.Row(
                "name",
                "value",
                "difference",
                "lower",
                "upper",
                "p_value",
                "adjusted_p_value",
                "confidence_set_p_value",
                "in_confidence_set",
                "superiority_p_value"
            )
        );
        foreach (Candidate candidate in result.Candidates)
        {
            csv.Append(
                CsvText.Row(
                    candidate.Name,
                    candidate.Value,
                    candidate.Difference,
                    candidate.Lower,
                    candidate.Upper,
                    candidate.PValue,
                    candidate.AdjustedPValue,
                    candidate.ConfidenceSetPValue,
                    candidate.InConfidenceSet is bool isIn ? (isIn ? "true" : "false") : null,
                    candidate.Name == result.Benchmark ? result.SuperiorityPValue : null
                )
            );
        }

        return csv.ToString();
    }

    /// <summary>A statistic of several components has a row for each of them.</summary>
    public static string Of(EachResult result)
    {
        var csv = new StringBuilder(
            CsvText.Row(
                "series",
                "statistic",
                "n",
                "block_length",
                "estimate",
                "standard_error",
                "interval",
                "level",
                "lower",
                "upper",
                "p_value",
                "adjusted_p_value",
                "effective_size",
                "warnings",
                "error"
            )
        );
        foreach (SeriesResult series in result.Series)
        {
            foreach (Estimate? estimate in series.Estimates.DefaultIfEmpty())
            {
                ShownInterval? interval = estimate is null ? null : ShownInterval.AllOf(estimate)[0];
                csv.Append(
                    CsvText.Row(
                        series.Name,
                        estimate?.Name ?? result.Statistic,
                        series.N,
                        series.BlockLength,
                        estimate?.Value,
                        interval?.StandardError,
                        interval?.Name,
                        interval?.Level,
                        interval?.Lower,
                        interval?.Upper,
                        estimate?.Test?.PValue,
                        estimate?.Test?.AdjustedPValue,
                        estimate?.EffectiveSize,
                        string.Join(' ', series.Warnings.Select(warning => warning.Code).Distinct()),
                        series.Error
                    )
                );
            }
        }

        return csv.ToString();
    }
}
