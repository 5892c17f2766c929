using System.Diagnostics;
using JabCluster.Client;
using JabCluster.Contracts;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cli;

/// <summary>Runs one call, here or on a cluster, and puts its result into every form that the caller shows.</summary>
internal sealed class BridgeJob(BridgeCall call, BridgeLines lines) : IProgress<JobInfo>
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private long _reported = Stopwatch.GetTimestamp();
    private string? _jobId;

    private bool IsProgressDue => Stopwatch.GetElapsedTime(_reported) >= ProgressInterval;

    public object Run()
    {
        JobRequest request = call.ReadRequest();
        DataSet? data = null;
        if (call.Data is not null)
        {
            (data, request) = call.Data.Read((AnalysisRequest)request);
        }

        OutputFile.Check("report", call.Report, null, ".html", ".htm");
        JobResult detailed = call.Cluster is null
            ? RunHere(request, data)
            : RunOnClusterAsync(request, data).GetAwaiter().GetResult();
        if (call.Report is not null)
        {
            OutputFile.Write(call.Report, HtmlReport.Render(request, detailed, data, source: null, command: null));
        }

        JobResult result = detailed.AsRequested(request);
        var description = ResultDescription.Of(result, new ResultSetting());
        return new
        {
            Result = result,
            Text = new ResultPrinter(call.Terms, Explains: false, IsForTerminal: false).TextOf(description),
            Explained = new ResultPrinter(call.Terms, Explains: true, IsForTerminal: false).TextOf(description),
            Html = HtmlFragment.Of(description, call.Terms),
            Frame = ResultFrame.Of(result),
            Cautions = description
                .Notices.Where(warning => warning.Severity == WarningSeverity.Caution)
                .Select(warning => warning with { Message = Notices.WordingOf(warning).In(call.Terms) }),
        };
    }

    public void Report(JobInfo value)
    {
        _jobId = value.Id;
        if (value.Progress is JobProgress progress && IsProgressDue)
        {
            Send(progress);
        }
    }

    private void Send(JobProgress progress)
    {
        _reported = Stopwatch.GetTimestamp();
        lines.Send(
            "progress",
            new
            {
                progress.Phase,
                progress.Done,
                progress.Total,
            }
        );
    }

    private JobResult RunHere(JobRequest request, DataSet? data)
    {
        long started = Stopwatch.GetTimestamp();
        var turn = new Lock();
        StatisticRegistry own = new StatisticRegistry().With(
            call.Plugins,
            call.Programs.Select(program => (program.Key, ProgramCommand.Parse(program.Value, ProgramCommand.DefaultSeconds)))
        );
        foreach ((string name, string source) in call.Functions)
        {
            own.Add(new CallerFunction(name, source, lines, turn));
        }

        var runner = new LocalRunner
        {
            Threads = call.Threads ?? new LocalRunner().Threads,
            AfterShard = state =>
            {
                if (IsProgressDue)
                {
                    Send(state.Progress());
                }
            },
        };
        try
        {
            JobResult result = Interruption.Abandonable(
                () => runner.Run(JobPlan.Create(request, data, own).Start(), lines.Ended),
                lines.Ended
            );
            return result with
            {
                Execution = new Execution(Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3), runner.Threads),
            };
        }
        finally
        {
            // The bridge lives on, and the next call has programs of its own.
            own.Parts.OfType<ProgramPart>().ToList().ForEach(program => program.EndIdleChildren());
        }
    }

    private async Task<JobResult> RunOnClusterAsync(JobRequest request, DataSet? data)
    {
        if (call.Functions.Count + call.Programs.Count + call.Plugins.Count > 0)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                "Code is never sent to a cluster. Leave out cluster, or name a generator or procedure that its "
                    + "operator has registered."
            );
        }

        using JabClient server = RemoteJobs.Connect(ClusterOptions.Addresses(call.Cluster!));
        IJabClient client = server.WithLabel(call.Label);
        JobResult result = await client.RunAsync(request, data, this, lines.Ended);
        return call.Report is null ? result : await client.GetResultAsync(_jobId!, detailed: true, lines.Ended);
    }
}
