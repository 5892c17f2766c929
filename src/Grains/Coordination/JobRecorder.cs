using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Grains;

/// <summary>One epoch's word to the world: progress to watchers, and checkpoints and the end to the store.</summary>
internal sealed class JobRecorder(StoredJob claimed, StatusFeed feed, CoordinatorServices services)
{
    private readonly CheckpointAllowance _allowance = new(services.Options.CheckpointBytesPerSecond, services.Time);
    private JobInfo _job = claimed.Info;
    private (int, long)? _published;
    private (int, long)? _saved;
    private long _savedAt = services.Time.GetTimestamp();
    private Task _saving = Task.CompletedTask;

    /// <summary>Set once the store has refused a write: the job was cancelled, or another coordinator has it.</summary>
    public bool IsFenced { get; private set; }

    public void Publish(Merger merger)
    {
        _saved ??= merger.Position;
        if (_published != merger.Position)
        {
            _published = merger.Position;
            _job = _job with { Progress = merger.State.Progress(), Sequence = _job.Sequence + 1 };
            feed.Publish(_job);
        }
    }

    /// <summary>The merge goes on while the store writes, and while it is down.</summary>
    public void SaveIfDue(Merger merger, double roundSecondsLeft)
    {
        if (_saving.IsCompleted && services.Time.GetElapsedTime(_savedAt).TotalSeconds >= services.Options.CheckpointSeconds)
        {
            _saving = SaveAsync(merger, roundSecondsLeft, _allowance.AllowsAnother);
        }
    }

    /// <summary>
    /// Renews the claim while nothing is saved, as during a long plan, so that no other silo takes the job for lost.
    /// </summary>
    public async Task KeepClaimAsync(CancellationToken turnEnded)
    {
        var period = TimeSpan.FromSeconds(1);
        while (true)
        {
            await Task.Delay(period, services.Time, turnEnded).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (turnEnded.IsCancellationRequested)
            {
                return;
            }

            if (services.Time.GetElapsedTime(_savedAt).TotalSeconds > services.Options.CheckpointSeconds + period.TotalSeconds)
            {
                // The turn's own writes report a store that is down.
                await services.Store.RenewAsync(_job.Id, claimed.Epoch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public async Task HandOverAsync(Merger merger, double roundSecondsLeft)
    {
        await _saving;
        await SaveAsync(merger, roundSecondsLeft, withCheckpoint: true);
        await services.Store.ReleaseAsync(_job.Id, claimed.Epoch, blameless: true);
        services.Log.HandedOver(_job.Id);
    }

    public Task SucceedAsync(Merger merger, JobRequest request, Func<bool> giveUp)
    {
        double seconds = Math.Round(Math.Max(0, (services.Time.GetUtcNow() - _job.StartedAt!.Value).TotalSeconds), 3);
        var execution = new Execution(seconds, Math.Max(1, merger.Contributions.Values.Sum(silo => silo.Threads)))
        {
            JobId = _job.Id,
            ShardsBySilo = new SortedDictionary<string, long>(
                merger.Contributions.ToDictionary(silo => silo.Key, silo => silo.Value.Shards),
                StringComparer.Ordinal
            ),
        };
        JobResult whole = merger.State.Result! with { Execution = execution };
        var result = new ResultText(JabJson.Write(whole), JsonSerializer.Serialize(whole.AsRequested(request), JabJson.Options));
        return FinishAsync(_job with { Status = JobStatus.Succeeded, Progress = merger.State.Progress() }, result, giveUp);
    }

    public Task FailAsync(JobError error, Func<bool> giveUp) =>
        FinishAsync(_job with { Status = JobStatus.Failed, Error = error }, result: null, giveUp);

    private async Task FinishAsync(JobInfo ended, ResultText? result, Func<bool> giveUp)
    {
        await _saving;
        IsFenced = !await services.PersistAsync(ended.Id, () => services.Store.FinishAsync(ended, claimed.Epoch, result), giveUp);
        if (!IsFenced)
        {
            services.Log.Ended(ended.Id, ended.Status);
        }
    }

    private async Task SaveAsync(Merger merger, double roundSecondsLeft, bool withCheckpoint)
    {
        Publish(merger);
        (JobInfo job, (int, long) position, long started) = (_job, merger.Position, _savedAt = services.Time.GetTimestamp());
        Checkpoint? checkpoint = withCheckpoint && position != _saved ? merger.Checkpoint() : null;
        double remaining = Math.Max(
            roundSecondsLeft,
            job.EstimatedSeconds - merger.Contributions.Values.Sum(silo => silo.Seconds)
        );
        try
        {
            // SQLite works on the calling thread, which here is the merge's.
            IsFenced |= !await Task.Run(() => services.Store.SaveAsync(job, claimed.Epoch, remaining, checkpoint));
            if (checkpoint is not null)
            {
                _saved = position;
                _allowance.Spend(checkpoint.State.Length);
                services.Metrics.CheckpointSeconds.Record(services.Time.GetElapsedTime(started).TotalSeconds);
            }
        }
        catch (Exception problem)
        {
            // A missed checkpoint costs nothing unless the silo dies, and the next one may work.
            services.Log.StoreFailed(job.Id, problem.Message);
        }
    }
}
