using JabCluster.Reports;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>Prints a campaign's plan.</summary>
internal static class CampaignPrinter
{
    public static void PrintPlan(Campaign campaign, int threads)
    {
        var table = new Table(
            TableColumn.Number("cell"),
            TableColumn.Text("model"),
            TableColumn.Number("n"),
            TableColumn.Text("analysis"),
            TableColumn.Number("runs"),
            TableColumn.Number("one core")
        );
        foreach (PlannedCell cell in campaign.Cells)
        {
            table.Add(
                $"{cell.Cell}",
                cell.Model,
                $"{cell.N}",
                cell.Analysis,
                Figures.Count(cell.Runs),
                Duration(cell.EstimatedSeconds)
            );
        }

        Output.Table(table);
        Output.BlankLine();
        Output.Paragraph(
            $"The campaign is valid: {Figures.Count(campaign.Cells.Count, "cell")}, "
                + $"{Figures.Count(campaign.Cells.Sum(cell => cell.Runs), "run")}. "
                + $"It should take about "
                + $"{Duration(campaign.EstimatedSeconds / Math.Min(threads, Environment.ProcessorCount))} here "
                + $"({Duration(campaign.EstimatedSeconds)} of one core). That is a rough model; "
                + $"a run shows the time left as it goes."
        );
        if (campaign.CallsOwnCode)
        {
            Output.Paragraph("A call of your own code is counted as a millisecond unless it declares its cost.");
        }
    }

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 90 => $"{Figures.Plain(Math.Max(0.01, seconds), 2)} s",
            < 90 * 60 => $"{Figures.Plain(seconds / 60, 2)} min",
            < 48 * 3600 => $"{Figures.Plain(seconds / 3600, 2)} h",
            _ => $"{Figures.Count((long)(seconds / 86_400))} days",
        };
}
