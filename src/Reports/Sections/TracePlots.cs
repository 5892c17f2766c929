using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>One plot for each chain of a column, on one scale, with its burn-in and any fitted trend.</summary>
internal static class TracePlots
{
    private const int Slices = 430;
    private const int TrendPoints = 100;

    public static void Write(HtmlPage page, ShownData data, DataColumn column)
    {
        var scale = TraceScale.Of(data.Chains, column);
        int longest = data.Chains.Max(chain => chain.Rows);
        bool isAlone = data.Chains.Count == 1;
        Func<int, double>? trend = FittedTrend(data);
        ChainSet kept = data.Kept.Chains;
        double overallMean = data.Chains.Sum(chain => chain.MeanOf(column) * chain.Kept) / kept.Total;
        foreach ((int position, ShownChain chain) in data.Chains.Index())
        {
            Chart chart = Trace(chain, column, scale, height: isAlone ? 200 : 170, longest);
            if (trend is not null)
            {
                IEnumerable<int> rows = Enumerable
                    .Range(0, TrendPoints + 1)
                    .Select(point => (int)((chain.Kept - 1L) * point / TrendPoints));
                chart.Line(
                    rows.Select(row => (chain.Timeline.At(chain.Dropped + row), trend(kept.StartOf(position) + row))),
                    Ink.Red,
                    "fitted trend",
                    thickness: 2
                );
            }
            else if (!isAlone)
            {
                chart.HorizontalRule(overallMean, Ink.Orange, "mean of all chains");
            }

            if (isAlone)
            {
                MarkBlock(chart, chain, data.Result.BlockLength);
            }

            // A plot that is left without a neighbour takes the whole row.
            bool isOddOneOut = !isAlone && data.Chains.Count % 2 == 1 && position == data.Chains.Count - 1;
            page.Figure(
                isAlone ? column.Name : $"{column.Name}, chain '{chain.Name}'",
                chart,
                scale.CaptionFor(chain.RowsOf(column)),
                halfWidth: !isOddOneOut
            );
        }
    }

    private static Chart Trace(ShownChain chain, DataColumn column, TraceScale scale, int height, int longest)
    {
        Timeline timeline = chain.Timeline;
        double thickness = longest > Slices ? 0.8 : 1.4;
        int sliceRows = (chain.Rows + Slices - 1) / Slices;
        var chart = new Chart(timeline.Axis, scale.Axis, height);
        if (chain.Dropped > 0)
        {
            List<(int Row, double Value)> start = Outline(chain.RowsOf(column)[..(chain.Dropped + 1)], sliceRows);
            chart
                .Shade(
                    timeline.At(0),
                    timeline.At(chain.Dropped),
                    Ink.Purple,
                    $"burn-in of {Figures.Count(chain.Dropped, "row")}, dropped"
                )
                .Line(
                    start.Select(point => (timeline.At(point.Row), scale.Bounded(point.Value))),
                    Ink.Purple,
                    thickness: thickness
                );
        }

        List<(int Row, double Value)> rest = Outline(chain.KeptOf(column), sliceRows);
        return chart.Line(
            rest.Select(point => (timeline.At(chain.Dropped + point.Row), point.Value)),
            Ink.Blue,
            thickness: thickness
        );
    }

    private static void MarkBlock(Chart chart, ShownChain chain, int blockLength)
    {
        bool isWideEnoughToSee = blockLength * (long)Slices >= 2L * chain.Rows;
        if (isWideEnoughToSee)
        {
            chart.Shade(
                chain.Timeline.At(chain.Dropped),
                chain.Timeline.At(chain.Dropped + blockLength),
                Ink.Orange,
                $"one block of {Figures.Count(blockLength, "row")}"
            );
        }
    }

    /// <returns>From a kept row to the line's height there; null unless the statistic is a trend.</returns>
    private static Func<int, double>? FittedTrend(ShownData data)
    {
        if (!AnalysisSummary.IsTrend(data.Result) || data.Analysis?.Bound is not BoundStatistic bound)
        {
            return null;
        }

        ReadOnlyMemory<double> times = bound.Columns[^1].Values;
        double meanTime = Sums.Mean(times.Span);
        double level = Sums.Mean(bound.Columns[0].Values.Span);
        double slope = bound.Functional.Components[0].ToData(bound.Functional.Estimate[0]);
        return row => level + (slope * (times.Span[row] - meanTime));
    }

    // The lowest and highest point of each slice, so that no outlier is lost however long the series is.
    private static List<(int Row, double Value)> Outline(ReadOnlySpan<double> values, int width)
    {
        var points = new List<(int, double)>();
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
