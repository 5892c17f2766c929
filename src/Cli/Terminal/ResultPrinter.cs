using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>Prints a result of any kind as sentences and tables.</summary>
internal static class ResultPrinter
{
    public static void Print(JobResult result, string? source)
    {
        if (result is AnalysisResult analysis)
        {
            Output.Paragraph(AnalysisSummary.Input(analysis, source));
        }

        switch (result)
        {
            case RunResult run:
                PrintRun(run);
                break;
            case VarianceResult variance:
                Output.Paragraph(AnalysisSummary.Design(variance, variance.Replicates));
                PrintTable(AnalysisSummary.StandardErrors(variance));
                PrintTable(AnalysisSummary.Covariance(variance));
                break;
            case BlockLengthResult length:
                Output.BlankLine();
                Output.Paragraph(AnalysisSummary.Choice(length));
                break;
            case CampaignResult campaign:
                CampaignPrinter.Print(campaign);
                break;
            default:
                throw new NotSupportedException($"A {result.GetType().Name} can only be printed with --json.");
        }

        IReadOnlyList<Warning> notices = Notices.Of(result);
        if (notices.Count > 0)
        {
            Output.BlankLine();
        }

        foreach (Warning warning in notices)
        {
            Output.Paragraph($"{Notices.Label(warning)}: {warning.Message}", hang: 2);
        }
    }

    private static void PrintRun(RunResult run)
    {
        Output.Paragraph(AnalysisSummary.Design(run, run.Replicates));
        PrintTable(RunSummary.Estimates(run));
        PrintTable(AnalysisSummary.Covariance(run));
        PrintTable(RunSummary.Answers(run));
        foreach (string sentence in RunSummary.JabVerdict(run).Prepend(RunSummary.Glossary(run)))
        {
            Output.BlankLine();
            Output.Paragraph(sentence);
        }

        foreach (Estimate estimate in run.Estimates)
        {
            foreach (TargetResult target in estimate.Targets)
            {
                PrintTable(RunSummary.PseudoValues(estimate, target));
            }
        }
    }

    private static void PrintTable(Table? table)
    {
        if (table is { Rows.Count: > 0 })
        {
            Output.BlankLine();
            Output.Table(table);
        }
    }
}
