using System.CommandLine;
using System.CommandLine.Help;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>Runs the command that the arguments name, and turns every failure into one line and an exit status.</summary>
internal static class Dispatcher
{
    public static int Run(RootCommand root, string[] args)
    {
        try
        {
            HelpOption help = root.Options.OfType<HelpOption>().Single();
            help.Action = new HelpWithExamples();

            // Without this, a column named @price would be taken for a file of arguments.
            ParseResult parsed = root.Parse(
                args.Length == 0 ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            if (parsed.Action is not HelpWithExamples)
            {
                RefuseMistakes(parsed);
            }

            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (JabInputException problem)
        {
            Output.Error(problem.Wording.In(Terms.Command));
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException) when (Interruption.Happened)
        {
            Output.Error("interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception problem)
        {
            Output.Error(Describe(problem));
            if (Environment.GetEnvironmentVariable("JAB_DEBUG") is { Length: > 0 })
            {
                Console.Error.WriteLine(problem);
            }

            return ExitStatus.Failed;
        }
    }

    private static string Describe(Exception problem) =>
        problem switch
        {
            OutOfMemoryException => "out of memory. Use fewer rows, columns or threads.",
            IOException or UnauthorizedAccessException => problem.Message,
            _ => $"{problem.Message} (Set JAB_DEBUG=1 for details.)",
        };

    private static void RefuseMistakes(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;

        // An unknown option that comes first is taken for the file's name, so look there too.
        IEnumerable<string> arguments = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        string? option = arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.Length > 1 && word[0] == '-');
        if (option is null && parsed.Errors.Count == 0)
        {
            return;
        }

        string path = PathOf(command);
        string problem = (option?.Split('=')[0], parsed.UnmatchedTokens) switch
        {
            (string unknown, _) =>
                $"'{path}' has no option {unknown}.{Spelling.Suggestion(unknown, command.Options.Select(known => known.Name))}",
            (_, [string word, ..]) when command.Subcommands.Count > 0 =>
                $"'{word}' is not a command.{Spelling.Suggestion(word, command.Subcommands.Select(known => known.Name))}",
            (_, [string word, ..]) =>
                $"'{word}' was not expected. Quote a value that has spaces, and repeat an option to give it several values.",
            _ when command.Arguments.FirstOrDefault(argument =>
                    argument.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(argument)?.Tokens.Count is null or 0
                )
                    is Argument missing => $"'{path}' needs {missing.Name}.",
            _ => parsed.Errors[0].Message,
        };
        throw new JabInputException($"{problem} See '{path} --help'.");
    }

    private static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "jab";
}
