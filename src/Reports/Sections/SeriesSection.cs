using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Each series and its autocorrelations, with the block length marked.</summary>
internal static class SeriesSection
{
    private const int MostSeries = 6,
        MostLags = 60,
        Slices = 430;

    public static void Write(HtmlPage page, AnalysisResult result, DataSet data, Timeline timeline)
    {
        page.Heading("The data");
        DataColumn[] used =
        [
            .. result
                .Input.Select(input => data.Columns.FirstOrDefault(column => column.Name == input.Column))
                .OfType<DataColumn>()
                .Distinct(),
        ];
        foreach (DataColumn column in used.Take(MostSeries))
        {
            Chart series = new Chart(timeline.Axis, new ChartAxis(), height: 200).Line(
                Outline(column.Values.Span).Select(point => (timeline.At(point.Row), point.Value)),
                Ink.Blue,
                thickness: data.Rows > Slices ? 0.8 : 1.4
            );
            if (result.BlockLength * (long)Slices >= 2L * data.Rows)
            {
                series.Shade(
                    timeline.At(0),
                    timeline.At(result.BlockLength),
                    Ink.Orange,
                    $"one block of {Figures.Count(result.BlockLength, "row")}"
                );
            }

            page.Figure(column.Name, series, halfWidth: true);
            page.Figure(
                $"Autocorrelations of {column.Name}",
                Correlogram(column.Values.Span, result.BlockLength),
                halfWidth: true
            );
        }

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

    /// <summary>The sample autocorrelation at each lag, with divisor n; NaN for a constant series.</summary>
    public static double[] Autocorrelations(ReadOnlySpan<double> values, int[] lags)
    {
        double mean = 0,
            size = 0;
        foreach (double value in values)
        {
            mean += (value - values[0]) / values.Length;
            size = Math.Max(size, Math.Abs(value - values[0]));
        }

        mean += values[0];
        double[] correlations = new double[lags.Length];
        double total = Products(values, 0, mean, 1 / size);
        for (int position = 0; position < lags.Length; position++)
        {
            correlations[position] = Products(values, lags[position], mean, 1 / size) / total;
        }

        return correlations;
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

    private static Chart Correlogram(ReadOnlySpan<double> values, int blockLength)
    {
        int longest = Math.Min(Math.Max(24, 2 * blockLength), values.Length - 1);
        int step = Math.Max(1, (longest + MostLags - 1) / MostLags);
        int[] lags = [.. Enumerable.Range(0, longest / step).Select(position => 1 + (position * step))];
        double chance = 1.96 / Math.Sqrt(values.Length);
        return new Chart(new ChartAxis("lag", AxisScale.Whole), new ChartAxis(), height: 200)
            .Bars(
                [
                    .. lags.Zip(Autocorrelations(values, lags), (lag, correlation) => ((double)lag, correlation))
                        .Where(bar => double.IsFinite(bar.correlation)),
                ],
                0.7 * step,
                Ink.Blue
            )
            .VerticalRule(blockLength, Ink.Orange, "block length")
            .Band([(0, -chance, chance), (longest + 1, -chance, chance)], Ink.Grey, "95% range if independent");
    }

    // The lowest and highest point of each slice, so that no outlier is lost however long the series is.
    private static List<(int Row, double Value)> Outline(ReadOnlySpan<double> values)
    {
        var points = new List<(int, double)>();
        int width = (values.Length + Slices - 1) / Slices;
        for (int start = 0; start < values.Length; start += width)
        {
            int low = start,
                high = start;
            for (int row = start; row < Math.Min(start + width, values.Length); row++)
            {
                (low, high) = (values[row] < values[low] ? row : low, values[row] > values[high] ? row : high);
            }

            points.Add((Math.Min(low, high), values[Math.Min(low, high)]));
            if (low != high)
            {
                points.Add((Math.Max(low, high), values[Math.Max(low, high)]));
            }
        }

        return points;
    }
}
