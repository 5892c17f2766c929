using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A drawdown's distribution over paths, which must not read as an estimate with its confidence interval.</summary>
internal static class PathDescription
{
    public static ResultDescription Of(RunResult run, ResultSetting setting)
    {
        ResultDescription usual = AnalysisDescriptions.Of(run, setting);
        Estimate drawdown = run.Estimates[0];
        string paths = $"paths of {Figures.Count(run.Horizon!.Value, "row")}";
        return usual with
        {
            Headline = HeadlineOf(drawdown, paths),
            Parts =
            [
                // The series itself is shown as for any statistic.
                .. usual.Parts.TakeWhile(part => part is not Part.Heading),
                new Part.Heading($"The drawdowns of {paths}"),
                new Part.Plots(page => Plot(page, drawdown, paths)),
                new Part.Tabular(RangeOf(drawdown, run.Horizon.Value)),
                new Part.Tabular(RunSummary.Answers(run)),
                Part.Prose.Explaining(
                    "A drawdown is the largest fall from a peak, as a fraction of that peak. A quantile is the drawdown that "
                        + "so large a share of the paths stay within, and a cdf is the share within the given drawdown."
                ),
            ],
        };
    }

    private static Headline HeadlineOf(Estimate drawdown, string paths)
    {
        ShownInterval range = ShownInterval.AllOf(drawdown)[0];
        string observed = Figures.Beside(drawdown.Value, drawdown.StandardError);
        string sentence = $"The largest fall from a peak in the data is {observed} of that peak.";
        if (range.InWords(drawdown.StandardError) is not string ends)
        {
            return new([("Observed", observed)], [sentence]);
        }

        string share = $"{Figures.Percent(range.Level)} of {paths}";
        return new([("Observed", observed), (share, ends)], [$"{sentence} {share} have a drawdown of {ends}."]);
    }

    private static Table RangeOf(Estimate drawdown, int horizon)
    {
        var table = new Table(
            TableColumn.Text("Statistic"),
            TableColumn.Number("Observed"),
            TableColumn.Number("Horizon"),
            TableColumn.Number("Share of paths"),
            TableColumn.Number("From"),
            TableColumn.Number("To"),
            TableColumn.Number("Std. deviation")
        );
        ShownInterval range = ShownInterval.AllOf(drawdown)[0];
        double? spread = drawdown.StandardError;
        table.Add(
            drawdown.Name,
            Figures.Beside(drawdown.Value, spread),
            Figures.Count(horizon),
            Figures.Percent(range.Level),
            range.LowerText(spread),
            range.UpperText(spread),
            Figures.Rounded(spread)
        );
        return table.WithoutEmptyColumns();
    }

    private static void Plot(HtmlPage page, Estimate drawdown, string paths)
    {
        if (drawdown.Distribution is not { BinWidth: > 0 } histogram)
        {
            return;
        }

        Chart chart = new Chart(new ChartAxis(), new ChartAxis { Unlabelled = true, Minimum = 0 }, height: 200)
            .Bars(
                [
                    .. histogram.Counts.Select(
                        (count, bin) => (histogram.Lower + ((bin + 0.5) * histogram.BinWidth), (double)count)
                    ),
                ],
                0.9 * histogram.BinWidth,
                Ink.Blue,
                $"first {Figures.Count(histogram.Replicates)}"
            )
            .VerticalRule(drawdown.Value, Ink.Grey, "observed");
        page.Figure($"Drawdowns of {paths}", chart);
    }
}
