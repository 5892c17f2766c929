using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>
/// A result's description as the page's script takes it. Texts are <see cref="Wording.Template"/>s, so that the page can name
/// options by its own labels. It changes with the page, and is no part of the API.
/// </summary>
internal sealed record PageAnswer(
    IReadOnlyList<string> Context,
    IReadOnlyList<PageFigure> Figures,
    IReadOnlyList<PagePart> Parts,
    IReadOnlyList<PageNotice> Notices
)
{
    public static PageAnswer Of(JobResult result)
    {
        var description = ResultDescription.Of(result, new ResultSetting());
        IEnumerable<Part> parts = description.PlainParts().Where(part => part is not Part.Tabular { IsPlottedInstead: true });
        return new(
            description.Context,
            [.. (description.Headline?.Figures ?? []).Select(figure => new PageFigure(figure.Label, figure.Value))],
            [.. parts.Select(PartOf)],
            [
                .. description.Notices.Select(warning => new PageNotice(
                    OptionNames.Of(warning.Severity),
                    Reports.Notices.WordingOf(warning).Template
                )),
            ]
        );
    }

    private static PagePart PartOf(Part part) =>
        part switch
        {
            Part.Prose prose => new(prose.Text.Template, null, prose.IsExplanation),
            Part.Tabular tabular => new(tabular.Title is null ? null : ((Wording)tabular.Title).Template, tabular.Table),
            _ => throw new NotSupportedException($"The page has no place for a {part.GetType().Name}."),
        };
}

/// <summary>A paragraph, or a table with its title.</summary>
internal sealed record PagePart(string? Text, Table? Table, bool IsExplanation = false);

internal sealed record PageFigure(string Label, string Value);

internal sealed record PageNotice(string Severity, string Text);
