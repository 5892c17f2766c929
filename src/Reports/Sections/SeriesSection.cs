using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Each series, chain by chain, and its autocorrelations with the block length marked.</summary>
internal static class SeriesSection
{
    private const int MostSeries = 6;
    private const int MostLags = 60;

    // More plots than this would bury the answer, so the chains are then drawn together.
    private const int MostTraces = 12;

    public static void Write(HtmlPage page, ShownData data)
    {
        DataColumn[] used = data.Columns;
        if (used.Length == 0)
        {
            return;
        }

        page.Heading("The data");
        if (data.Selection is string selection)
        {
            page.Paragraph(selection);
        }

        DataColumn[] shown = [.. used.Take(MostSeries)];
        foreach (DataColumn column in shown)
        {
            bool isOneByOne = data.Chains.Count * shown.Length <= MostTraces;
            if (isOneByOne)
            {
                TracePlots.Write(page, data, column);
            }
            else
            {
                ManyChainsPlot.Write(page, data.Chains, column);
            }

            if (data.Chains.Count > 1)
            {
                ManyChainsPlot.WriteMeans(page, data.Chains, column);
            }

            (string subject, double[] values) = Analysed(data, column);
            page.Figure(
                $"Autocorrelations of {subject}",
                Correlogram(values, data.Kept.Chains, data.Result.BlockLength),
                halfWidth: true
            );
        }

        AnalysisResult result = data.Result;
        page.Aside(
            (used.Length > MostSeries ? $"The first {MostSeries} of {used.Length} columns are shown. " : "")
                + "Blocks keep the dependence between rows that are less than a block apart; dependence at longer lags is lost."
                + (
                    result.BlockLengthSelector is not null && result.Statistic != "mean"
                        ? " The length was chosen from the statistic's influence values, "
                            + "whose autocorrelations can differ from these."
                        : ""
                )
        );
    }

    /// <summary>The sample autocorrelation at each lag within chains, with divisor n; NaN for a constant series.</summary>
    public static double[] Autocorrelations(double[] values, ChainSet chains, int[] lags)
    {
        double mean = 0,
            size = 0;
        foreach (double value in values)
        {
            mean += (value - values[0]) / values.Length;
            size = Math.Max(size, Math.Abs(value - values[0]));
        }

        mean += values[0];
        double AtLag(int lag) => chains.Ranges.Sum(rows => Products(values.AsSpan(rows), lag, mean, 1 / size));
        double total = AtLag(0);
        return Array.ConvertAll(lags, lag => AtLag(lag) / total);
    }

    /// <summary>What the blocks are cut from: the kept rows, less any trend and seasons that were fitted.</summary>
    private static (string Subject, double[] Values) Analysed(ShownData data, DataColumn column)
    {
        if (AnalysisSummary.IsTrend(data.Result) && data.Analysis is Analysis trend)
        {
            return ("the residuals", trend.Bound.Residuals().Values.ToArray());
        }

        if (
            data.Result.Period is not null
            && data.Analysis?.Bound.Columns.FirstOrDefault(bound => bound.Name == column.Name) is DataColumn adjusted
        )
        {
            return ($"{column.Name} without its seasons", adjusted.Values.ToArray());
        }

        ChainSet kept = data.Kept.Chains;
        double[] values = new double[kept.Total];
        foreach ((int position, ShownChain chain) in data.Chains.Index())
        {
            chain.KeptOf(column).CopyTo(values.AsSpan(kept.RangeOf(position)));
        }

        return (column.Name, values);
    }

    private static double Products(ReadOnlySpan<double> values, int lag, double mean, double scale)
    {
        double sum = 0;
        for (int row = lag; row < values.Length; row++)
        {
            sum += (values[row] - mean) * scale * ((values[row - lag] - mean) * scale);
        }

        return sum;
    }

    private static Chart Correlogram(double[] values, ChainSet chains, int blockLength)
    {
        int longest = Math.Min(Math.Max(24, 2 * blockLength), chains.Longest - 1);
        int step = Math.Max(1, (longest + MostLags - 1) / MostLags);
        int[] lags = [.. Enumerable.Range(0, longest / step).Select(position => 1 + (position * step))];
        double chance = 1.96 / Math.Sqrt(values.Length);
        return new Chart(new ChartAxis("lag", AxisScale.Whole), new ChartAxis(), height: 200)
            .Bars(
                [
                    .. lags.Zip(Autocorrelations(values, chains, lags), (lag, correlation) => ((double)lag, correlation))
                        .Where(bar => double.IsFinite(bar.correlation)),
                ],
                0.7 * step,
                Ink.Blue
            )
            .VerticalRule(blockLength, Ink.Orange, "block length")
            .Band([(0, -chance, chance), (longest + 1, -chance, chance)], Ink.Grey, "95% range if independent");
    }
}
