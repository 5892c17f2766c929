using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using JabCluster.Client;
using JabCluster.Grains;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Benchmarks;

/// <summary>
/// The shards and bytes a second that one coordinator merges, with checkpoints on, when workers only wait and return a canned tally.
/// The silos share this process and its cores but talk over TCP, so the figures are a floor.
/// That rate times the time of a real shard is the projected number of cores that one coordinator keeps busy.
/// </summary>
internal static class CoordinatorCapacity
{
    private const int Silos = 4;
    private const int ThreadsEach = 256;

    public static void Run() => RunAsync().GetAwaiter().GetResult();

    private static async Task RunAsync()
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using RedisServer redis = await RedisServer.StartAsync();
        var workers = new WaitingRunner();
        string[] settings =
        [
            "--urls=http://127.0.0.1:0", $"--Jab:Threads={ThreadsEach}", "--Jab:Limits:MaxJobSeconds=1e15", "--Jab:Cluster:ProbeSeconds=10", "--Logging:Console:LogLevel:Default=None",
            $"--Jab:Postgres={postgres.ConnectionString(await postgres.CreateDatabaseAsync())}", $"--Jab:Redis={redis.ConnectionString}",
        ];
        JabServer[] silos = await Task.WhenAll(Enumerable.Range(0, Silos).Select(_ => JabServer.StartAsync(settings, services => services.AddSingleton<ShardRunner>(workers))));
        using JabClient client = JabClient.OverHttp(silos[0].Addresses[0]);

        // The first job compiles the code on every silo.
        await client.RunAsync(Timing.Standard with { Replicates = 10_000_000_000, Targets = ["variance"], Intervals = [IntervalMethod.Normal] }, Timing.Ar800);

        // Without quantiles there are no pilots, so the whole measurement falls in one round.
        RunRequest plain = Timing.Standard with { Replicates = 1_000_000_000_000, Targets = ["variance", "cdf:0"], Intervals = [IntervalMethod.Normal] };
        Console.WriteLine($"{Silos} silos of {ThreadsEach} waiting threads\n{"job",-12} {"shard",8} {"asked for",10} {"shards/s",10} {"tally",10} {"MB/s",7} {"CPU a shard",12} {"real shard",11} {"cores fed",10}");
        foreach ((string name, RunRequest request) in new[] { ("plain", plain), ("coupled JAB", plain with { Jab = JabMethod.Coupled }) })
        {
            // Two overloads, then the load of as many real cores as there are threads.
            double real = 0;
            foreach (int? wait in (int?[])[10, 100, null])
            {
                int milliseconds = workers.Milliseconds = wait ?? (int)Math.Round(1000 * real);
                string id = (await client.SubmitAsync(request, Timing.Ar800)).Id;
                await client.WatchAsync(id).FirstAsync(job => job.IsFinished || job.Progress is { Total: 1_000_000_000_000, Done: > 0 });
                (double shards, double cores) = await MergedShardsPerSecondAsync(workers);
                await client.CancelAsync(id);
                real = wait is null ? milliseconds / 1000.0 : await workers.RealShardSecondsAsync();
                Console.WriteLine(
                    $"{name,-12} {milliseconds,5} ms {Silos * ThreadsEach * 1000.0 / milliseconds,10:N0} {shards,10:N0} {workers.TallyBytes,8:N0} B " +
                    $"{shards * workers.TallyBytes / 1e6,7:F1} {cores / shards * 1e6,9:F0} µs {real,9:F3} s {shards * real,10:N0}");
            }
        }

        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
    }

    /// <summary>From the coordinator's own counter, since what workers finish can run ahead of the merge.</summary>
    /// <returns>That rate, and the cores that the coordinator and all workers used meanwhile.</returns>
    private static async Task<(double Shards, double Cores)> MergedShardsPerSecondAsync(WaitingRunner workers)
    {
        await Task.Delay(TimeSpan.FromSeconds(3));
        long merged = 0;
        using var listener = new MeterListener { InstrumentPublished = (instrument, own) => (instrument.Name == "jab.replicates" ? own : null)?.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((_, replicates, _, _) => Interlocked.Add(ref merged, replicates));
        (long shards, long replicates, long start) = (workers.Shards, workers.Replicates, Stopwatch.GetTimestamp());
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        listener.Start();
        await Task.Delay(TimeSpan.FromSeconds(6));
        double replicatesPerShard = (double)(workers.Replicates - replicates) / (workers.Shards - shards);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        return (Interlocked.Read(ref merged) / replicatesPerShard / elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpu) / elapsed);
    }

    private sealed class WaitingRunner : ShardRunner
    {
        private readonly ConditionalWeakTable<JobRound, Lazy<byte[]>> _canned = [];
        private JobRound? _latest;
        private long _shards;
        private long _replicates;

        public int Milliseconds { get; set; }

        public int TallyBytes { get; private set; }

        public long Shards => Interlocked.Read(ref _shards);

        public long Replicates => Interlocked.Read(ref _replicates);

        /// <summary>What computing a shard of the latest job takes, once the silos have fallen quiet.</summary>
        public async Task<double> RealShardSecondsAsync()
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            return Timing.Best(() =>
            {
                long start = Stopwatch.GetTimestamp();
                _latest!.Run(0, CancellationToken.None);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });
        }

        public override byte[] Run(JobRound round, long shard, CancellationToken cancellation)
        {
            // A copy, since Orleans would send one array that a batch repeats only once.
            byte[] tally = [.. _canned.GetValue(round, opened => new Lazy<byte[]>(() => opened.Run(0, CancellationToken.None))).Value];
            Thread.Sleep(Milliseconds);
            (_latest, TallyBytes) = (round, tally.Length);
            Interlocked.Increment(ref _shards);
            Interlocked.Add(ref _replicates, round.Replicates(shard));
            return tally;
        }
    }
}
