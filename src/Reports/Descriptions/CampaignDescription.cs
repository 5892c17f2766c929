using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>A campaign: each table of measures with its plots, and then what they rest on.</summary>
internal static class CampaignDescription
{
    private const string PlotLegend =
        "In the plots a bar spans ±2 Monte Carlo errors, and a dashed line marks what a perfect method would give.";

    // The page encodes the text, so the JSON need not.
    private static readonly JsonSerializerOptions AsWritten = new(JabJson.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static ResultDescription Of(CampaignResult result, ResultSetting setting)
    {
        var plots = new CampaignPlots(result);
        var summary = new CampaignSummary(result);
        List<Part> parts = [new Part.Plots(summary.Draw), new Part.Plots(page => page.Aside(PlotLegend))];
        foreach ((string title, Table table) in CampaignTables.Measures(result))
        {
            parts.Add(new Part.Tabular(table, title));
            parts.Add(new Part.Plots(page => plots.Draw(page, title)));
        }

        parts.Add(new Part.Plots(plots.NoteOmissions));
        parts.AddRange(CampaignTables.Background(result).Select(entry => new Part.Tabular(entry.Table, entry.Title)));
        parts.AddRange(WarningsInWords(result));
        if (setting.Request is JobRequest request)
        {
            parts.Add(new Part.Plots(page => WriteFile(page, request)));
        }

        return new("simulation campaign", result.Name ?? setting.Source ?? "Simulation campaign")
        {
            Context = [$"{(result.Name is null ? "" : result.Name + ": ")}{CampaignTables.Outline(result)}"],
            Headline = summary.Headline(),
            LeadsWithHeadline = true,
            Parts = parts,
            Notices = result.Warnings,
        };
    }

    /// <summary>What each code in the table of single runs' warnings means, in the words of its first run.</summary>
    private static IEnumerable<Part> WarningsInWords(CampaignResult result) =>
        result
            .Cells.SelectMany(cell => cell.RunWarnings)
            .DistinctBy(notice => notice.Code)
            .Select(notice => new Part.Prose($"{notice.Code}, in its example: {notice.Message}", IsSmallPrint: true));

    private static void WriteFile(HtmlPage page, JobRequest request)
    {
        static string Spelt(JsonProperty member) =>
            member.Name is "models" or "analyses"
                ? $"[\n    {string.Join(",\n    ", member.Value.EnumerateArray())}\n  ]"
                : member.Value.GetRawText();

        IEnumerable<string> members = JsonSerializer
            .SerializeToElement(request, AsWritten)
            .EnumerateObject()
            .Select(member => $"  \"{member.Name}\": {Spelt(member)}");
        page.Heading("The campaign's file");
        page.Code($"{{\n{string.Join(",\n", members)}\n}}");
    }
}
