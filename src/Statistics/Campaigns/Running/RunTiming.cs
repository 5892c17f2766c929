using System.Diagnostics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Times a few runs of each batch that calls users' code, whose cost no model knows. Only the shards' sizes follow.
/// </summary>
internal static class RunTiming
{
    private const double EnoughSeconds = 0.02;

    // A first call that is quicker than this may be mostly the start of an interpreter.
    private const double LongestStart = 10;

    public static FoldStep Step(IReadOnlyList<Batch> batches) =>
        new(
            "timing",
            batches.Count,
            (shard, context) => Tally.Of(SecondsOfRun(batches[(int)shard], context)),
            (earlier, later) => Tally.Of([.. earlier.Values, .. later.Values])
        );

    private static double SecondsOfRun(Batch batch, ShardContext context)
    {
        var watch = Stopwatch.StartNew();
        _ = KeptRun.Of(batch, 1, context);
        if (watch.Elapsed.TotalSeconds > LongestStart || batch.Runs == 1)
        {
            return watch.Elapsed.TotalSeconds;
        }

        watch.Restart();
        long timed = 0;
        do
        {
            _ = KeptRun.Of(batch, 1 + ++timed, context);
        } while (watch.Elapsed.TotalSeconds < EnoughSeconds && timed + 1 < batch.Runs);
        return watch.Elapsed.TotalSeconds / timed;
    }
}
