using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The description of each kind of analysis of one data set.</summary>
internal static class AnalysisDescriptions
{
    public static ResultDescription Of(RunResult run, ResultSetting setting)
    {
        Side side = (setting.Request as RunRequest)?.Side ?? Side.TwoSided;
        List<Part> parts =
        [
            SeriesPlots(run, setting),
            new Part.Heading("The bootstrap distribution and the intervals"),
            new Part.Plots(page => DistributionSection.Write(page, run, side)),
            new Part.Tabular(RunSummary.Estimates(run)),
            .. RunSummary.Reading(run).Select(sentence => new Part.Prose(sentence, IsSmallPrint: true)),
            .. Covariance(run),
            new Part.Heading("How firm the bootstrap's own answers are"),
            new Part.Tabular(RunSummary.Answers(run)),
            new Part.Prose(RunSummary.Glossary(run), IsSmallPrint: true),
            .. RunSummary.JabVerdict(run).Select(sentence => new Part.Prose(sentence)),
            new Part.Plots(page => JabSection.Write(page, run, TimelineOf(run, setting))),
        ];
        foreach (Estimate estimate in run.Estimates)
        {
            IEnumerable<Table> listings = estimate
                .Targets.Select(target => RunSummary.PseudoValues(estimate, target))
                .OfType<Table>();
            parts.AddRange(listings.Select(listing => new Part.Tabular(listing, IsPlottedInstead: true)));
        }

        return new("block bootstrap", Title(run))
        {
            Context = [AnalysisSummary.Input(run, setting.Source), AnalysisSummary.Design(run, run.Replicates)],
            Headline = Headlines.Of(run),
            Parts = parts,
            Notices = [.. run.Warnings.Where(warning => !IsInJabVerdict(warning))],
        };
    }

    public static ResultDescription Of(VarianceResult variance, ResultSetting setting) =>
        new("standard errors", Title(variance))
        {
            Context = [AnalysisSummary.Input(variance, setting.Source), AnalysisSummary.Design(variance, variance.Replicates)],
            Headline = Headlines.Of(variance),
            Parts =
            [
                SeriesPlots(variance, setting),
                new Part.Heading("Standard errors"),
                new Part.Tabular(AnalysisSummary.StandardErrors(variance)),
                .. Covariance(variance),
                new Part.Plots(page => StandardErrorSection.Write(page, variance)),
            ],
            Notices = variance.Warnings,
        };

    public static ResultDescription Of(BlockLengthResult length, ResultSetting setting) =>
        new("block length", Title(length))
        {
            Context = [AnalysisSummary.Input(length, setting.Source)],
            Headline = new([("Block length", Figures.Count(length.BlockLength, "row"))], [AnalysisSummary.Choice(length)]),
            Parts = [SeriesPlots(length, setting)],
            Notices = length.Warnings,
        };

    private static string Title(AnalysisResult result)
    {
        string phrase = AnalysisSummary.Phrase(result.Statistic);
        string subject = phrase == result.Statistic ? phrase : "T" + phrase[1..];
        return $"{subject} of {AnalysisSummary.List(result.Input.Select(column => column.Column))}";
    }

    private static bool IsInJabVerdict(Warning warning) =>
        warning.Code == WarningKind.JabUnresolved.Code || warning.Code == WarningKind.JabEdgeworth.Code;

    private static Part[] Covariance(AnalysisResult result) =>
        AnalysisSummary.Covariance(result) is Table matrix ? [new Part.Tabular(matrix)] : [];

    private static Timeline TimelineOf(AnalysisResult result, ResultSetting setting) =>
        new(setting.Data, result.Input is [InputColumn first, ..] ? first.Rows : result.N);

    private static Part.Plots SeriesPlots(AnalysisResult result, ResultSetting setting) =>
        new(page =>
        {
            if (setting.Data is not null)
            {
                SeriesSection.Write(page, result, setting.Data, TimelineOf(result, setting));
            }
        });
}
