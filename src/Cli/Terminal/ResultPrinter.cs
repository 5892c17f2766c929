using System.Text;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>Lays out a result of any kind as sentences and tables.</summary>
/// <param name="Terms">How options are named.</param>
/// <param name="Explains">Whether to add the paragraphs that say what the figures mean.</param>
/// <param name="IsForTerminal">Whether the text goes straight to this process's standard output.</param>
internal sealed record ResultPrinter(Terms Terms, bool Explains, bool IsForTerminal)
{
    private const int WidestLine = 100;

    public string TextOf(ResultDescription description)
    {
        int width = IsForTerminal ? Output.Width(WidestLine) : WidestLine;
        var text = new StringBuilder();
        foreach (string sentence in description.Context)
        {
            text.Append(Output.Wrapped(sentence, width));
        }

        foreach (Part part in description.PlainParts().Where(part => Explains || part is not Part.Prose { IsExplanation: true }))
        {
            text.Append('\n').Append(TextOf(part, width));
        }

        text.Append(description.Notices.Count > 0 ? "\n" : "");
        foreach (Warning warning in description.Notices)
        {
            text.Append(Output.Wrapped($"{Notices.Label(warning)}: {Notices.WordingOf(warning).In(Terms)}", width, hang: 2));
        }

        return text.ToString();
    }

    private string TextOf(Part part, int width) =>
        part switch
        {
            Part.Prose prose => Output.Wrapped(prose.Text.In(Terms), width),
            Part.Tabular tabular => (tabular.Title is null ? "" : Output.Wrapped(tabular.Title, width))
                + Output.Aligned(tabular.Table, mayBeStyled: IsForTerminal),
            _ => throw new NotSupportedException($"A terminal has no place for a {part.GetType().Name}."),
        };
}
