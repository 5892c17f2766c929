using System.Net;
using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A result's sentences and tables as HTML with no style of its own, for a notebook to show.</summary>
internal static class HtmlFragment
{
    public static string Of(ResultDescription description, Terms terms)
    {
        var html = new StringBuilder($"<div><p><small>{Encode(string.Join(' ', description.Context))}</small></p>");
        foreach (Part part in description.PlainParts())
        {
            html.Append(
                part switch
                {
                    Part.Tabular tabular => TableOf(tabular),
                    Part.Prose { IsExplanation: false } prose => $"<p>{Encode(prose.Text.In(terms))}</p>",
                    Part.Prose => "",
                    _ => throw new NotSupportedException($"A notebook has no place for a {part.GetType().Name}."),
                }
            );
        }

        foreach (Warning warning in description.Notices)
        {
            html.Append("<p><b>").Append(Notices.Label(warning)).Append(":</b> ");
            html.Append(Encode(Notices.WordingOf(warning).In(terms))).Append("</p>");
        }

        return html.Append("</div>").ToString();
    }

    // A notebook takes the text between two dollar signs for mathematics, unless they are in elements of their own.
    private static string Encode(string text) =>
        WebUtility.HtmlEncode(text).Replace("$", "<span>$</span>", StringComparison.Ordinal);

    private static string TableOf(Part.Tabular tabular)
    {
        Table table = tabular.Table;
        string Cell(string tag, string text, int column) =>
            $"<{tag} style=\"text-align:{(table.Columns[column].IsNumeric ? "right" : "left")}\">{Encode(text)}</{tag}>";
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((text, column) => Cell(tag, text, column)))}</tr>";

        string caption = tabular.Title is null ? "" : $"<caption>{Encode(tabular.Title)}</caption>";
        string head = Row("th", table.Columns.Select(column => column.Heading));
        string body = string.Concat(table.Rows.Select(row => Row("td", row)));
        return $"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>";
    }
}
