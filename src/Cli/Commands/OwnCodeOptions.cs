using System.CommandLine;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>The options that supply a user's own statistics, generators and procedures.</summary>
internal sealed class OwnCodeOptions(Command command, bool takesPrograms)
{
    private readonly Option<string[]> _plugins = command.AddRepeated(
        "--plugin",
        "FILE.dll",
        "Load the statistics, generators and procedures of a C# assembly."
    );

    private readonly Option<string[]>? _programs = takesPrograms
        ? command.AddRepeated("--program", "NAME=COMMAND", "An outside generator or procedure, such as 'garch=Rscript garch.R'.")
        : null;

    private readonly Option<string>? _seconds = takesPrograms
        ? command.AddValue("--program-seconds", "S", "The longest that one call of a program may take. Default: 300.")
        : null;

    public bool AreGiven(ParseResult parsed) => Plugins(parsed).Length + Programs(parsed).Length > 0;

    /// <param name="parsed">The command line.</param>
    /// <param name="echo">Gets all of the programs' error output.</param>
    public StatisticRegistry? Load(ParseResult parsed, TextWriter? echo = null)
    {
        ProgramCommand CommandOf(string text) =>
            ProgramCommand.Parse(text, Seconds(parsed) ?? ProgramCommand.DefaultSeconds) with
            {
                Echo = echo,
            };
        return AreGiven(parsed)
            ? new StatisticRegistry().With(
                Plugins(parsed),
                Programs(parsed).Select(program => (program.Name, CommandOf(program.Command)))
            )
            : null;
    }

    /// <summary>The same as a server's settings.</summary>
    public IEnumerable<string> AsSettings(ParseResult parsed) =>
        [
            .. Plugins(parsed).Select((path, i) => $"--Jab:Plugins:given{i}={path}"),
            .. Programs(parsed).Select(program => $"--Jab:Programs:{program.Name}={program.Command}"),
            .. Seconds(parsed) is double seconds
                ? [FormattableString.Invariant($"--Jab:ProgramSeconds={seconds}")]
                : Array.Empty<string>(),
        ];

    private string[] Plugins(ParseResult parsed) => parsed.GetValue(_plugins) ?? [];

    private double? Seconds(ParseResult parsed) => _seconds is null ? null : parsed.Number(_seconds);

    private (string Name, string Command)[] Programs(ParseResult parsed) =>
        Array.ConvertAll((_programs is null ? null : parsed.GetValue(_programs)) ?? [], text =>
            text.Split('=', 2) is [[_, ..] name, string words]
                ? (name.Trim(), words)
                : throw new JabInputException("--program needs NAME=COMMAND, such as --program 'garch=Rscript garch.R'.")
        );
}
