using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace JabCluster.Cli;

/// <summary>The usual help, followed by the command's examples and the exit statuses.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction { MaxWidth = Output.Width(most: 120) }.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        string[] examples =
        [
            .. (command as JabCommand)?.Examples
                ?? command.Subcommands.OfType<JabCommand>().SelectMany(known => known.Examples.Take(1)),
        ];
        if (examples.Length > 0)
        {
            Console.Out.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}\n");
        }

        Console.Out.WriteLine("Exit status: 0 done, 2 bad input or options, 1 anything else, 130 interrupted.");
        return ExitStatus.Done;
    }
}
