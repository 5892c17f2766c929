using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A result as one HTML file that works offline, prints, and follows the reader's light or dark theme.</summary>
public static class HtmlReport
{
    /// <param name="request">What was asked, if known.</param>
    /// <param name="result">The result with all its details, which the plots need.</param>
    /// <param name="data">The series, if at hand.</param>
    /// <param name="source">The input file's name, if known.</param>
    /// <param name="command">The command that gives this result again, if known.</param>
    public static string Render(JobRequest? request, JobResult result, DataSet? data, string? source, string? command)
    {
        var description = ResultDescription.Of(result, new ResultSetting(request, data, source));
        var page = new HtmlPage(description.Kind, description.Title);
        page.Aside(string.Join(' ', description.Context));
        if (description.Headline is Headline headline)
        {
            page.Answer(headline.Figures, headline.Sentences);
        }

        page.Warnings(description.Notices);
        foreach (Part part in description.Parts)
        {
            Write(page, part);
        }

        if (command is not null)
        {
            page.Heading("To reproduce it");
            page.Code(command);
        }

        page.Aside(
            $"JabCluster {typeof(HtmlReport).Assembly.GetName().Version!.ToString(3)}, seed {result.Seed}. "
                + $"The same request gives the same numbers on any number of threads or silos."
        );
        return page.ToString();
    }

    private static void Write(HtmlPage page, Part part)
    {
        switch (part)
        {
            case Part.Heading heading:
                page.Heading(heading.Text);
                break;
            case Part.Prose { IsSmallPrint: true } prose:
                page.Aside(prose.Text.In(Terms.Command));
                break;
            case Part.Prose prose:
                page.Paragraph(prose.Text.In(Terms.Command));
                break;
            case Part.Tabular { IsPlottedInstead: true } or Part.Tabular { Table.Rows.Count: 0 }:
                break;
            case Part.Tabular tabular:
                if (tabular.Title is not null)
                {
                    page.Heading(tabular.Title);
                }

                page.Table(tabular.Table);
                break;
            case Part.Plots plots:
                plots.Draw(page);
                break;
            default:
                throw new NotSupportedException($"A report has no place for a {part.GetType().Name}.");
        }
    }
}
