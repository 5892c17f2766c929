using System.Text;
using System.Text.RegularExpressions;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>A campaign's result as CSV, Markdown or LaTeX. Users' names stay text in each.</summary>
public static partial class CampaignText
{
    /// <summary>The first line of the file of <see cref="CsvRow"/>s.</summary>
    public static string CsvHeading { get; } =
        CsvText.Row("cell", "model", "n", "analysis", "run", "quantity", "value", "failure");

    /// <summary>Every measure and true value, one to a row, with a column for each option that a grid varies.</summary>
    public static string Csv(CampaignResult result)
    {
        string[] options = [.. result.Cells.SelectMany(cell => cell.Grid.Keys).Distinct()];
        var csv = new StringBuilder(
            CsvText.Row([
                "cell",
                "model",
                "n",
                "analysis",
                .. options,
                "runs",
                "failed",
                "quantity",
                "measure",
                "value",
                "monte_carlo_error",
                "runs_used",
            ])
        );
        foreach (CampaignCell cell in result.Cells)
        {
            object?[] place =
            [
                cell.Cell,
                cell.Model,
                cell.N,
                cell.Analysis,
                .. options.Select(cell.Grid.GetValueOrDefault),
                cell.Runs,
                cell.Failed,
            ];
            IEnumerable<object?[]> rows =
            [
                .. cell.Measures.Select(measure =>
                    new object?[] { measure.Quantity, measure.Measure, measure.Value, measure.MonteCarloError, measure.Runs }
                ),
                .. cell.Truths.Select(truth =>
                    new object?[] { truth.Quantity, "truth", truth.Value, truth.MonteCarloError, null }
                ),
            ];

            // A cell whose runs all failed still gets a row.
            csv.AppendJoin("", rows.DefaultIfEmpty(new object?[5]).Select(row => CsvText.Row([.. place, .. row])));
        }

        return csv.ToString();
    }

    /// <summary>One number of one run.</summary>
    public static string CsvRow(PlannedCell cell, RunValue value) =>
        CsvText.Row(cell.Cell, cell.Model, cell.N, cell.Analysis, value.Run, value.Quantity, value.Value, value.Failure);

    public static string Markdown(CampaignResult result)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        var text = new StringBuilder(
            $"# {MarkdownText(result.Name ?? "Simulation campaign")}\n\n{CampaignTables.Outline(result)}\n"
        );
        foreach ((string title, Table table) in CampaignTables.All(result))
        {
            text.Append("\n## ")
                .Append(MarkdownText(title))
                .Append("\n\n")
                .Append(Row(table.Columns.Select(column => MarkdownText(column.Heading))))
                .Append(Row(table.Columns.Select(column => column.IsNumeric ? "--:" : "---")))
                .AppendJoin("", table.Rows.Select(row => Row(row.Select(MarkdownText))));
        }

        return text.AppendJoin("", result.Warnings.Select(warning => $"\n**Warning.** {MarkdownText(warning.Message)}\n"))
            .ToString();
    }

    /// <summary>Tables to be read into a document with <c>\input</c>; they need the booktabs package.</summary>
    public static string Latex(CampaignResult result)
    {
        var text = new StringBuilder($"% Needs \\usepackage{{booktabs}}. {CampaignTables.Outline(result)}\n");
        foreach (Warning warning in result.Warnings)
        {
            text.Append("% Warning: ").Append(OneLine(warning.Message)).Append('\n');
        }

        foreach ((string title, Table table) in CampaignTables.Measures(result).Where(entry => entry.Table.Rows.Count > 0))
        {
            // The braces keep a first cell that starts with [ or * from being read as an argument of the line break before it.
            string Row(IReadOnlyList<string> cells, bool isHeading = false)
            {
                IEnumerable<string> typeset = cells.Select(
                    (cell, column) => table.Columns[column].IsNumeric && !isHeading ? LatexNumber(cell) : LatexText(cell)
                );
                return $"    {{}}{string.Join(" & ", typeset)} \\\\\n";
            }

            text.Append("\n\\begin{table}\n  \\centering\\small\n  \\caption{")
                .Append(LatexText($"{(result.Name is null ? "" : result.Name + ": ")}{title}. {CampaignTables.Legend}"))
                .Append("}\n  \\begin{tabular}{")
                .AppendJoin("", table.Columns.Select(column => column.IsNumeric ? 'r' : 'l'))
                .Append("}\n    \\toprule\n")
                .Append(Row([.. table.Columns.Select(column => column.Heading)], isHeading: true))
                .Append("    \\midrule\n")
                .AppendJoin("", table.Rows.Select(row => Row(row)))
                .Append("    \\bottomrule\n  \\end{tabular}\n\\end{table}\n");
        }

        return text.ToString();
    }

    private static string OneLine(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    private static string MarkdownText(string text) =>
        string.Concat(
            OneLine(text)
                .Select(character =>
                    character switch
                    {
                        '<' => "&lt;",
                        '&' => "&amp;",
                        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' => $"\\{character}",
                        _ => $"{character}",
                    }
                )
        );

    private static string LatexText(string text) =>
        string.Concat(
            OneLine(text)
                .Select(character =>
                    character switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{character}",
                        '\\' => "\\textbackslash{}",
                        '~' => "\\textasciitilde{}",
                        '^' => "\\textasciicircum{}",
                        '<' => "\\textless{}",
                        '>' => "\\textgreater{}",
                        '|' => "\\textbar{}",
                        '–' => "--",
                        _ => $"{character}",
                    }
                )
        );

    private static string LatexNumber(string cell) =>
        LatexText(PowerOfTen().Replace(cell, ""))
            .Replace("--", "\\textendash{}", StringComparison.Ordinal)
            .Replace("-", "$-$", StringComparison.Ordinal)
        + (PowerOfTen().Match(cell) is { Success: true } power ? $"$\\times10^{{{power.Value[1..]}}}$" : "");

    [GeneratedRegex("e-?[0-9]+$")]
    private static partial Regex PowerOfTen();
}
