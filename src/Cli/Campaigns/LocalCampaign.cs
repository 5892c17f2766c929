using System.Diagnostics;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cli;

/// <summary>Runs a campaign in this process, from its folder's checkpoint if it has one.</summary>
internal sealed class LocalCampaign(Campaign campaign, CampaignFolder? folder, bool keepsRuns)
{
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(0.5);

    private readonly CampaignJob _job = Start(campaign, folder, keepsRuns);
    private long _saved = Stopwatch.GetTimestamp();
    private TimeSpan _interval = LeastInterval;

    /// <summary>"30 of 100 runs".</summary>
    public string RunsDone =>
        $"{Figures.Count(_job.SoFar().Cells.Sum(cell => cell.Runs))} of "
        + $"{Figures.Count(campaign.Cells.Sum(cell => cell.Runs), "run")}";

    public bool IsFinished => _job.State.Result is not null;

    /// <returns>The result; after a cancellation, that of the runs so far.</returns>
    public CampaignResult Run(int threads, CancellationToken cancellation)
    {
        CampaignResult result;
        folder?.Save(_job.State.Checkpoint());
        try
        {
            using var bar = new ProgressBar();
            result = (CampaignResult)LocalJob.Run(_job.State, threads, bar, folder is null ? null : SaveIfDue, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            result = _job.SoFar();
        }

        folder?.Save(_job.State.Checkpoint());
        return result;
    }

    private static CampaignJob Start(Campaign campaign, CampaignFolder? folder, bool keepsRuns)
    {
        try
        {
            return campaign.Start(
                folder?.Checkpoint,
                keepsRuns ? value => folder!.AddRunRow(CampaignText.CsvRow(campaign.Cells[value.Cell - 1], value)) : null
            );
        }
        catch (InvalidDataException problem)
        {
            throw new JabInputException($"The checkpoint under --out cannot be continued. {problem.Message}");
        }
    }

    /// <summary>Workers wait while it saves, so a slow disk or a large study saves less often.</summary>
    private void SaveIfDue(JobState state)
    {
        if (Stopwatch.GetElapsedTime(_saved) >= _interval)
        {
            long started = Stopwatch.GetTimestamp();
            folder!.Save(state.Checkpoint());
            _interval = TimeSpan.FromTicks(
                Math.Clamp(50 * Stopwatch.GetElapsedTime(started).Ticks, LeastInterval.Ticks, 10 * TimeSpan.TicksPerSecond)
            );
            _saved = Stopwatch.GetTimestamp();
        }
    }
}
