using System.CommandLine;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>The forms that only a campaign's result has, for every command that can show one.</summary>
internal sealed class CampaignFileOptions(Command command)
{
    private readonly Option<string> _markdown = command.AddValue(
        "--markdown",
        "FILE.md",
        "Also write a campaign's tables as Markdown."
    );
    private readonly Option<string> _latex = command.AddValue("--latex", "FILE.tex", "Also write a campaign's tables as LaTeX.");

    public bool AreAskedFor(ParseResult parsed) => (parsed.GetValue(_markdown) ?? parsed.GetValue(_latex)) is not null;

    public void Check(ParseResult parsed, string? inputPath)
    {
        OutputFile.Check(_markdown.Name, parsed.GetValue(_markdown), inputPath, ".md");
        OutputFile.Check(_latex.Name, parsed.GetValue(_latex), inputPath, ".tex");
    }

    public void Write(ParseResult parsed, JobResult result)
    {
        CampaignResult Campaign() =>
            result as CampaignResult
            ?? throw new JabInputException(
                "--markdown and --latex are for campaigns, which this job is not. Use --csv or --report."
            );
        if (parsed.GetValue(_markdown) is string markdown)
        {
            OutputFile.Write(markdown, CampaignText.Markdown(Campaign()));
        }

        if (parsed.GetValue(_latex) is string latex)
        {
            OutputFile.Write(latex, CampaignText.Latex(Campaign()));
        }
    }
}
