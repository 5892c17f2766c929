using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The description of each kind of analysis of one data set.</summary>
internal static class AnalysisDescriptions
{
    public static ResultDescription Of(RunResult run, ResultSetting setting)
    {
        Side side = (setting.Request as RunRequest)?.Side ?? Side.TwoSided;
        var data = new ShownData(run, setting);
        List<Part> parts =
        [
            SeriesPlots(data),
            new Part.Heading("The bootstrap distribution and the intervals"),
            new Part.Plots(page => DistributionSection.Write(page, run, side)),
            new Part.Tabular(RunSummary.Estimates(run)),
            new Part.Prose(RunSummary.Trust(run)),
            .. RunSummary.Reading(run).Select(sentence => Part.Prose.Explaining(sentence)),
            .. Agreement(run),
            .. Covariance(run),
            PlateauPlots(data),
            new Part.Heading("How firm the bootstrap's own answers are"),
            new Part.Tabular(RunSummary.Answers(run)),
            Part.Prose.Explaining(RunSummary.Glossary(run)),
            .. JabVerdict(run),
            new Part.Plots(page => JabSection.Write(page, run, data.Kept)),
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

    public static ResultDescription Of(VarianceResult variance, ResultSetting setting)
    {
        var data = new ShownData(variance, setting);
        return new("standard errors", Title(variance))
        {
            Context = [AnalysisSummary.Input(variance, setting.Source), AnalysisSummary.Design(variance, variance.Replicates)],
            Headline = Headlines.Of(variance),
            Parts =
            [
                SeriesPlots(data),
                new Part.Heading("Standard errors"),
                new Part.Tabular(AnalysisSummary.StandardErrors(variance)),
                .. Covariance(variance),
                new Part.Plots(page => StandardErrorSection.Write(page, variance)),
                PlateauPlots(data),
            ],
            Notices = variance.Warnings,
        };
    }

    public static ResultDescription Of(BlockLengthResult length, ResultSetting setting)
    {
        var data = new ShownData(length, setting);
        return new("block length", Title(length))
        {
            Context = [AnalysisSummary.Input(length, setting.Source)],
            Headline = new([("Block length", Figures.Count(length.BlockLength, "row"))], [AnalysisSummary.Choice(length)]),
            Parts = [SeriesPlots(data), PlateauPlots(data)],
            Notices = length.Warnings,
        };
    }

    private static string Title(AnalysisResult result)
    {
        string phrase = AnalysisSummary.Phrase(result.Statistic);
        string subject = phrase == result.Statistic ? phrase : "T" + phrase[1..];
        return $"{subject} of {AnalysisSummary.List(AnalysisSummary.Series(result).Select(column => column.Column))}";
    }

    /// <summary>The last sentence stands for a warning, where there is one.</summary>
    private static Part[] JabVerdict(RunResult run) =>
        RunSummary.JabVerdict(run) is [Wording meaning, Wording resolution]
            ?
            [
                Part.Prose.Explaining(meaning),
                run.Warnings.Any(IsInJabVerdict) ? new Part.Prose(resolution) : Part.Prose.Explaining(resolution),
            ]
            : [];

    private static bool IsInJabVerdict(Warning warning) =>
        warning.Code == WarningKind.JabUnresolved.Code || warning.Code == WarningKind.JabEdgeworth.Code;

    private static Part[] Covariance(AnalysisResult result) =>
        AnalysisSummary.Covariance(result) is Table matrix ? [new Part.Tabular(matrix)] : [];

    private static Part[] Agreement(RunResult run) =>
        ChainSummary.Agreement(run) is string sentence ? [new Part.Prose(sentence)] : [];

    private static Part.Plots SeriesPlots(ShownData data) => new(page => SeriesSection.Write(page, data));

    private static Part.Plots PlateauPlots(ShownData data) => new(page => PlateauSection.Write(page, data));
}
