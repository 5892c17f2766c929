using System.Diagnostics;
using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>One coordinator's turn at a job: claim it, resume it, and merge until it ends or must be left to another.</summary>
internal sealed class JobRun
{
    private const int WaitingPartOfMemory = 32;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly string _id;
    private readonly CoordinatorServices _services;
    private readonly bool _isAlone;
    private readonly Signal _signal = new();
    private Task _running = Task.CompletedTask;
    private volatile ShardLedger? _ledger;
    private volatile bool _handingOver;
    private volatile bool _jobEnded;
    private bool _planned;
    private string? _traceParent;

    private JobRun(string id, CoordinatorServices services, bool isAlone)
    {
        (_id, _services, _isAlone) = (id, services, isAlone);
        _ledger = new ShardLedger(services.Time, services.Metrics.CountRetry)
        {
            WaitingBytes = services.Options.Limits.MaxOpenJobBytes / WaitingPartOfMemory,
        };
        Feed = new StatusFeed(services.Time);
    }

    public StatusFeed Feed { get; }

    /// <summary>Whether this turn is over though the job may not be.</summary>
    public bool LeftUnfinished => IsOver && !_jobEnded;

    public bool SawJobEnd => IsOver && _jobEnded;

    public bool IsOver => _running.IsCompleted;

    /// <summary>Whether it ended in a fault that another silo may not have.</summary>
    public bool Faulted { get; private set; }

    /// <param name="id">The job.</param>
    /// <param name="services">This silo's.</param>
    /// <param name="isAlone">No grain stands for it, so only this silo's worker can reach it.</param>
    public static JobRun Start(string id, CoordinatorServices services, bool isAlone = false)
    {
        var run = new JobRun(id, services, isAlone);
        run._running = Background.Run(run.RunAsync);
        return run;
    }

    public WorkOrder Exchange(WorkReport report)
    {
        // A silo that could not read the round's description would only sit on its shards.
        bool canWork = report.StateVersion >= BinaryFormat.StateVersion;
        WorkOrder order = _ledger?.Exchange(canWork ? report : report with { Capacity = 0 }) ?? WorkOrder.Over;
        _signal.Set();
        return order.Description is null ? order : order with { TraceParent = _traceParent };
    }

    /// <summary>Stops at once, without writing. Workers are prompted to ask, and so learn that it is over.</summary>
    public void Abandon()
    {
        ShardLedger? ledger = Interlocked.Exchange(ref _ledger, null);
        Offer(ledger?.DropLost(_services.Cluster.IsDead) ?? []);
        Feed.Close();
        _signal.Set();
    }

