using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The chains of a column side by side: their traces in one plot, and their means.</summary>
internal static class ManyChainsPlot
{
    private const int MostDrawn = 200;
    private const int MostNamed = 12;

    // In all the traces together, which bounds the report's size.
    private const int Points = 12_000;
    private const int MostPointsEach = 200;

    // For the chains whose means lie farthest out.
    private static readonly Ink[] Highlights = [Ink.Red, Ink.Green, Ink.Orange];

    public static void Write(HtmlPage page, IReadOnlyList<ShownChain> chains, DataColumn column)
    {
        ShownChain[] outermostFirst = OutermostFirst(chains, column);
        ShownChain[] others = outermostFirst[Math.Min(Highlights.Length, chains.Count)..];
        int room = Math.Min(others.Length, MostDrawn - Highlights.Length);
        ShownChain[] faint = [.. Enumerable.Range(0, room).Select(rank => others[(int)((long)rank * others.Length / room)])];
        int drawn = Math.Min(chains.Count, MostDrawn);
        int pointsEach = Math.Min(MostPointsEach, Points / drawn);
        int width = (chains.Max(chain => chain.Rows) + pointsEach - 1) / pointsEach;

        var scale = TraceScale.Of(chains, column);
        var chart = new Chart(chains[0].Timeline.Axis, scale.Axis, height: 280);
        double opacity = Math.Clamp(2.5 / Math.Sqrt(drawn), 0.15, 0.6);
        void Draw(ShownChain chain, Ink ink, string label, double thickness, double opacity)
        {
            (double X, double Y)[] start = Smoothed(chain, column, 0, chain.Dropped, width);
            (double X, double Y)[] rest = Smoothed(chain, column, chain.Dropped, chain.Rows, width);
            if (start.Length > 0)
            {
                chart.Line(
                    start.Append(rest[0]).Select(point => (point.X, scale.Bounded(point.Y))),
                    Ink.Purple,
                    "burn-in, dropped",
                    thickness,
                    opacity
                );
            }

            chart.Line(rest, ink, label, thickness, opacity);
        }

        foreach (ShownChain chain in faint)
        {
            Draw(chain, Ink.Blue, "other chains", thickness: 0.8, opacity);
        }

        foreach ((ShownChain chain, Ink ink) in outermostFirst.Zip(Highlights))
        {
            Draw(chain, ink, $"chain '{chain.Name}'", thickness: 1.6, opacity: 1);
        }

        if (chains.All(chain => chain.Dropped > 0))
        {
            double end = chains.Min(chain => chain.Timeline.At(chain.Dropped));
            chart.Shade(chains.Min(chain => chain.Timeline.At(0)), end, Ink.Purple, "dropped from every chain");
        }

        string?[] caption =
        [
            drawn < chains.Count
                ? $"{drawn} of the {Figures.Count(chains.Count)} chains are drawn, from the outermost to the most central."
                : null,
            "The chains in their own colours have the means farthest from the middle.",
            width > 1 ? $"Each point is the mean of up to {Figures.Count(width)} rows." : null,
            scale.CaptionFor(column.Values.Span),
        ];
        page.Figure($"{column.Name}, {Figures.Count(chains.Count, "chain")}", chart, string.Join(' ', caption.OfType<string>()));
    }

    public static void WriteMeans(HtmlPage page, IReadOnlyList<ShownChain> chains, DataColumn column)
    {
        double[] means = [.. chains.Select(chain => chain.MeanOf(column))];
        double overall = chains.Zip(means, (chain, mean) => mean * chain.Kept).Sum() / chains.Sum(chain => (double)chain.Kept);
        Chart chart = chains.Count <= MostNamed ? Spreads(chains, column) : Histogram(means);
        page.Figure(
            $"The chains' means of {column.Name}",
            chart.VerticalRule(overall, Ink.Orange, "mean of all chains"),
            halfWidth: true
        );
    }

    /// <summary>The spread of each chain's rows is the scale on which its mean is near the others or far from them.</summary>
    private static Chart Spreads(IReadOnlyList<ShownChain> chains, DataColumn column)
    {
        var chart = new Chart(
            new ChartAxis(),
            new ChartAxis { Categories = [.. chains.Select(chain => chain.Name)] },
            height: 200
        );
        foreach ((int position, ShownChain chain) in chains.Index())
        {
            double[] rows = chain.KeptOf(column).ToArray();
            double mean = Sums.Centre(rows);
            double spread = Math.Sqrt(Sums.Dot(rows, rows) / rows.Length);
            chart.Range(position, mean, mean - spread, mean + spread, Ink.Blue, "mean ± the rows' sd");
        }

        return chart;
    }

    private static Chart Histogram(double[] means)
    {
        const int MostBins = 40;
        int bins = Math.Min(MostBins, 2 * (int)Math.Sqrt(means.Length));
        double least = means.Min();
        double width = (means.Max() - least) / bins;
        IEnumerable<(double, double)> bars = means
            .CountBy(mean => width > 0 ? Math.Min(bins - 1, (int)((mean - least) / width)) : 0)
            .Select(bin => (least + ((bin.Key + 0.5) * width), (double)bin.Value));
        return new Chart(new ChartAxis(), new ChartAxis("chains", AxisScale.Whole) { Minimum = 0 }, height: 200).Bars(
            [.. bars],
            0.9 * width,
            Ink.Blue
        );
    }

    private static ShownChain[] OutermostFirst(IReadOnlyList<ShownChain> chains, DataColumn column)
    {
        (ShownChain Chain, double Mean)[] byMean =
        [
            .. chains.Select(chain => (chain, Mean: chain.MeanOf(column))).OrderBy(pair => pair.Mean),
        ];
        double middle = byMean[byMean.Length / 2].Mean;
        return [.. byMean.OrderByDescending(pair => Math.Abs(pair.Mean - middle)).Select(pair => pair.Chain)];
    }

    /// <summary>The means of stretches of nearly one length, so that the last point is no noisier than the rest.</summary>
    private static (double X, double Y)[] Smoothed(ShownChain chain, DataColumn column, int from, int to, int width)
    {
        const int FewestPoints = 2;
        int rows = to - from;
        var points = new (double X, double Y)[Math.Min(rows, Math.Max(FewestPoints, (rows + width - 1) / width))];
        int EdgeOf(int point) => from + (int)((long)rows * point / points.Length);
        for (int point = 0; point < points.Length; point++)
        {
            (int start, int end) = (EdgeOf(point), EdgeOf(point + 1));
            points[point] = (chain.Timeline.At((start + end - 1) / 2), Sums.Mean(chain.RowsOf(column)[start..end]));
        }

        return points;
    }
}
