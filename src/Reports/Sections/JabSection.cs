using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>What deleting each stretch of the data does to the bootstrap's answers.</summary>
internal static class JabSection
{
    private const int MostPlots = 12,
        MostStretches = 3;

    private const int MostMarkedChains = 20;

    public static void Write(HtmlPage page, RunResult result, KeptRows rows)
    {
        (Estimate Estimate, TargetResult Target)[] plots =
        [
            .. result.Estimates.SelectMany(estimate =>
                estimate.Targets.Where(target => target.Jab?.Windows is { Count: > 1 }).Select(target => (estimate, target))
            ),
        ];
        if (plots.Length == 0)
        {
            return;
        }

        page.Heading("Which stretches of the data drive them");
        page.Paragraph(
            "Each point is the change in an answer when one window of blocks is deleted, "
                + "drawn at the middle of that window. The JAB variance sums the squares of these changes."
        );
        foreach ((Estimate estimate, TargetResult target) in plots.Take(MostPlots))
        {
            IReadOnlyList<DeletedWindow> windows = target.Jab!.Windows!;
            List<DeletedWindow> drivers = Drivers(windows, rows.Count, target.Jab.Resolved);
            string title =
                $"{(result.Estimates.Count > 1 ? $"{estimate.Name}: " : "")}{target.Target} = " + $"{RunSummary.ValueOf(target)}";
            page.Figure(title, Plot(target.Jab, drivers, rows), Caption(drivers, rows));
        }

        if (plots.Length > MostPlots)
        {
            page.Aside($"The first {MostPlots} of {plots.Length} answers are plotted; --target chooses others.");
        }
    }

    /// <summary>
    /// The windows of largest effect that share no row and stand clear of simulation noise, largest first, up to half the rows.
    /// </summary>
    public static List<DeletedWindow> Drivers(IReadOnlyList<DeletedWindow> windows, int rows, bool resolved)
    {
        // Among thousands of windows that are nearly all noise, the largest passes four of its errors by chance.
        double clearOfNoise = resolved ? 4 : 6;
        var drivers = new List<DeletedWindow>();
        foreach (
            DeletedWindow window in windows
                .Where(window => Math.Abs(window.Effect) > clearOfNoise * window.EffectError)
                .OrderByDescending(window => Math.Abs(window.Effect))
        )
        {
            bool isFull =
                drivers.Count == MostStretches || (drivers.Count + 1L) * (window.LastRow - window.FirstRow + 1) > rows / 2;
            if (drivers.Count > 0 && (isFull || Math.Abs(window.Effect) < Math.Abs(drivers[0].Effect) / 2))
            {
                break;
            }

            if (drivers.TrueForAll(driver => window.LastRow < driver.FirstRow || window.FirstRow > driver.LastRow))
            {
                drivers.Add(window);
            }
        }

        return drivers;
    }

    private static Chart Plot(JabResult jab, List<DeletedWindow> drivers, KeptRows rows)
    {
        const string Label = "change on deleting the window";
        IReadOnlyList<DeletedWindow> windows = jab.Windows!;
        double Middle(DeletedWindow window) =>
            (rows.At(((window.FirstRow + window.LastRow) / 2) - 1) + rows.At(((window.FirstRow + window.LastRow + 1) / 2) - 1))
            / 2;
        Chart chart = new Chart(rows.Axis, new ChartAxis("change"), height: 190)
            .Spanning(rows.At(0), rows.At(rows.Count - 1))
            .HorizontalRule(0, Ink.Grey);
        foreach (IGrouping<int, DeletedWindow> chain in windows.GroupBy(window => rows.Chains.ChainAt(window.FirstRow - 1)))
        {
            (double, double)[] effects = [.. chain.Select(window => (Middle(window), window.Effect))];
            chart = effects.Length == 1 ? chart.Dots(effects, Ink.Blue, Label) : chart.Line(effects, Ink.Blue, Label);
            if (chain.Key > 0 && rows.Chains.Count <= MostMarkedChains)
            {
                chart.VerticalRule(rows.At(rows.Chains.StartOf(chain.Key)), Ink.Grey, "start of a chain");
            }
        }

        if (jab.Method != JabMethod.Exact && windows.Any(window => window.EffectError > 0))
        {
            int step = Math.Max(1, windows.Count / 400);
            chart.Band(
                [
                    .. windows
                        .Where((_, position) => position % step == 0)
                        .Select(window => (Middle(window), -2 * window.EffectError, 2 * window.EffectError)),
                ],
                Ink.Grey,
                "simulation noise (±2 errors)"
            );
        }

        drivers.ForEach(window =>
            chart.Shade(rows.At(window.FirstRow - 1), rows.At(window.LastRow - 1), Ink.Orange, "most influential stretches")
        );
        return chart.Dots(drivers.Select(window => (Middle(window), window.Effect)), Ink.Orange);
    }

    private static string Caption(List<DeletedWindow> drivers, KeptRows rows) =>
        drivers.Count == 0
            ? "No window's effect stands clear of simulation noise."
            : "Deleting "
                + string.Join(
                    "; deleting ",
                    drivers.Select(window =>
                        $"{rows.Describe(window.FirstRow - 1, window.LastRow - 1)} "
                        + $"{(window.Effect > 0 ? "raises" : "lowers")} it by "
                        + $"{Figures.Rounded(Math.Abs(window.Effect), 2)}"
                    )
                )
                + ".";
}
