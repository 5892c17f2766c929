using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The methods' standard errors side by side.</summary>
internal static class StandardErrorSection
{
    private const int MostComponents = 8;

    public static void Write(HtmlPage page, VarianceResult result)
    {
        foreach (
            IGrouping<string, VarianceEstimate> component in result
                .Estimates.Where(estimate => estimate.StandardError is not null)
                .GroupBy(estimate => estimate.Name)
                .Take(MostComponents)
        )
        {
            VarianceEstimate[] methods = [.. component];
            if (methods.Length < 2)
            {
                continue;
            }

            var chart = new Chart(
                new ChartAxis("standard error") { Minimum = 0 },
                new ChartAxis { Categories = [.. methods.Select(method => OptionNames.Of(method.Method))] },
                60 + (26 * methods.Length)
            );
            for (int row = 0; row < methods.Length; row++)
            {
                (double error, double reach) = (methods[row].StandardError!.Value, 2 * (methods[row].MonteCarloError ?? 0));
                chart
                    .Line([(0, row), (error, row)], Ink.Grey, thickness: 0.7)
                    .Range(row, error, error - reach, error + reach, Ink.Blue);
            }

            page.Figure(
                $"Standard error of {AnalysisSummary.Phrase(component.Key)}, by method",
                chart,
                "A blue bar, where one is wide enough to see, spans ±2 Monte Carlo errors."
            );
        }
    }
}
