using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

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
        HtmlPage page = result switch
        {
            AnalysisResult analysis => Analysis(analysis, (request as RunRequest)?.Side ?? Side.TwoSided, data, source),
            CampaignResult campaign => CampaignPage.Of(campaign, request, source),
            _ => throw new NotSupportedException($"A {result.GetType().Name} has no report."),
        };
        if (command is not null)
        {
            page.Heading("To reproduce it");
            page.Code(command);
        }

        page.Aside(
            $"JabCluster {typeof(HtmlReport).Assembly.GetName().Version!.ToString(3)}, seed {result.Seed}. The same request gives the same numbers on any number of threads or silos."
        );
        return page.ToString();
    }

    private static HtmlPage Analysis(AnalysisResult result, Side side, DataSet? data, string? source)
    {
        string kind = result switch
        {
            RunResult => "block bootstrap",
            VarianceResult => "standard errors",
            _ => "block length",
        };
        string subject = AnalysisSummary.Phrase(result.Statistic);
        var page = new HtmlPage(
            kind,
            $"{(subject == result.Statistic ? subject : "T" + subject[1..])} of {AnalysisSummary.List(result.Input.Select(column => column.Column))}"
        );
        string input = AnalysisSummary.Input(result, source);
        switch (result)
        {
            case RunResult run:
                page.Aside($"{input} {AnalysisSummary.Design(run, run.Replicates)}");
                AnswerSection.Write(page, run, side);
                break;
            case VarianceResult variance:
                page.Aside($"{input} {AnalysisSummary.Design(variance, variance.Replicates)}");
                AnswerSection.Write(page, variance);
                break;
            case BlockLengthResult length:
                page.Aside(input);
                page.Answer([("Block length", Figures.Count(length.BlockLength, "row"))], [AnalysisSummary.Choice(length)]);
                break;
        }

        page.Warnings(Notices.Of(result));
        var timeline = new Timeline(data, result.Input is [InputColumn first, ..] ? first.Rows : result.N);
        if (data is not null)
        {
            SeriesSection.Write(page, result, data, timeline);
        }

        if (result is RunResult bootstrap)
        {
            DistributionSection.Write(page, bootstrap, side);
            JabSection.Write(page, bootstrap, timeline);
        }
        else if (result is VarianceResult errors)
        {
            StandardErrorSection.Write(page, errors);
        }

        return page;
    }
}
