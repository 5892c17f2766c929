using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>The plots of one report of a campaign: one for each measure.</summary>
internal sealed class CampaignPlots(CampaignResult result)
{
    // Past these a page is too slow to open and too long to read; the tables still hold everything.
    private const int MostPlots = 120,
        MostPoints = 12_000;

    // A longer label would be cut short in a plot of half the page's width.
    private const int HalfWidthLabel = 24;

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Orange, Ink.Green, Ink.Purple, Ink.Red, Ink.Teal];

    private readonly (CampaignCell Cell, CampaignMeasure Measure)[] _shown =
    [
        .. CampaignTables.Shown(result).Where(entry => entry.Measure.Value is not null),
    ];
    private int _plots;
    private int _points;
    private int _leftOut;

    /// <summary>Draws the measures of the table with this title.</summary>
    public void Draw(HtmlPage page, string table)
    {
        IEnumerable<IGrouping<string, (CampaignCell Cell, CampaignMeasure Measure)>> plots = _shown
            .Where(entry => result.Show?.Measures is [_] || entry.Measure.Quantity == table)
            .GroupBy(entry => $"{entry.Measure.Quantity}: {entry.Measure.Measure}")
            .SelectMany(Panels);
        foreach (IGrouping<string, (CampaignCell Cell, CampaignMeasure Measure)> plot in plots)
        {
            _plots++;
            _points += plot.Count();
            if (_plots > MostPlots || _points > MostPoints)
            {
                _leftOut++;
            }
            else
            {
                Plot(page, plot.Key, [.. plot]);
            }
        }
    }

    public void NoteOmissions(HtmlPage page)
    {
        if (_leftOut > 0)
        {
            page.Aside(
                $"{Figures.Count(_leftOut, "plot")} left out for length. "
                    + $"Choose what to plot with \"show\" in the campaign's file."
            );
        }
    }

    public static string Data(CampaignCell cell) => $"{cell.Model}, n = {cell.N}";

    /// <summary>One plot; or, where analyses outnumber the colours, one for each model and size.</summary>
    private static IEnumerable<IGrouping<string, (CampaignCell Cell, CampaignMeasure Measure)>> Panels(
        IGrouping<string, (CampaignCell Cell, CampaignMeasure Measure)> measure
    ) =>
        measure.DistinctBy(entry => entry.Cell.Analysis).Count() <= Inks.Length
            ? [measure]
            : measure.GroupBy(entry => $"{measure.Key} ({Data(entry.Cell)})");

    /// <summary>
    /// A row for each model and size with a colour for each analysis; with only one model and size, a row for each analysis.
    /// </summary>
    public static void Plot(
        HtmlPage page,
        string title,
        (CampaignCell Cell, CampaignMeasure Measure)[] entries,
        bool mayBeNarrow = true
    )
    {
        string[] Labels(Func<CampaignCell, string> label) => [.. entries.Select(entry => label(entry.Cell)).Distinct()];
        (Func<CampaignCell, string> Row, Func<CampaignCell, string> Colour) by =
            Labels(Data).Length > 1 ? (Data, cell => cell.Analysis) : (cell => cell.Analysis, _ => "");
        (string[] rows, string[] colours) = (Labels(by.Row), Labels(by.Colour));
        var chart = new Chart(
            new ChartAxis(),
            new ChartAxis { Categories = rows },
            44 + (rows.Length * (14 + (9 * colours.Length)))
        );
        foreach (double nominal in entries.Select(entry => entry.Measure.Nominal).OfType<double>().Distinct())
        {
            chart.VerticalRule(nominal, Ink.Grey, mayBeNarrow ? null : $"nominal {Figures.Plain(nominal)}");
        }

        foreach ((CampaignCell cell, CampaignMeasure measure) in entries)
        {
            int colour = Array.IndexOf(colours, by.Colour(cell));
            double row = Array.IndexOf(rows, by.Row(cell)) + ((colour - ((colours.Length - 1) / 2.0)) * 0.7 / colours.Length);
            (double value, double reach) = (measure.Value!.Value, 2 * (measure.MonteCarloError ?? 0));
            chart.Range(
                row,
                value,
                value - reach,
                value + reach,
                Inks[colour],
                colours[colour].Length > 0 ? colours[colour] : null
            );
        }

        page.Figure(title, chart, halfWidth: mayBeNarrow && Array.TrueForAll(rows, row => row.Length <= HalfWidthLabel));
    }
}
