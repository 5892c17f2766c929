using JabCluster.Reports;

namespace JabCluster.Campaigns.Tests;

public class OutputTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly CampaignResult Result = new()
    {
        Name = Markup,
        Seed = 3,
        Cells =
        [
            new(1, "=1+1", 125, "a|b_c & 5% \\input{x}\n", 100, 0)
            {
                Grid = new Dictionary<string, string> { ["blockLength"] = "4" },
                Measures =
                [
                    new("estimate", "bias", -0.123456, 0.00352, 100) { Nominal = 0 },
                    new("estimate", "variance", 2.7012e-4, 2.68e-6, 100),
                    new("estimate", "mse", null, null, 0),
                ],
                Truths = [new("estimate", 1.5, 0, "file")],
            },
            new(2, Markup, 800, "b", 100, 100) { Failures = [new("failed", "No value.", 100, 1)] },
        ],
    };

    [Fact]
    public void Csv_is_tidy_and_no_name_becomes_a_formula() =>
        Assert.Equal(
            $$"""
            cell,model,n,analysis,blockLength,runs,failed,quantity,measure,value,monte_carlo_error,runs_used
            1,'=1+1,125,"a|b_c & 5% \input{x}
            ",4,100,0,estimate,bias,-0.123456,0.00352,100
            1,'=1+1,125,"a|b_c & 5% \input{x}
            ",4,100,0,estimate,variance,0.00027012,2.68E-06,100
            1,'=1+1,125,"a|b_c & 5% \input{x}
            ",4,100,0,estimate,mse,,,0
            1,'=1+1,125,"a|b_c & 5% \input{x}
            ",4,100,0,estimate,truth,1.5,0,
            2,{{Markup}},800,b,,100,100,,,,,

            """,
            CsvReport.Render(Result)
        );

    [Fact]
    public void Markdown_rounds_to_the_error_and_keeps_names_as_text()
    {
        string text = CampaignText.Markdown(Result);
        Assert.Contains(
            @"| =1+1 | 125 | a\|b\_c &amp; 5% \\input{x}  | 100 | -0.1235 (0.0035) | 2.701 (0.027)e-4 | n/a |",
            text,
            StringComparison.Ordinal
        );
        Assert.Contains("| 800 | b | 100 | 1 | No value. |", text, StringComparison.Ordinal);
        Assert.DoesNotContain("<", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Latex_escapes_names_and_sets_powers_of_ten()
    {
        string text = CampaignText.Latex(Result);
        Assert.Contains(
            @"{}=1+1 & 125 & a\textbar{}b\_c \& 5\% \textbackslash{}input\{x\}  & 100 & $-$0.1235 (",
            text,
            StringComparison.Ordinal
        );
        Assert.Contains(@"2.701 (0.027)$\times10^{-4}$ & n/a \\", text, StringComparison.Ordinal);
        Assert.Contains(@"\begin{tabular}{lrlrrrr}", text, StringComparison.Ordinal);
    }

    [Fact]
    public void One_measure_sets_the_quantities_side_by_side()
    {
        CampaignResult result = Study
            .Of(
                "{ }",
                "{ 'interval': ['normal', 'basic'], 'replicates': 100 }",
                more: "'show': { 'measures': 'coverage', 'quantities': ['basic interval', 'normal interval'] }"
            )
            .Run();
        TitledTable table = Assert.Single(CampaignTables.Measures(result));
        Assert.Equal(
            ["model", "n", "runs", "basic interval", "normal interval"],
            table.Table.Columns.Select(column => column.Heading)
        );
        Assert.Contains(result.Cells[0].Measures, measure => measure.Measure == "mse");
    }

    [Fact]
    public void The_report_plots_each_measure_and_keeps_names_as_text()
    {
        string page = HtmlReport.Render(Study.Of($"{{ 'name': '{Markup}' }}", "{ }"), Result, null, null, null);
        Assert.Equal(
            ["estimate: bias", "estimate: variance"],
            page.Split("<h4>").Skip(1).Select(figure => figure.Split("</h4>")[0])
        );
        Assert.Equal(4, page.AsSpan().Count("<svg "));
        Assert.Contains("&lt;img src=x", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<img", page, StringComparison.Ordinal);
    }
}
