using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

internal sealed class ServeCommand : JabCommand
{
    private readonly Option<string> _urls;
    private readonly Option<string> _data;
    private readonly Option<string> _threads;
    private readonly Option<string[]> _settings;
    private readonly OwnCodeOptions _ownCode;

    public ServeCommand()
        : base("serve", "Run a server with the HTTP API: alone on SQLite, or as one silo of a cluster.")
    {
        _urls = this.AddValue(
            "--urls",
            "URL",
            "Where to listen; join several with semicolons. Default: http://127.0.0.1:5080. Beyond loopback it needs API keys."
        );
        _data = this.AddValue(
            "--data",
            "DIR",
            "The folder that keeps jobs and results. Default: 'jab' in your local application data."
        );
        _threads = this.AddValue("--threads", "N", "Threads to compute on. Default: all cores.");
        _ownCode = new OwnCodeOptions(this, takesPrograms: true);
        _settings = this.AddRepeated(
            "--set",
            "NAME=VALUE",
            "Any setting of docs/operations.md. The environment sets them too, as in Jab__ApiKeys__0; use that for secrets."
        );
    }

    public override IReadOnlyList<string> Examples =>
        ["jab serve", "jab serve --urls http://127.0.0.1:8080 --data jobs", "jab serve --set Jab:RetentionDays=30"];

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        List<string> args =
        [
            .. (parsed.GetValue(_settings) ?? []).Select(setting =>
                setting.IndexOf('=', StringComparison.Ordinal) > 0
                    ? $"--{setting}"
                    : throw new JabInputException("--set needs NAME=VALUE, such as Jab:RetentionDays=30.")
            ),
        ];
        foreach (Option<string> option in (Option<string>[])[_urls, _data])
        {
            args.AddRange(parsed.GetValue(option) is string value ? [option.Name, value] : []);
        }

        args.AddRange(parsed.SmallCount(_threads) is int threads ? [_threads.Name, $"{threads}"] : []);
        Host.Run([.. args, .. _ownCode.AsSettings(parsed)], cancellation);
        return ExitStatus.Done;
    }

    // A class of its own, so that the server is loaded only by this command.
    private static class Host
    {
        public static void Run(string[] args, CancellationToken cancellation)
        {
            try
            {
                Silo.JabServer.RunAsync(args, stop: cancellation).GetAwaiter().GetResult();
            }
            catch (Silo.ServerSetupException problem)
            {
                throw new JabInputException(problem.Message);
            }
        }
    }
}
