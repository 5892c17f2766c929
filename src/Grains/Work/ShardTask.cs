using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using JabCluster.Contracts;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>A round whose tables are built on this silo.</summary>
internal sealed record OpenRound(string JobId, int Key, int Number, JobRound Shards, string? TraceParent);

/// <summary>One run of one shard on a compute thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer or links holds nothing to dispose.")]
internal sealed class ShardTask(OpenRound round, long shard, bool traced, WorkerServices services)
{
    private readonly CancellationTokenSource _unwanted = new();

    public long Shard => shard;

    public long Replicates { get; private set; }

    public void Cancel() => _unwanted.Cancel();

    /// <returns>Null if it was cancelled.</returns>
    public ShardOutcome? Run()
    {
        using Activity? span =
            traced && round.TraceParent is not null
                ? JobTraces.Start("jab.shard", round.TraceParent, round.JobId, services.Cluster.Name)
                : null;
        span?.SetTag("jab.round", round.Number).SetTag("jab.shard", shard);
        long started = services.Time.GetTimestamp();
        try
        {
            byte[] tally = services.Runner.Run(round.Shards, shard, _unwanted.Token);
            double seconds = services.Time.GetElapsedTime(started).TotalSeconds;
            Replicates = round.Shards.Replicates(shard);
            services.Metrics.ComputedReplicates.Add(Replicates);
            services.Metrics.ShardSeconds.Record(seconds);
            services.Log.ShardComputed(round.JobId, round.Number, shard, seconds);
            return new ShardOutcome(shard, seconds, tally);
        }
        catch (OperationCanceledException) when (_unwanted.IsCancellationRequested)
        {
            return null;
        }
        catch (JabInputException problem)
        {
            return Failed(JobError.Of(problem));
        }
        catch (Exception problem)
        {
            services.Log.ShardThrew(round.JobId, round.Number, shard, problem);
            if (problem is OutOfMemoryException)
            {
                // Memory comes back as other shards end, so it is given time before the next try is spent.
                _unwanted.Token.WaitHandle.WaitOne(TurnPolicy.PauseAfter(problem));
            }

            return Failed(new JobError(Problem.JobFailed, $"{problem.GetType().Name}: {problem.Message}"));
        }

        ShardOutcome Failed(JobError error)
        {
            span?.SetStatus(ActivityStatusCode.Error, OptionNames.Of(error.Code));
            return new ShardOutcome(shard, services.Time.GetElapsedTime(started).TotalSeconds, Tally: null, error);
        }
    }
}
