using System.CommandLine;
using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>
/// The process behind the Python and R packages. It stays, so that only a session's first call waits for a start.
/// </summary>
internal sealed class BridgeCommand : JabCommand
{
    public BridgeCommand()
        : base("bridge", "Serves the Python and R packages over standard input and output.") => Hidden = true;

    public override IReadOnlyList<string> Examples => [];

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        using var lines = new BridgeLines();
        try
        {
            while (true)
            {
                Answer(lines.Read(), lines);
            }
        }
        catch (OperationCanceledException) when (lines.Ended.IsCancellationRequested)
        {
            return ExitStatus.Done;
        }
    }

    private static void Answer(string line, BridgeLines lines)
    {
        Terms terms = Terms.Python;
        try
        {
            BridgeCall call = Read(line);
            terms = call.Terms;
            lines.Send("answer", new BridgeJob(call, lines).Run());
        }
        catch (JabInputException problem)
        {
            string? option = problem.Option is null ? null : JsonNamingPolicy.SnakeCaseLower.ConvertName(problem.Option);

            // The helpers that the command shares name a few options in its own way.
            string message = problem.Wording.In(terms).Replace("--cluster ", "cluster ", StringComparison.Ordinal);
            lines.Send(
                "error",
                new
                {
                    IsInput = true,
                    problem.Code,
                    Option = option,
                    Message = message,
                }
            );
        }
        catch (Exception problem) when (!lines.Ended.IsCancellationRequested)
        {
            string code = problem is JabClusterException refusal ? OptionNames.Of(refusal.Problem) : "failed";
            lines.Send(
                "error",
                new
                {
                    IsInput = false,
                    Code = code,
                    Option = (string?)null,
                    problem.Message,
                }
            );
        }
    }

    private static BridgeCall Read(string line)
    {
        if (
            !JsonElement.Parse(line).TryGetProperty("version", out JsonElement version)
            || version.GetInt32() != BridgeCall.CurrentVersion
        )
        {
            throw new InvalidDataException("This jab and the package are of different releases. Upgrade the older one.");
        }

        try
        {
            return JsonSerializer.Deserialize<BridgeCall>(line, JabJson.Options)!;
        }
        catch (JsonException problem)
        {
            throw new JabInputException(
                InputFault.Malformed,
                $"The argument {problem.Path?.TrimStart('$', '.')} has the wrong type."
            );
        }
    }
}
