using System.CommandLine;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cli;

/// <summary>The options that say where a job of any kind runs and how its result is shown.</summary>
internal sealed class JobOptions(Command command)
{
    private readonly Option<string> _threads = command.AddValue(
        "--threads",
        "N",
        "Threads to compute on in this process; the result does not depend on it. Default: all cores."
    );

    private readonly ClusterOptions _cluster = new(command);
    private readonly DrawFileOptions? _draws = command is RunCommand ? new(command) : null;

    public OwnCodeOptions OwnCode { get; } = new(command, takesPrograms: command is CampaignCommand);

    public ResultOptions Results { get; } = new(command);

    /// <summary>Refuses, before any work is done, options that would fail after it.</summary>
    public void Check(ParseResult parsed, string inputPath)
    {
        _ = Threads(parsed);
        Results.Check(parsed, inputPath);
        _cluster.Check(parsed, Results);
        if (OwnCode.AreGiven(parsed) && (IsRemote(parsed) || _draws?.AreAskedFor(parsed) == true))
        {
            throw new JabInputException(
                IsRemote(parsed)
                    ? "Code is never sent to a server, which runs only what its operator has registered. Leave out "
                        + "--plugin and --program."
                    : "Draws cannot be saved for a plug-in's statistic. Call Draws from C#, or leave out --plugin."
            );
        }

        _draws?.Check(parsed, inputPath, Results.CsvPath(parsed));
        if (Detaches(parsed) && _draws?.AreAskedFor(parsed) == true)
        {
            throw new JabInputException(
                "--detach returns before there is a result, so there are no draws to save. Leave it out."
            );
        }
    }

    /// <summary>Refuses, before a large file is read, a request that no data could satisfy.</summary>
    public void CheckKind(ParseResult parsed, AnalysisRequest request)
    {
        if (request is CompareRequest compare)
        {
            CompareOptions.Check(compare);
        }

        if (request is EachRequest && _draws?.AreAskedFor(parsed) == true)
        {
            throw new JabInputException(
                "Draws are saved for one series at a time. Choose it with --column, without --each or --by."
            );
        }
    }

    public bool IsRemote(ParseResult parsed) => _cluster.Addresses(parsed) is not null;

    public bool Detaches(ParseResult parsed) => _cluster.Detaches(parsed);

    public int Threads(ParseResult parsed) =>
        parsed.SmallCount(_threads) switch
        {
            null => new LocalRunner().Threads,
            >= 1 and <= LocalRunner.MaxThreads and int threads => threads,
            int threads => throw new JabInputException($"--threads must be from 1 to {LocalRunner.MaxThreads}, not {threads}."),
        };

    /// <summary>Runs the job and shows its result. A cluster's result then goes to <c>keepRemote</c> too.</summary>
    /// <returns>An <see cref="ExitStatus"/>.</returns>
    public int Run(
        ParseResult parsed,
        JobRequest request,
        DataSet? data,
        string source,
        CancellationToken cancellation,
        Action<JobResult>? keepRemote = null
    )
    {
        DrawFileOptions? draws = _draws?.AreAskedFor(parsed) == true ? _draws : null;
        request = draws?.Fit(parsed, (RunRequest)request, data!) ?? request;
        void Deliver(JobResult result)
        {
            Results.Show(parsed, request, result, data, source);
            draws?.Write(parsed, (RunRequest)request, (RunResult)result, data!, cancellation);
        }

        if (_cluster.Addresses(parsed) is Uri[] cluster)
        {
            return RemoteJobs.Use(
                cluster,
                async server =>
                {
                    // Others may list the job, and this machine's folders mean nothing to them.
                    RemoteJobs jobs = server.WithLabel(_cluster.Label(parsed), Path.GetFileName(source));
                    if (_cluster.Detaches(parsed))
                    {
                        await jobs.DetachAsync(request, data, Results.IsJson(parsed));
                    }
                    else
                    {
                        JobResult fetched = await jobs.RunAsync(request, data, Results.NeedsDetails(parsed));
                        Deliver(fetched);
                        keepRemote?.Invoke(fetched);
                    }
                },
                cancellation
            );
        }

        Deliver(LocalJob.Run(request, data, OwnCode.Load(parsed), Threads(parsed), cancellation));
        return ExitStatus.Done;
    }
}
