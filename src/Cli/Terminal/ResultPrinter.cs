using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>Prints a result of any kind as sentences and tables.</summary>
internal static class ResultPrinter
{
    public static void Print(JobResult result, string? source)
    {
        var description = ResultDescription.Of(result, new ResultSetting(Source: source));
        foreach (string sentence in description.Context)
        {
            Output.Paragraph(sentence);
        }

        foreach (Part part in description.PlainParts())
        {
            Output.BlankLine();
            Print(part);
        }

        if (description.Notices.Count > 0)
        {
            Output.BlankLine();
        }

        foreach (Warning warning in description.Notices)
        {
            Output.Paragraph($"{Notices.Label(warning)}: {warning.Message}", hang: 2);
        }
    }

    private static void Print(Part part)
    {
        switch (part)
        {
            case Part.Prose prose:
                Output.Paragraph(prose.Text.In(Terms.Command));
                break;
            case Part.Tabular tabular:
                if (tabular.Title is not null)
                {
                    Output.Paragraph(tabular.Title);
                }

                Output.Table(tabular.Table);
                break;
            default:
                throw new NotSupportedException($"A terminal has no place for a {part.GetType().Name}.");
        }
    }
}
