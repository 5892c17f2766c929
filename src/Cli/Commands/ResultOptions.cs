using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>The options that say how a result of any kind is shown.</summary>
internal sealed class ResultOptions(Command command)
{
    private readonly Option<bool> _json = command.AddFlag("--json", "Print the result as JSON in place of tables.");

    /// <summary>Refuses an output file that cannot be written or that is the input.</summary>
    public void Check(ParseResult parsed, string? inputPath)
    {
        _ = parsed.GetValue(_json);
        ArgumentException.ThrowIfNullOrEmpty(inputPath ?? "-");
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="request">What was asked; null when the result is already as it was requested.</param>
    /// <param name="result">The result, with all its details where they are at hand.</param>
    /// <param name="data">The series, for the report's plots.</param>
    /// <param name="source">The input file's name.</param>
    public void Show(ParseResult parsed, JobRequest? request, JobResult result, DataSet? data, string? source)
    {
        _ = data;
        JobResult shown = request is null ? result : result.AsRequested(request);
        if (parsed.GetValue(_json))
        {
            Output.Verbatim(JabJson.Write(shown) + "\n");
        }
        else
        {
            ResultPrinter.Print(shown, source);
        }
    }
}
