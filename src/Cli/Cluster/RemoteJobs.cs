using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using JabCluster.Client;
using JabCluster.Contracts;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>What the command does with a server.</summary>
internal sealed class RemoteJobs(IJabClient client, CancellationToken cancellation)
{
    private static readonly JsonSerializerOptions Indented = new(JabJson.Options) { WriteIndented = true, NewLine = "\n" };

    /// <returns>An <see cref="ExitStatus"/>.</returns>
    public static int Use(Uri[] addresses, Func<RemoteJobs, Task> action, CancellationToken cancellation)
    {
        using JabClient client = Connect(addresses);
        try
        {
            action(new RemoteJobs(client, cancellation)).GetAwaiter().GetResult();
            return ExitStatus.Done;
        }
        catch (JabClusterException refusal)
        {
            Output.Error(refusal.Message);
            return refusal.Problem is Problem.NotFound or Problem.TooLarge ? ExitStatus.BadInput : ExitStatus.Failed;
        }
    }

    public RemoteJobs WithLabel(string? label, string file) => new(client.WithLabel(label, file), cancellation);

    public async Task DetachAsync(JobRequest request, DataSet? data, bool json)
    {
        JobInfo job = await client.SubmitAsync(request, data, cancellation: cancellation);
        Output.Verbatim((json ? JsonSerializer.Serialize(job, Indented) : Output.Printable(job.Id)) + "\n");
    }

    /// <summary>Runs a job as if in this process: Ctrl+C cancels it.</summary>
    public async Task<JobResult> RunAsync(JobRequest request, DataSet? data, bool detailed)
    {
        using var bar = new ProgressBar();
        var progress = new BarProgress(bar);
        try
        {
            JobResult result = await client.RunAsync(request, data, progress, cancellation);
            return detailed ? await client.GetResultAsync(progress.Id!, detailed, cancellation) : result;
        }
        catch (JabClusterException lost) when (lost.Problem == Problem.Unavailable && progress.Id is string id)
        {
            throw new JabClusterException(
                lost.Problem,
                $"{lost.Message} The job is safe: 'jab jobs watch {id}' picks it up again.",
                lost
            );
        }
    }

    public async Task WatchAsync(string id)
    {
        using var bar = new ProgressBar();
        var progress = new BarProgress(bar);
        await foreach (JobInfo job in client.WatchAsync(id, cancellation))
        {
            progress.Report(job);
        }
    }

    public async Task ShowAsync(string id, ParseResult parsed, ResultOptions results)
    {
        bool detailed = results.NeedsDetails(parsed);
        JobResult result = await client.GetResultAsync(id, detailed, cancellation);
        JobInput? input = detailed ? await client.GetInputAsync(id, cancellation) : null;
        string? file = (await client.GetAsync(id, cancellation)).File;
        results.Show(parsed, input?.Request, result, input?.Data, source: null, recordedFile: file);
    }

    public async Task ListAsync(JobStatus? status, int limit, bool json)
    {
        List<JobInfo> found = await client.ListAsync(status, cancellation).Take(limit + 1).ToListAsync(cancellation);
        JobInfo[] jobs = [.. found.Take(limit)];
        if (json)
        {
            Output.Verbatim(JsonSerializer.Serialize(jobs, Indented) + "\n");
        }
        else if (jobs.Length == 0)
        {
            Output.Paragraph(status is JobStatus wanted ? $"There are no {OptionNames.Of(wanted)} jobs." : "There are no jobs.");
        }
        else
        {
            Output.Table(Tabulate(jobs));
        }

        if (found.Count > limit)
        {
            Output.Error($"these are the newest {limit}; raise --limit for more.");
        }
    }

    public async Task CancelAsync(string id)
    {
        JobInfo job = await client.CancelAsync(id, cancellation);
        Output.Paragraph(
            job.Status == JobStatus.Cancelled
                ? $"Job {job.Id} is cancelled."
                : $"Job {job.Id} had already {OptionNames.Of(job.Status)}."
        );
    }

    public async Task DeleteAsync(string id)
    {
        await client.DeleteAsync(id, cancellation);
        Output.Paragraph($"Job {id} is deleted.");
    }

    public static JabClient Connect(Uri[] addresses)
    {
        var options = new JabClientOptions { ApiKey = Environment.GetEnvironmentVariable("JAB_API_KEY") };
        Array.ForEach(addresses, options.Addresses.Add);
        try
        {
            return JabClient.OverHttp(options);
        }
        catch (ArgumentException problem)
        {
            throw new JabInputException($"JAB_API_KEY cannot be used. {problem.Message}");
        }
    }

    private static Table Tabulate(JobInfo[] jobs)
    {
        var table = new Table([
            .. ((string[])["Id", "Status", "Kind", "Statistic", "Label or file", "Key", "Created (UTC)", "Note"]).Select(
                TableColumn.Text
            ),
        ]);
        foreach (JobInfo job in jobs)
        {
            string note = job switch
            {
                { Error: JobError error } => error.Wording.In(Terms.Command),
                { IsFinished: false, Progress: { Total: > 0 } progress } =>
                    $"{progress.Phase} {Math.Floor(100.0 * progress.Done / progress.Total)}%",
                _ => "",
            };
            table.Add(
                job.Id,
                OptionNames.Of(job.Status),
                job.Kind,
                Shorten(job.Statistic ?? "", 24),
                Shorten(job.Label ?? job.File ?? "", 24),
                job.Owner ?? "",
                job.CreatedAt.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
                Shorten(note, 40)
            );
        }

        return table.WithoutEmptyColumns();
    }

    private static string Shorten(string text, int most) => text.Length <= most ? text : $"{text[..(most - 1)]}…";

    private sealed class BarProgress(ProgressBar bar) : IProgress<JobInfo>
    {
        public string? Id { get; private set; }

        public void Report(JobInfo value)
        {
            Id = value.Id;
            bar.Show(value.Progress ?? new JobProgress(OptionNames.Of(value.Status), 0, 1, []));
        }
    }
}
