using System.Net;
using System.Security.Cryptography;
using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>
/// Builds one self-contained HTML file. Every method takes plain text and encodes it, so users' names stay text.
/// </summary>
public sealed class HtmlPage
{
    private const int FullWidth = 860,
        HalfWidth = 416,
        PhoneWidth = 350;

    private static readonly string StyleSheet = ReadStyleSheet();

    private readonly string _title;
    private readonly StringBuilder _body = new();
    private int _figures;

    /// <param name="kind">A few words above the title.</param>
    /// <param name="title">The title.</param>
    public HtmlPage(string kind, string title)
    {
        _title = title;
        Append($"<p class=\"kind\">JabCluster · {Encode(kind)}</p><h1>{Encode(title)}</h1>");
    }

    /// <summary>The source expression that admits the report's style sheet under a content security policy.</summary>
    public static string StyleSource { get; } =
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(StyleSheet)))}'";

    /// <summary>A report runs no script and loads nothing.</summary>
    public static string ContentSecurityPolicy { get; } =
        $"default-src 'none'; style-src {StyleSource}; img-src data:; base-uri 'none'; form-action 'none'";

    public void Heading(string text) => Append($"<h2>{Encode(text)}</h2>");

    public void Paragraph(string text) => Append($"<p>{Encode(text)}</p>");

    /// <summary>Small print.</summary>
    public void Aside(string text) => Append($"<p class=\"aside\">{Encode(text)}</p>");

    /// <summary>The answer, set apart: a few figures in large type over some sentences.</summary>
    public void Answer(IEnumerable<(string Label, string Value)> figures, IEnumerable<string> sentences)
    {
        string tiles = string.Concat(
            figures.Select(figure => $"<div><dt>{Encode(figure.Label)}</dt><dd>{Encode(figure.Value)}</dd></div>")
        );
        string list = tiles.Length > 0 ? $"<dl>{tiles}</dl>" : "";
        string paragraphs = string.Concat(sentences.Select(sentence => $"<p>{Encode(sentence)}</p>"));
        Append($"<section class=\"answer\">{list}{paragraphs}</section>");
    }

    public void Warnings(IReadOnlyList<Warning> warnings)
    {
        if (warnings.Count > 0)
        {
            IEnumerable<string> items = warnings.Select(warning =>
            {
                string kind = warning.Severity == WarningSeverity.Note ? "note" : "warning";
                return $"<li class=\"{kind}\"><b>{Notices.Label(warning)}.</b> {Encode(warning.Message)}</li>";
            });
            Append($"<ul class=\"notices\">{string.Concat(items)}</ul>");
        }
    }

    /// <summary>A table; nothing when it is null or has no rows.</summary>
    public void Table(Table? table)
    {
        if (table is not { Rows.Count: > 0 })
        {
            return;
        }

        string ClassOf(int column) => table.Columns[column].IsNumeric ? " class=\"number\"" : "";
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{ClassOf(column)}>{Encode(cell)}</{tag}>"))}</tr>";

        string head = Row("th", table.Columns.Select(column => column.Heading));
        string body = string.Join('\n', table.Rows.Select(row => Row("td", row)));
        Append($"<div class=\"table\" tabindex=\"0\"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>");
    }

    /// <summary>A chart with its title, legend and caption. Two half-width figures in a row stand side by side.</summary>
    public void Figure(string title, Chart chart, string? caption = null, bool halfWidth = false)
    {
        string id = $"figure{++_figures}";
        string legend = string.Concat(
            chart.Legend.Select(entry =>
                $"<span><i class=\"{entry.Shape} {SvgCanvas.ClassOf(entry.Ink)}\"></i>{Encode(entry.Label)}</span>"
            )
        );

        // Scaling a wide drawing down to a phone would leave its text unreadable.
        Append(
            $"<figure{(halfWidth ? " class=\"half\"" : "")}><h4>{Encode(title)}</h4>"
                + chart.ToSvg(id, "wide", halfWidth ? HalfWidth : FullWidth, title)
                + chart.ToSvg(id + "n", "narrow", PhoneWidth, title)
                + (legend.Length > 0 ? $"<div class=\"legend\">{legend}</div>" : "")
                + (caption is null ? "" : $"<figcaption>{Encode(caption)}</figcaption>")
                + "</figure>"
        );
    }

    /// <summary>A command or a specification, to be copied.</summary>
    public void Code(string text) => Append($"<pre><code>{Encode(text)}</code></pre>");

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{ContentSecurityPolicy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(_title)} · JabCluster</title>
            <link rel="icon" href="data:,">
            <style>{StyleSheet}</style>
            </head>
            <body><main>
            {_body}</main></body>
            </html>

            """;

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private void Append(string html) => _body.Append(html).Append('\n');
}
