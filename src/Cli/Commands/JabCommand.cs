using System.CommandLine;

namespace JabCluster.Cli;

/// <summary>
/// A command that Ctrl+C cancels and whose help has examples. To refuse input, throw a
/// <see cref="Statistics.JabInputException"/>.
/// </summary>
internal abstract class JabCommand : Command
{
    protected JabCommand(string name, string description)
        : base(name, description)
    {
        SetAction(parsed =>
        {
            using var interruption = new Interruption();
            return Execute(parsed, interruption.Token);
        });
    }

    /// <summary>Whole command lines, the most typical first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <returns>An <see cref="ExitStatus"/>.</returns>
    protected abstract int Execute(ParseResult parsed, CancellationToken cancellation);
}
