using System.Runtime.ExceptionServices;

namespace JabCluster.Statistics.Jobs;

/// <summary>Drives a job on threads of this process.</summary>
public sealed class LocalRunner
{
    /// <summary>The most threads that a runner takes.</summary>
    public const int MaxThreads = 1024;

    // Bounds the tallies that wait in memory behind a slow shard.
    private const int LookaheadPerThread = 8;

    /// <summary>How many threads compute. Default: one for each core.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, MaxThreads);

    /// <summary>
    /// Called after each shard while no other thread touches the state: the place to show progress or save a checkpoint.
    /// </summary>
    public Action<JobState>? AfterShard { get; init; }

    internal LaneWidth Width { get; init; } = LaneWidths.Widest;

    /// <summary>
    /// Runs the job from where it stands to its end. After a cancellation the state can still be checkpointed or run on.
    /// </summary>
    /// <returns>The state's <see cref="JobState.Result"/>.</returns>
    /// <exception cref="JabInputException">The data turn out not to suit the request.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public JobResult Run(JobState state, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (Threads is < 1 or > MaxThreads)
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"The number of threads must be from 1 to {MaxThreads}, not {Threads}."
            );
        }

        while (state.CurrentRound is Round round)
        {
            RunRound(state, round, cancellation);
        }

        return state.Result!;
    }

    private void RunRound(JobState state, Round round, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        object gate = new();
        int number = state.Round;
        long next = state.MergedShards;
        ExceptionDispatchInfo? failure = null;

        Thread[] helpers =
        [
            .. Enumerable
                .Range(1, (int)Math.Min(Threads, round.Shards - next) - 1)
                .Select(_ => new Thread(Work) { IsBackground = true }),
        ];
        Array.ForEach(helpers, helper => helper.Start());
        Work();
        Array.ForEach(helpers, helper => helper.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                while (Take() is long shard)
                {
                    stop.Token.ThrowIfCancellationRequested();
                    Tally tally = round.Run(shard, new ShardContext(Width, stop.Token));
                    lock (gate)
                    {
                        state.AcceptTally(number, shard, tally);
                        AfterShard?.Invoke(state);
                        Monitor.PulseAll(gate);
                    }
                }
            }
            catch (Exception problem)
            {
                lock (gate)
                {
                    failure ??= ExceptionDispatchInfo.Capture(problem);
                    stop.Cancel();
                    Monitor.PulseAll(gate);
                }
            }
        }

        long? Take()
        {
            lock (gate)
            {
                while (failure is null && next < round.Shards && next >= state.MergedShards + (LookaheadPerThread * Threads))
                {
                    Monitor.Wait(gate);
                }

                return failure is null && next < round.Shards ? next++ : null;
            }
        }
    }
}
