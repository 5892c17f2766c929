using JabCluster.Statistics.Jobs;

namespace JabCluster.Cluster.Tests;

/// <summary>The jobs that tests submit, and what they must give.</summary>
internal static class Jobs
{
    public static DataSet Sunspots { get; } = DataSet.Of(Repository.Column("sunspots.csv", "sunspots"), "sunspots");

    /// <summary>The same rows as two dated chains, whose times start again.</summary>
    public static DataSet Chained { get; } =
        new DataSet(
            Sunspots.Columns,
            time: new TimeAxis("day", Enumerable.Range(0, Sunspots.Rows).Select(row => row % 70 * 30.0).ToArray(), IsDate: true)
        )
        {
            Selection = "Only the rows where 'site' is north.",
        }.WithChains([new("first", 70), new("second", Sunspots.Rows - 70)]);

    /// <summary>A bootstrap with the JAB: several rounds and some hundreds of shards, but little arithmetic.</summary>
    public static RunRequest Full { get; } =
        new()
        {
            Replicates = 600_000,
            Jab = JabMethod.Coupled,
            Seed = 7,
        };

    public static RunRequest Small(long seed = 1) =>
        new()
        {
            Replicates = 2_000,
            Jab = JabMethod.Off,
            Targets = ["variance"],
            Intervals = [IntervalMethod.Normal],
            Seed = seed,
        };

    /// <summary>The bytes that must not depend on where a job ran.</summary>
    public static string Bytes(JobResult result) => JabJson.Write(result with { Execution = null });

    public static string InProcess(JobRequest request, DataSet? data, StatisticRegistry? statistics = null) =>
        Bytes(
            new LocalRunner { Threads = 1 }
                .Run(JobPlan.Create(request, data, statistics).Start())
                .AsRequested(request)
        );

    /// <summary>The progress of a run in this process after 0, 1, 2, … shards, and the replicates that it drew.</summary>
    public static (List<string> Progress, long Replicates) Course(JobRequest request, DataSet data)
    {
        JobState state = JobPlan.Create(request, data).Start();
        List<string> progress = [Text(state.Progress())];
        new LocalRunner { Threads = 1, AfterShard = current => progress.Add(Text(current.Progress())) }.Run(state);
        return (progress, state.ReplicatesDrawn);
    }

    public static string Text(JobProgress progress) => $"{progress.Phase} {progress.Done}/{progress.Total}";

    public static async Task<JobInfo> EndAsync(this IJabClient client, string id)
    {
        using var limit = new CancellationTokenSource(Eventually.Limit);
        return await client.WatchAsync(id, limit.Token).LastAsync();
    }

    public static async Task AssertRefusedAsync(Problem expected, Func<Task> call) =>
        Assert.Equal(expected, (await Assert.ThrowsAsync<JabClusterException>(call)).Problem);
}
