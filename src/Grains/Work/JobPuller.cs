using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>
/// Keeps this silo supplied with one job's shards: a loop with one call to the coordinator under way at a time.
/// </summary>
internal sealed class JobPuller(string jobId, WorkerServices services)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan DeclineFor = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LeaveWithin = TimeSpan.FromSeconds(5);

    private readonly Signal _signal = new();
    private readonly TaskCompletionSource _leaving = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Prompt() => _signal.Set();

    public void Leave()
    {
        _leaving.TrySetResult();
        _signal.Set();
    }

    /// <summary>Ends when the job does, or when this silo cannot work on it now; the coordinator then offers it again.</summary>
    public async Task RunAsync()
    {
        TimeSpan rest = TimeSpan.Zero;
        try
        {
            if (await services.Store.FindAsync(jobId) is { Info.IsFinished: false } job)
            {
                using PlanCache.OpenPlan? plan = services.Plans.TryOpen(job);
                if (plan is null)
                {
                    rest = Heartbeat;
                }
                else if (
                    await Task.WhenAny(plan.GetAsync(), _leaving.Task) is Task<JobPlan> planned
                    && !_leaving.Task.IsCompleted
                )
                {
                    await PullAsync(await planned, new ShardQueue(services, _signal, job.CallerName, plan.MaxThreads));
                }
            }
        }
        catch (JobStoreException problem)
        {
            services.Log.StoreFailed(jobId, problem.Message);
            rest = Heartbeat * 2;
        }
        catch (Exception problem) when (problem is DamagedRecordException or OutOfMemoryException)
        {
            // Its coordinator reports damage, and both can pass: data are sent again, and other jobs end.
            services.Log.Postponed(jobId, problem.GetType().Name);
            rest = Heartbeat * 4;
        }
        catch (Exception problem)
        {
            services.Log.Declined(jobId, problem.GetType().Name, problem is JabInputException ? null : problem);
            rest = DeclineFor;
        }

        await _leaving.Task.WaitAsync(rest, services.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task PullAsync(JobPlan plan, ShardQueue queue)
    {
        services.Pool.Add(queue);
        try
        {
            Task opening = Task.CompletedTask;
            long answeredAt = services.Time.GetTimestamp();
            long? leftAt = null;
            while (
                services.Time.GetElapsedTime(answeredAt) < GiveUpAfter
                && !(leftAt is long left && services.Time.GetElapsedTime(left) > LeaveWithin)
            )
            {
                leftAt ??= _leaving.Task.IsCompleted ? services.Time.GetTimestamp() : null;
                WorkReport report = queue.Report(leaving: leftAt is not null);
                WorkOrder order = await ExchangeAsync(report);
                if (order.IsOver || (leftAt is not null && report.Holding.Length == 0))
                {
                    return;
                }

                if (order.Round != WorkOrder.NoRound)
                {
                    answeredAt = services.Time.GetTimestamp();
                    queue.Apply(report, order);
                    opening = order.Description is null ? opening : OpenAsync(plan, order, queue);
                }
                else if (services.Time.GetElapsedTime(answeredAt) > ShardLedger.MaxSilence && await HasEndedAsync())
                {
                    return;
                }

                await _signal.WaitAsync(Heartbeat);
                await (opening.IsCompleted ? opening : Task.CompletedTask);
            }
        }
        finally
        {
            queue.Clear();
            services.Pool.Remove(queue);
        }
    }

    /// <summary>A job may end out of this silo's reach, and must not keep its memory here.</summary>
    private async Task<bool> HasEndedAsync()
    {
        try
        {
            return await services.Store.FindAsync(jobId) is not { Info.IsFinished: false };
        }
        catch (JobStoreException)
        {
            return false;
        }
    }

    private JobRun? StandIn() => services.LocalRuns.ById.GetValueOrDefault(jobId) is { IsOver: false } run ? run : null;

    private async Task<WorkOrder> ExchangeAsync(WorkReport report)
    {
        if (StandIn() is JobRun local)
        {
            return local.Exchange(report);
        }

        try
        {
            Task<WorkOrder> call = services.Cluster.Coordinator(jobId).ExchangeAsync(report);
            call.Ignore();
            while (!call.IsCompleted && StandIn() is null)
            {
                await ((Task)call.WaitAsync(Heartbeat, services.Time)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            return call.IsCompleted ? await call : WorkOrder.NotReady;
        }
        catch (Exception problem)
        {
            // Whatever became of the call, the next report states the whole position again.
            string cause = problem.GetType().Name;
            services.Log.CoordinatorSilent(jobId, cause);
            return WorkOrder.NotReady;
        }
    }

    /// <summary>Builds the round's tables while the loop keeps reporting, so that the leases stay this silo's.</summary>
    private async Task OpenAsync(JobPlan plan, WorkOrder order, ShardQueue queue) =>
        queue.Begin(
            new OpenRound(
                jobId,
                order.Round,
                order.RoundNumber ?? order.Round,
                await services.Side.Of(queue.CallerName).RunAsync(() => plan.OpenRound(order.Description!)),
                order.TraceParent
            )
        );
}