    /// <summary>Saves the job and gives up the claim; after <paramref name="deadline"/> the last checkpoint has to do.</summary>
    public async Task HandOverAsync(CancellationToken deadline)
    {
        _handingOver = true;
        _signal.Set();
        await _running.WaitAsync(deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _ledger = null;
    }

    private bool IsStopping() => _handingOver || _ledger is null || _services.Lifetime.ApplicationStopped.IsCancellationRequested;

    private async Task RunAsync()
    {
        try
        {
            if (await FindClaimableAsync() is not StoredJob job)
            {
                return;
            }

            using PlanCache.OpenPlan? plan = await WaitForMemoryAsync(job);
            if (
                plan is not null
                && await _services.Store.ClaimAsync(_id, job.Epoch, _services.Cluster.Address, _services.Cluster.Name)
                    is StoredJob claimed
            )
            {
                await CoordinateAsync(claimed, plan);
            }
        }
        catch (JobStoreException problem)
        {
            _services.Log.StoreFailed(_id, problem.Message);
        }
        catch (Exception problem)
        {
            _services.Log.CoordinatorFailed(_id, problem.GetType().Name, problem);
        }
        finally
        {
            if (_handingOver)
            {
                // Workers keep their plans for the next coordinator.
                Feed.Close();
            }
            else
            {
                Abandon();
            }
        }
    }

    private async Task<StoredJob?> FindClaimableAsync()
    {
        StoredJob? job = await _services.PersistAsync(_id, () => _services.Store.FindAsync(_id), IsStopping);
        _jobEnded = job is null || job.Info.IsFinished;
        return !_jobEnded && (job!.Claim.Owner == _services.Cluster.Address || _services.Cluster.HasLapsed(job.Claim))
            ? job
            : null;
    }

    private async Task<PlanCache.OpenPlan?> WaitForMemoryAsync(StoredJob job)
    {
        while (!IsStopping())
        {
            if (_services.Plans.TryOpen(job) is PlanCache.OpenPlan plan)
            {
                return plan;
            }

            await _signal.WaitAsync(Tick);
        }

        return null;
    }

    private async Task CoordinateAsync(StoredJob job, PlanCache.OpenPlan plan)
    {
        using Activity? span = JobTraces
            .Start("jab.coordinate", job.TraceParent, _id, _services.Cluster.Name)
            ?.SetTag("jab.epoch", job.Epoch);
        _traceParent = span?.Id;
        var recorder = new JobRecorder(job, Feed, _services);
        using var turn = new CancellationTokenSource();
        recorder.KeepClaimAsync(turn.Token).Ignore();
        JobError? error;
        try
        {
            error = TurnPolicy.Exhausted(job) ?? await DriveAsync(job, plan, recorder);
        }
        catch (Exception problem) when (problem is not JobStoreException)
        {
            error = TurnPolicy.Verdict(job, problem, _planned);
            if (problem is DamagedRecordException)
            {
                _services.Log.Damaged(_id, problem.Message);
            }
            else if (error?.Code != Problem.InvalidInput)
            {
                _services.Log.CoordinatorFailed(_id, problem.GetType().Name, problem is JabInputException ? null : problem);
            }

            if (error is null)
            {
                Faulted = true;
                await Task.Delay(TurnPolicy.PauseAfter(problem), _services.Time);
                await _services.Store.ReleaseAsync(_id, job.Epoch, blameless: TurnPolicy.IsForAnotherRelease(problem));
            }
        }
        finally
        {
            await turn.CancelAsync();
        }

        if (error is not null)
        {
            span?.SetStatus(ActivityStatusCode.Error, OptionNames.Of(error.Code));
            await recorder.FailAsync(error, IsStopping);
            _jobEnded = !recorder.IsFenced;
        }

        if (recorder.IsFenced)
        {
            _services.Log.EpochOver(_id, job.Epoch);
        }
    }

    /// <returns>Why the job has failed; null if it has not.</returns>
    private async Task<JobError?> DriveAsync(StoredJob job, PlanCache.OpenPlan open, JobRecorder recorder)
    {
        if (_ledger is not ShardLedger ledger)
        {
            return null;
        }

        Feed.Publish(job.Info);
        var resumption = new Resumption(_id, _services);
        await _services.PersistAsync(_id, resumption.ReadAsync, IsStopping);

        JobPlan plan = await _services.PersistAsync(_id, open.GetAsync, IsStopping);
        _planned = true;
        SideLane side = _services.Side.Of(job.CallerName);
        JobState state = await side.RunAsync(() => resumption.StateOf(plan));
        _services.Log.Coordinating(_id, job.Epoch, state.Round, state.MergedShards);

        var merger = new Merger(state, resumption.Contributions, ledger, side, _services.Metrics);
        long? tickedAt = null;
        while (state.Result is null && ledger.Failure is null && !recorder.IsFenced && !IsStopping())
        {
            if (tickedAt is null || _services.Time.GetElapsedTime(tickedAt.Value) >= Tick * 0.9)
            {
                tickedAt = _services.Time.GetTimestamp();
                Offer(
                    _services.Cluster.ActiveSilos.Select(silo => silo.Address).Except(ledger.DropLost(_services.Cluster.IsDead))
                );
                recorder.Publish(merger);
                recorder.SaveIfDue(merger, ledger.RoundSecondsLeft);
            }

            Offer(ledger.TakeWaiting());
            await _signal.WaitAsync(Tick);
            await merger.MergeArrivalsAsync();
        }

        if (state.Result is not null)
        {
            await recorder.SucceedAsync(merger, plan.Request, IsStopping);
            _jobEnded = !recorder.IsFenced;
        }
        else if (_handingOver && _ledger is not null && ledger.Failure is null)
        {
            await recorder.HandOverAsync(merger, ledger.RoundSecondsLeft);
        }

        return ledger.Failure;
    }

    private void Offer(IEnumerable<string> silos)
    {
        foreach (string address in silos)
        {
            if (address == _services.Cluster.Address)
            {
                _services.Worker.Offer(_id);
            }
            else if (!_isAlone)
            {
                _services.Cluster.Worker(address).OfferAsync(_id).Ignore();
            }
        }
    }
}
