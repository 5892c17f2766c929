using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>
/// The options that send a job to a server. It names no type of the SDK, so a run in the process never loads it.
/// </summary>
internal sealed class ClusterOptions(Command command)
{
    private readonly Option<string> _cluster = command.AddValue(
        "--cluster",
        "URL",
        "Run on this server; several silos' URLs may be joined by commas. The API key comes from JAB_API_KEY."
    );
    private readonly Option<bool> _detach = command.AddFlag(
        "--detach",
        "With --cluster: print the job's id and return. 'jab jobs watch' picks it up again."
    );

    private readonly Option<string> _label = command.AddValue(
        "--label",
        "TEXT",
        "With --cluster: what to call the job in the server's lists."
    );

    /// <summary>The addresses in a list with commas.</summary>
    public static Uri[] Addresses(string text) =>
        Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), item =>
            Uri.TryCreate(item, UriKind.Absolute, out Uri? address) && address is { Scheme: "http" or "https", UserInfo: "" }
                ? address
                : throw new JabInputException(
                    "--cluster needs a URL such as http://127.0.0.1:5080, without a user name or password."
                )
        );

    /// <summary>Null when the job is to run in this process.</summary>
    public Uri[]? Addresses(ParseResult parsed) => parsed.GetValue(_cluster) is string text ? Addresses(text) : null;

    public string? Label(ParseResult parsed) => parsed.GetValue(_label);

    public bool Detaches(ParseResult parsed) => parsed.GetValue(_detach);

    public void Check(ParseResult parsed, ResultOptions results)
    {
        if (Addresses(parsed) is null && Detaches(parsed))
        {
            throw new JabInputException("--detach needs --cluster URL, since a job in this process ends with it.");
        }

        if (Addresses(parsed) is null && Label(parsed) is not null)
        {
            throw new JabInputException("--label needs --cluster URL, since only a server keeps a list of jobs.");
        }

        if (Detaches(parsed) && results.WritesFiles(parsed))
        {
            throw new JabInputException(
                "--detach returns before there is a result. Give --report and --csv to 'jab jobs watch' or 'jab jobs result'."
            );
        }
    }
}
