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
        List<ShownInterval> intervals = ShownInterval.AllOf(estimate);
        int asked = intervals.Count;
        string normal = OptionNames.Of(IntervalMethod.Normal);
        if (estimate.Intervals is [Interval first, ..] && !intervals.Exists(interval => interval.Name == normal))
        {
            double reach = error * Normal.InvCDF(0, 1, side == Side.TwoSided ? (1 + first.Level) / 2 : first.Level);
            intervals.Add(new(normal, first.Level, estimate.Value - reach, estimate.Value + reach, error, side));
        }

        var chart = new Chart(
            new ChartAxis(),
            new ChartAxis { Categories = intervals.ConvertAll(interval => interval.Name) },
            height: 200
        );
        for (int row = 0; row < intervals.Count; row++)
        {
            // An open end is drawn as far as any reader would follow it.
            bool mayBeOpen = row == 0 && estimate.Calibrated is not null;
            double? lower =
                side == Side.Upper || (mayBeOpen && intervals[row].Lower is null)
                    ? estimate.Value - (6 * error)
                    : intervals[row].Lower;
            double? upper =
                side == Side.Lower || (mayBeOpen && intervals[row].Upper is null)
                    ? estimate.Value + (6 * error)
                    : intervals[row].Upper;
            bool isOpen = side == Side.TwoSided && (intervals[row].Lower is null || intervals[row].Upper is null);
            string kind = side switch
            {
                Side.Lower => "lower bound, open to the right",
                Side.Upper => "upper bound, open to the left",
                Side.TwoSided => isOpen ? "interval with an open end" : "interval",
            };
            if (lower is not null && upper is not null)
            {
                Ink ink = isOpen ? Ink.Orange : Ink.Blue;
                chart.Range(
                    row,
                    estimate.Value,
                    lower.Value,
                    upper.Value,
                    row < asked ? ink : Ink.Grey,
                    row < asked ? $"{Figures.Percent(intervals[row].Level)} {kind}" : "for comparison"
                );
            }
        }

        return chart;
    }
}
