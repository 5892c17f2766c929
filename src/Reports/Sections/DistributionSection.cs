using JabCluster.Statistics;
using MathNet.Numerics.Distributions;

namespace JabCluster.Reports;

/// <summary>The bootstrap distribution against the normal, and the intervals side by side.</summary>
internal static class DistributionSection
{
    private const int MostComponents = 8;

    public static void Write(HtmlPage page, RunResult result, Side side)
    {
        foreach (Estimate estimate in result.Estimates.Take(MostComponents))
        {
            if (estimate is { Distribution: { BinWidth: > 0, Replicates: > 0 } histogram, StandardError: double error and > 0 })
            {
                page.Figure(
                    $"Replicates of {AnalysisSummary.Phrase(estimate.Name)}",
                    Distribution(estimate, histogram, error),
                    halfWidth: true
                );
                page.Figure(
                    $"Intervals for {AnalysisSummary.Phrase(estimate.Name)}",
                    Intervals(estimate, error, side),
                    halfWidth: true
                );
            }
        }

        if (result.Estimates.Count > MostComponents)
        {
            page.Aside($"The first {MostComponents} of {result.Estimates.Count} components are plotted.");
        }
    }

    private static Chart Distribution(Estimate estimate, Histogram histogram, double error)
    {
        double scale = 1 / (histogram.Replicates * histogram.BinWidth);
        return new Chart(new ChartAxis(), new ChartAxis { Unlabelled = true, Minimum = 0 }, height: 200)
            .Bars(
                [
                    .. histogram.Counts.Select(
                        (count, bin) => (histogram.Lower + ((bin + 0.5) * histogram.BinWidth), count * scale)
                    ),
                ],
                0.9 * histogram.BinWidth,
                Ink.Blue,
                $"first {Figures.Count(histogram.Replicates)}"
            )
            .Line(
                Enumerable
                    .Range(-50, 101)
                    .Select(step => (estimate.Value + (0.07 * step * error), Normal.PDF(0, error, 0.07 * step * error))),
                Ink.Orange,
                "normal"
            )
            .VerticalRule(estimate.Value, Ink.Grey, "estimate");
    }

    private static Chart Intervals(Estimate estimate, double error, Side side)
    {
        List<Interval> intervals = [.. estimate.Intervals];
        if (intervals.Count > 0 && !intervals.Exists(interval => interval.Method == IntervalMethod.Normal))
        {
            double level = intervals[0].Level;
            double reach = error * Normal.InvCDF(0, 1, side == Side.TwoSided ? (1 + level) / 2 : level);
            intervals.Add(
                new Interval(
                    IntervalMethod.Normal,
                    level,
                    side == Side.Upper ? null : estimate.Value - reach,
                    side == Side.Lower ? null : estimate.Value + reach
                )
            );
        }

        var chart = new Chart(
            new ChartAxis(),
            new ChartAxis { Categories = intervals.ConvertAll(interval => OptionNames.Of(interval.Method)) },
            height: 200
        );
        for (int row = 0; row < intervals.Count; row++)
        {
            // The open end of a one-sided interval is drawn as far as any reader would follow it.
            double? lower = side == Side.Upper ? estimate.Value - (4 * error) : intervals[row].Lower;
            double? upper = side == Side.Lower ? estimate.Value + (4 * error) : intervals[row].Upper;
            bool asked = row < estimate.Intervals.Count;
            string kind = side switch
            {
                Side.Lower => "lower bound, open to the right",
                Side.Upper => "upper bound, open to the left",
                Side.TwoSided => "interval",
            };
            if (lower is not null && upper is not null)
            {
                chart.Range(
                    row,
                    estimate.Value,
                    lower.Value,
                    upper.Value,
                    asked ? Ink.Blue : Ink.Grey,
                    asked ? $"{Figures.Percent(intervals[row].Level)} {kind}" : "for comparison"
                );
            }
        }

        return chart;
    }
}
