using System.Diagnostics;
using System.Globalization;
using JabCluster.Client;

namespace JabCluster.Benchmarks;

/// <summary>
/// What a cluster costs: two one-thread silo processes on PostgreSQL and Redis, with checkpoints on, against two threads of this
/// process.
/// </summary>
internal static class TwoSilos
{
    public static void Run() => RunAsync().GetAwaiter().GetResult();

    private static async Task RunAsync()
    {
        double seconds = double.Parse(Environment.GetEnvironmentVariable("JOB_SECONDS") ?? "30", CultureInfo.InvariantCulture);
        RunRequest trial = Timing.Standard with { Jab = JabMethod.Coupled, Replicates = 4_000_000 };
        RunRequest request = trial with { Replicates = (long)(seconds * Timing.Rate(Timing.Ar800, trial, threads: 2)) };
        (RunResult expected, double before) = Timing.Once(Timing.Ar800, request, threads: 2);
        (JobResult result, double clustered) = await OnSilosAsync(trial, request);
        double after = Timing.Once(Timing.Ar800, request, threads: 2).Seconds;

        bool same = JabJson.Write(expected.AsRequested(request)) == JabJson.Write(result with { Execution = null });
        Console.WriteLine(
            $"coupled JAB, {request.Replicates:N0} replicates; the results are {(same ? "the same" : "DIFFERENT")}"
        );
        Console.WriteLine($"two threads  {before, 7:F2} s before and {after:F2} s after");
        Console.WriteLine(
            $"two silos    {clustered, 7:F2} s from submission to result, "
                + $"{(before + after) / 2 / clustered:P1} of their speed; "
                + $"shards {string.Join(" + ", result.Execution!.ShardsBySilo!.Values)}"
        );
    }

    private static async Task<(JobResult, double Seconds)> OnSilosAsync(RunRequest warmUp, RunRequest request)
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using RedisServer redis = await RedisServer.StartAsync();
        var settings = new Dictionary<string, string>
        {
            ["Jab__Threads"] = "1",
            ["Jab__Postgres"] = postgres.ConnectionString(await postgres.CreateDatabaseAsync()),
            ["Jab__Redis"] = redis.ConnectionString,
        };
        using SiloProcess first = await SiloProcess.StartAsync(SiloProcess.Program, settings),
            second = await SiloProcess.StartAsync(SiloProcess.Program, settings);
        using JabClient client = JabClient.OverHttp(first.Url);

        // Three short jobs first, as this process had, so that neither side is timed while it compiles.
        for (int run = 0; run < 3; run++)
        {
            await client.RunAsync(warmUp, Timing.Ar800);
        }

        long start = Stopwatch.GetTimestamp();
        return (await client.RunAsync(request, Timing.Ar800), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
