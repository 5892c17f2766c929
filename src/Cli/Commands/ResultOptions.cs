using System.CommandLine;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>The options that say how a result of any kind is shown.</summary>
internal sealed class ResultOptions(Command command)
{
    private readonly Option<bool> _json = command.AddFlag("--json", "Print the result as JSON in place of tables.");
    private readonly Option<bool> _explain = command.AddFlag("--explain", "Also say what each figure means.");

    private readonly Option<string> _report = command.AddValue(
        "--report",
        "FILE.html",
        "Also write a self-contained report with plots."
    );
    private readonly Option<string> _csv = command.AddValue(
        "--csv",
        "FILE.csv",
        "Also write the result's numbers as a long table."
    );
    private readonly CampaignFileOptions? _tables = command is AnalysisCommand ? null : new(command);

    /// <summary>Whether <see cref="Show"/> needs the result with all its details, not only as requested.</summary>
    public bool NeedsDetails(ParseResult parsed) => parsed.GetValue(_report) is not null;

    public bool IsJson(ParseResult parsed) => parsed.GetValue(_json);

    public string? CsvPath(ParseResult parsed) => parsed.GetValue(_csv);

    public bool WritesFiles(ParseResult parsed) =>
        (parsed.GetValue(_report) ?? parsed.GetValue(_csv)) is not null || WritesTables(parsed);

    public bool WritesTables(ParseResult parsed) => _tables?.AreAskedFor(parsed) == true;

    /// <summary>Refuses an output file that cannot be written or that is the input.</summary>
    public void Check(ParseResult parsed, string? inputPath)
    {
        OutputFile.Check(_report.Name, parsed.GetValue(_report), inputPath, ".html", ".htm");
        OutputFile.Check(_csv.Name, parsed.GetValue(_csv), inputPath, ".csv");
        _tables?.Check(parsed, inputPath);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="request">What was asked; null when the result is already as it was requested.</param>
    /// <param name="result">The result, with all its details where they are at hand.</param>
    /// <param name="data">The series, for the report's plots.</param>
    /// <param name="source">The name of the file that this command line read, if it read one.</param>
    /// <param name="recordedFile">The name that a server has for the file of an earlier command line.</param>
    public void Show(
        ParseResult parsed,
        JobRequest? request,
        JobResult result,
        DataSet? data,
        string? source,
        string? recordedFile = null
    )
    {
        // Printed first, so that a full disk does not cost the result.
        JobResult shown = request is null ? result : result.AsRequested(request);
        if (parsed.GetValue(_json))
        {
            Output.Verbatim(JabJson.Write(shown) + "\n");
        }
        else
        {
            var description = ResultDescription.Of(shown, new ResultSetting(Source: source ?? recordedFile));
            Output.Verbatim(new ResultPrinter(Terms.Command, parsed.GetValue(_explain), IsForTerminal: true).TextOf(description));
        }

        if (parsed.GetValue(_csv) is string table)
        {
            OutputFile.Write(table, CsvReport.Render(shown));
        }

        if (parsed.GetValue(_report) is string report)
        {
            string? again =
                source is not null ? CommandText.Of(parsed.Tokens.Select(token => token.Value))
                : request is AnalysisRequest analysis ? CommandText.Of(analysis, recordedFile ?? "FILE", result.Warnings, data)
                : null;
            OutputFile.Write(report, HtmlReport.Render(request, result, data, source ?? recordedFile, again));
        }

        _tables?.Write(parsed, result);
    }
}
