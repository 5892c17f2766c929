using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>
/// A command about the jobs on a server. Only <see cref="RemoteJobs"/> names the SDK's types, so these cost nothing to construct.
/// </summary>
internal abstract class JobsCommand : JabCommand
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly Option<string> _cluster;

    protected JobsCommand(string name, string description)
        : base(name, description) =>
        _cluster = this.AddValue(
            "--cluster",
            "URL",
            $"The server. Default: JAB_CLUSTER, or {DefaultUrl}. The API key comes from JAB_API_KEY."
        );

    public static Command Group() =>
        new("jobs", "List, watch, fetch, cancel and delete the jobs on a server.")
        {
            new ListJobsCommand(),
            new JobResultCommand(
                "watch",
                "Follow a job until it ends, then show its result. Ctrl+C leaves it running.",
                waits: true
            ),
            new JobResultCommand("result", "Show the result of a job that has ended.", waits: false),
            new CancelJobCommand(),
            new DeleteJobCommand(),
        };

    protected Argument<string> AddId()
    {
        var id = new Argument<string>("ID") { Description = "The job's id, as --detach or 'jab jobs list' printed it." };
        Arguments.Add(id);
        return id;
    }

    protected sealed override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        string url = parsed.GetValue(_cluster)
            ?? (Environment.GetEnvironmentVariable("JAB_CLUSTER") is { Length: > 0 } set ? set : DefaultUrl);
        return RemoteJobs.Use(ClusterOptions.Addresses(url), jobs => ExecuteAsync(parsed, jobs), cancellation);
    }

    protected abstract Task ExecuteAsync(ParseResult parsed, RemoteJobs jobs);
}

internal sealed class ListJobsCommand : JobsCommand
{
    private readonly Option<string> _status;
    private readonly Option<string> _limit;
    private readonly Option<bool> _json;

    public ListJobsCommand()
        : base("list", "List jobs, newest first.")
    {
        _status = this.AddValue("--status", "NAME", "Only those that are queued, running, succeeded, failed or cancelled.");
        _limit = this.AddValue("--limit", "N", "At most this many. Default: 100.");
        _json = this.AddFlag("--json", "Print them as a JSON array.");
    }

    public override IReadOnlyList<string> Examples =>
        ["jab jobs list", "jab jobs list --status running --cluster https://jab.example.org"];

    protected override Task ExecuteAsync(ParseResult parsed, RemoteJobs jobs) =>
        (parsed.SmallCount(_limit) ?? 100) is int limit and > 0 and < int.MaxValue
            ? jobs.ListAsync(parsed.Choice<Contracts.JobStatus>(_status), limit, parsed.GetValue(_json))
            : throw new JabInputException("--limit must be from 1 to 2,000,000,000.");
}

internal sealed class JobResultCommand : JobsCommand
{
    private readonly Argument<string> _id;
    private readonly ResultOptions _results;
    private readonly bool _waits;

    public JobResultCommand(string name, string description, bool waits)
        : base(name, description) => (_id, _results, _waits) = (AddId(), new ResultOptions(this), waits);

    public override IReadOnlyList<string> Examples => [$"jab jobs {Name} ID", $"jab jobs {Name} ID --json --report report.html"];

    protected override async Task ExecuteAsync(ParseResult parsed, RemoteJobs jobs)
    {
        _results.Check(parsed, inputPath: null);
        string id = parsed.GetRequiredValue(_id);
        await (_waits ? jobs.WatchAsync(id) : Task.CompletedTask);
        await jobs.ShowAsync(id, parsed, _results);
    }
}

internal sealed class CancelJobCommand : JobsCommand
{
    private readonly Argument<string> _id;

    public CancelJobCommand()
        : base("cancel", "Cancel a job.") => _id = AddId();

    public override IReadOnlyList<string> Examples => ["jab jobs cancel ID"];

    protected override Task ExecuteAsync(ParseResult parsed, RemoteJobs jobs) => jobs.CancelAsync(parsed.GetRequiredValue(_id));
}

internal sealed class DeleteJobCommand : JobsCommand
{
    private readonly Argument<string> _id;

    public DeleteJobCommand()
        : base("delete", "Delete a job that has ended, with its result and data.") => _id = AddId();

    public override IReadOnlyList<string> Examples => ["jab jobs delete ID"];

    protected override Task ExecuteAsync(ParseResult parsed, RemoteJobs jobs) => jobs.DeleteAsync(parsed.GetRequiredValue(_id));
}
