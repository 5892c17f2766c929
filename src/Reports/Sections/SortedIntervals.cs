namespace JabCluster.Reports;

/// <summary>An estimate with its interval; an end is null where it is open.</summary>
internal sealed record PlottedInterval(string Name, double Value, double? Lower, double? Upper, bool IsMarked);

/// <summary>Many intervals in their order: by name while the names fit, and otherwise by rank.</summary>
internal sealed class SortedIntervals(string quantity, IReadOnlyList<PlottedInterval> intervals)
{
    private const int MostNamed = 40;
    private const int MostDrawn = 300;

    public (double Value, string Label)? Reference { get; init; }

    public (string? Marked, string? Plain) Labels { get; init; }

    public void Write(HtmlPage page, string title, string caption)
    {
        if (intervals.Count > MostDrawn)
        {
            caption += $" Of the {Figures.Count(intervals.Count)}, {MostDrawn} evenly spaced in rank are drawn.";
        }

        if (intervals.Any(interval => interval.Lower is null || interval.Upper is null))
        {
            caption += " An open end is not drawn.";
        }

        page.Figure(title, intervals.Count <= MostNamed ? ByName() : ByRank(), caption);
    }

    private static Ink InkOf(PlottedInterval interval) => interval.IsMarked ? Ink.Blue : Ink.Grey;

    private Chart ByName()
    {
        var chart = new Chart(
            new ChartAxis(quantity),
            new ChartAxis { Categories = [.. intervals.Select(interval => interval.Name)] },
            70 + (24 * intervals.Count)
        );
        foreach ((int row, PlottedInterval interval) in intervals.Index())
        {
            chart.Line(
                [(interval.Lower ?? interval.Value, row), (interval.Upper ?? interval.Value, row)],
                InkOf(interval),
                thickness: 3
            );
        }

        AddDots(chart, [.. Enumerable.Range(0, intervals.Count)], row => (intervals[row].Value, row));
        return Reference is (double value, string label) ? chart.VerticalRule(value, Ink.Orange, label) : chart;
    }

    private Chart ByRank()
    {
        int drawn = Math.Min(MostDrawn, intervals.Count);
        int[] places = [.. Enumerable.Range(0, drawn).Select(i => (int)((long)i * (intervals.Count - 1) / (drawn - 1)))];
        var chart = new Chart(new ChartAxis("rank"), new ChartAxis(quantity), 320);
        foreach (int place in places)
        {
            PlottedInterval interval = intervals[place];
            chart.Line(
                [(place + 1, interval.Lower ?? interval.Value), (place + 1, interval.Upper ?? interval.Value)],
                InkOf(interval),
                thickness: 0.8
            );
        }

        AddDots(chart, places, place => (place + 1, intervals[place].Value));
        return Reference is (double value, string label) ? chart.HorizontalRule(value, Ink.Orange, label) : chart;
    }

    private void AddDots(Chart chart, int[] places, Func<int, (double X, double Y)> pointOf)
    {
        foreach (IGrouping<bool, int> alike in places.GroupBy(place => intervals[place].IsMarked))
        {
            chart.Dots(alike.Select(pointOf), InkOf(intervals[alike.First()]), alike.Key ? Labels.Marked : Labels.Plain);
        }
    }
}
