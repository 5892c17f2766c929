using System.Text;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>A result's numbers as a long table, one to a row, for a spreadsheet or a data frame.</summary>
public static class CsvReport
{
    public static string Render(JobResult result) =>
        result switch
        {
            CompareResult or EachResult => ResultFrame.Of(result).ToCsv(),
            AnalysisResult analysis => Analysis(analysis),
            CampaignResult campaign => CampaignText.Csv(campaign),
            _ => throw new NotSupportedException($"A {result.GetType().Name} has no CSV form."),
        };

    private static string Analysis(AnalysisResult result)
    {
        var csv = new StringBuilder(
            CsvText.Row("columns", "statistic", "quantity", "of", "value", "monte_carlo_error", "first_row", "last_row")
        );
        string columns = string.Join(" ", AnalysisSummary.Series(result).Select(column => column.Column));
        void Add(
            string statistic,
            string quantity,
            string? of,
            double? value,
            double? error = null,
            DeletedWindow? window = null
        ) => csv.Append(CsvText.Row(columns, statistic, quantity, of, value, error, window?.FirstRow, window?.LastRow));

        Add(result.Statistic, "block-length", OptionNames.Of(result.Scheme), result.BlockLength);
        foreach ((string quantity, string? of, int? value) in Setting(result))
        {
            Add(result.Statistic, quantity, of, value);
        }

        if (result is BlockLengthResult length)
        {
            Add(result.Statistic, "unrounded", null, length.Unrounded);
        }

        foreach (VarianceEstimate estimate in (result as VarianceResult)?.Estimates ?? [])
        {
            Add(estimate.Name, "estimate", OptionNames.Of(estimate.Method), estimate.Value);
            Add(
                estimate.Name,
                "standard-error",
                OptionNames.Of(estimate.Method),
                estimate.StandardError,
                estimate.MonteCarloError
            );
        }

        foreach (VarianceEstimate estimate in (result as VarianceResult)?.Estimates.DistinctBy(estimate => estimate.Name) ?? [])
        {
            Add(estimate.Name, "effective-size", null, estimate.EffectiveSize);
            Add(estimate.Name, "autocorrelation-time", null, estimate.AutocorrelationTime);
        }

        foreach (Estimate estimate in (result as RunResult)?.Estimates ?? [])
        {
            Add(estimate.Name, "estimate", null, estimate.Value);
            Add(estimate.Name, "standard-error", null, estimate.StandardError);
            foreach (Interval interval in estimate.Intervals)
            {
                string name = $"{OptionNames.Of(interval.Method)}:{Figures.Plain(interval.Level)}";
                Add(estimate.Name, "lower", name, interval.Lower);
                Add(estimate.Name, "upper", name, interval.Upper);
            }

            if (estimate.Calibrated is CalibratedInterval calibrated)
            {
                string name = $"calibrated:{Figures.Plain(calibrated.Level)}";
                Add(estimate.Name, "calibrated-lower", name, calibrated.Lower);
                Add(estimate.Name, "calibrated-upper", name, calibrated.Upper);
                Add(estimate.Name, "calibrated-standard-error", null, calibrated.StandardError);
            }

            if (estimate.Test is NullTest test)
            {
                Add(estimate.Name, "p-value", Figures.Plain(test.Null, 15), test.PValue, test.MonteCarloError);
            }

            Add(estimate.Name, "effective-size", null, estimate.EffectiveSize);
            Add(estimate.Name, "autocorrelation-time", null, estimate.AutocorrelationTime);
            if (estimate.RHat is not null)
            {
                Add(estimate.Name, "r-hat", null, estimate.RHat);
            }

            foreach (TargetResult target in estimate.Targets)
            {
                Add(estimate.Name, "answer", target.Target, target.Value, target.MonteCarloError);
                if (target.NumericalError is not null)
                {
                    Add(estimate.Name, "numerical-error", target.Target, target.NumericalError);
                }

                if (target.Jab is not JabResult jab)
                {
                    continue;
                }

                Add(estimate.Name, "jab-variance", target.Target, jab.Variance, jab.VarianceError);
                Add(estimate.Name, "jab-standard-error", target.Target, jab.StandardError);
                foreach (DeletedWindow window in jab.Windows ?? [])
                {
                    Add(estimate.Name, "effect", target.Target, window.Effect, window.EffectError, window);
                    Add(estimate.Name, "pseudo-value", target.Target, window.PseudoValue, null, window);
                }
            }
        }

        return csv.ToString();
    }

    /// <summary>The chains, the burn-in, the seasons and the unit, where the result has them.</summary>
    private static IEnumerable<(string Quantity, string? Of, int? Value)> Setting(AnalysisResult result)
    {
        (string Quantity, string? Of, int? Value)[] ofAll =
        [
            ("unit", result.Unit, null),
            ("period", null, result.Period),
            ("horizon", null, (result as RunResult)?.Horizon),
            ("chains", null, result.Chains),
            ("burn-in", null, result.BurnIn),
        ];
        foreach ((string Quantity, string? Of, int? Value) row in ofAll.Where(row => row.Of is not null || row.Value is not null))
        {
            yield return row;
        }

        foreach (InputChain chain in result.ByChain ?? [])
        {
            yield return ("chain-rows", chain.Name, chain.Rows);
            if (result.BurnIn is not null)
            {
                yield return ("chain-burn-in", chain.Name, chain.BurnIn);
            }
        }
    }
}
