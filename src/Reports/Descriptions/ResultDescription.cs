using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>What is known about a result beside the result itself. Only plots and labels need it.</summary>
/// <param name="Request">What was asked.</param>
/// <param name="Data">The series.</param>
/// <param name="Source">The input file's name.</param>
internal sealed record ResultSetting(JobRequest? Request = null, DataSet? Data = null, string? Source = null);

/// <summary>
/// All that is said about a result. The terminal, the report and the page lay it out, and know no kind of result.
/// </summary>
/// <param name="Kind">What sort of job it was, in a few words.</param>
/// <param name="Title">What it was about.</param>
internal sealed record ResultDescription(string Kind, string Title)
{
    /// <summary>What was read, and how it was analysed.</summary>
    public IReadOnlyList<string> Context { get; init; } = [];

    public Headline? Headline { get; init; }

    /// <summary>Whether the headline says what no table does, so that every view needs it.</summary>
    public bool LeadsWithHeadline { get; init; }

    public IReadOnlyList<Part> Parts { get; init; } = [];

    public IReadOnlyList<Warning> Notices { get; init; } = [];

    /// <summary>
    /// The sentences and tables for a view with no plots. It needs the headline only where no table holds the answer.
    /// </summary>
    public IEnumerable<Part> PlainParts()
    {
        Part[] plain = [.. Parts.Where(part => part is Part.Prose or Part.Tabular { Table.Rows.Count: > 0 })];
        if (LeadsWithHeadline && Headline is not null)
        {
            return [new Part.Prose(string.Join(' ', Headline.Sentences)), .. plain];
        }

        bool hasTable = Array.Exists(plain, part => part is Part.Tabular);
        return hasTable || Headline is null
            ? plain
            : [.. Headline.Sentences.Select(sentence => new Part.Prose(sentence)), .. plain];
    }

    public static ResultDescription Of(JobResult result, ResultSetting setting) =>
        result switch
        {
            RunResult { Horizon: not null } paths => PathDescription.Of(paths, setting),
            RunResult run => AnalysisDescriptions.Of(run, setting),
            VarianceResult variance => AnalysisDescriptions.Of(variance, setting),
            BlockLengthResult length => AnalysisDescriptions.Of(length, setting),
            CompareResult comparison => CompareDescription.Of(comparison, setting),
            EachResult each => EachDescription.Of(each, setting),
            CampaignResult campaign => CampaignDescription.Of(campaign, setting),
            _ => throw new NotSupportedException($"A {result.GetType().Name} has no description."),
        };
}

/// <summary>The answer in brief: a few labelled figures, and the same in sentences.</summary>
internal sealed record Headline(IReadOnlyList<(string Label, string Value)> Figures, IReadOnlyList<string> Sentences);

internal abstract record Part
{
    internal sealed record Prose(Wording Text, bool IsSmallPrint = false) : Part
    {
        /// <summary>Whether it only says what the figures mean, so that a brief view leaves it out.</summary>
        public bool IsExplanation { get; private init; }

        public static Prose Explaining(Wording text) => new(text, IsSmallPrint: true) { IsExplanation = true };
    }

    /// <param name="Table">The table; one without rows is not shown.</param>
    /// <param name="Title">What stands above it.</param>
    /// <param name="IsPlottedInstead">Whether it is a long listing, which the report draws in place of printing it.</param>
    internal sealed record Tabular(Table Table, string? Title = null, bool IsPlottedInstead = false) : Part;

    /// <summary>A signpost in the report, which is long enough to need them.</summary>
    internal sealed record Heading(string Text) : Part;

    /// <summary>Plots and their captions, which only the report draws.</summary>
    internal sealed record Plots(Action<HtmlPage> Draw) : Part;
}
