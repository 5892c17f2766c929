using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>A campaign's report: each table, and under it a plot of each of its measures.</summary>
internal static class CampaignPage
{
    // Past these a page is too slow to open and too long to read; the tables still hold everything.
    private const int MostPlots = 120, MostPoints = 12_000;

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Orange, Ink.Green, Ink.Purple, Ink.Red, Ink.Teal];

    // The page encodes the text, so the JSON need not.
    private static readonly JsonSerializerOptions AsWritten = new(JabJson.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static HtmlPage Of(CampaignResult result, JobRequest? request, string? source)
    {
        var page = new HtmlPage("simulation campaign", result.Name ?? source ?? "Simulation campaign");
        page.Aside($"{CampaignTables.Outline(result)} In the plots a bar spans ±2 of them, and a dashed line marks what a perfect method would give.");
        page.Warnings(result.Warnings);
        (CampaignCell Cell, CampaignMeasure Measure)[] shown = [.. CampaignTables.Shown(result).Where(entry => entry.Measure.Value is not null)];
        (int plots, int points, int leftOut) = (0, 0, 0);
        foreach ((string title, Table table) in CampaignTables.Measures(result))
        {
            page.Heading(title);
            page.Table(table);
            foreach (IGrouping<(string Quantity, string Measure), (CampaignCell Cell, CampaignMeasure Measure)> plot in shown
                .Where(entry => result.Show?.Measures is [_] || entry.Measure.Quantity == title).GroupBy(entry => (entry.Measure.Quantity, entry.Measure.Measure)))
            {
                if (++plots > MostPlots || (points += plot.Count()) > MostPoints)
                {
                    leftOut++;
                    continue;
                }

                page.Figure($"{plot.Key.Quantity}: {plot.Key.Measure}", Plot([.. plot]), halfWidth: true);
            }
        }

        if (leftOut > 0)
        {
            page.Aside($"{Figures.Count(leftOut, "plot")} left out for length. Choose what to plot with \"show\" in the campaign's file.");
        }

        foreach ((string title, Table table) in CampaignTables.Background(result).Where(entry => entry.Table.Rows.Count > 0))
        {
            page.Heading(title);
            page.Table(table);
        }

        if (request is not null)
        {
            page.Heading("The campaign's file");
            IEnumerable<string> members = JsonSerializer.SerializeToElement(request, AsWritten).EnumerateObject().Select(member => $"  \"{member.Name}\": " + (member.Name is "models" or "analyses"
                ? $"[\n    {string.Join(",\n    ", member.Value.EnumerateArray())}\n  ]"
                : member.Value.GetRawText()));
            page.Code($"{{\n{string.Join(",\n", members)}\n}}");
        }

        return page;
    }

    /// <summary>A row for each model and size with a colour for each analysis; where analyses outnumber the colours, the other way round or a row each.</summary>
    private static Chart Plot((CampaignCell Cell, CampaignMeasure Measure)[] entries)
    {
        static string Data(CampaignCell cell) => $"{cell.N} · {cell.Model}";
        static string Analysis(CampaignCell cell) => cell.Analysis;
        string[] Labels(Func<CampaignCell, string> label) => [.. entries.Select(entry => label(entry.Cell)).Distinct()];
        (Func<CampaignCell, string> Row, Func<CampaignCell, string> Colour) by =
            Labels(Analysis).Length <= Inks.Length && Labels(Data).Length > 1 ? (Data, Analysis)
            : Labels(Data).Length <= Inks.Length && Labels(Analysis).All(name => name.Length <= 24) ? (Analysis, Data)
            : Labels(Analysis).Length <= Inks.Length ? (Data, Analysis)
            : (cell => $"cell {cell.Cell}", _ => "");
        (string[] rows, string[] colours) = (Labels(by.Row), Labels(by.Colour));
        var chart = new Chart(new ChartAxis(), new ChartAxis { Categories = rows }, 44 + (rows.Length * (14 + (9 * colours.Length))));
        foreach (double nominal in entries.Select(entry => entry.Measure.Nominal).OfType<double>().Distinct())
        {
            chart.VerticalRule(nominal, Ink.Grey);
        }

        foreach ((CampaignCell cell, CampaignMeasure measure) in entries)
        {
            int colour = Array.IndexOf(colours, by.Colour(cell));
            double row = Array.IndexOf(rows, by.Row(cell)) + ((colour - ((colours.Length - 1) / 2.0)) * 0.7 / colours.Length);
            (double value, double reach) = (measure.Value!.Value, 2 * (measure.MonteCarloError ?? 0));
            chart.Range(row, value, value - reach, value + reach, Inks[colour], colours[colour].Length > 0 ? colours[colour] : null);
        }

        return chart;
    }
}
