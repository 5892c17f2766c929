using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using JabCluster.Client;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Benchmarks;

/// <summary>
/// The shards and bytes a second that one coordinator merges, with checkpoints on, when workers only wait and return a canned
/// tally. The silos share this process and its cores but talk over TCP, so the figures are a floor. That rate times the time of a
/// real shard is the projected number of cores that one coordinator keeps busy.
/// </summary>
internal static class CoordinatorCapacity
{
    private const int Silos = 4;

    public static void Run()
    {
        // Every garbage collection scans every thread of the process. Few threads with short waits ask as much of the coordinator
        // without that cost, which a real one does not bear.
        RunAsync(threadsEach: 16, milliseconds: 1).GetAwaiter().GetResult();
        RunAsync(threadsEach: 256, milliseconds: 10).GetAwaiter().GetResult();
    }

    private static async Task RunAsync(int threadsEach, int milliseconds)
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using RedisServer redis = await RedisServer.StartAsync();
        var workers = new WaitingRunner(milliseconds);
        string[] settings =
        [
            "--urls=http://127.0.0.1:0",
            $"--Jab:Threads={threadsEach}",
            "--Jab:Limits:MaxJobSeconds=1e15",
            "--Jab:Cluster:ProbeSeconds=10",
            "--Logging:Console:LogLevel:Default=None",
            $"--Jab:Postgres={postgres.ConnectionString(await postgres.CreateDatabaseAsync())}",
            $"--Jab:Redis={redis.ConnectionString}",
        ];
        JabServer[] silos = await Task.WhenAll(
            Enumerable
                .Range(0, Silos)
                .Select(_ => JabServer.StartAsync(settings, services => services.AddSingleton<ShardRunner>(workers)))
        );
        using JabClient client = JabClient.OverHttp(silos[0].Addresses[0]);

        // The first job compiles the code on every silo.
        await client.RunAsync(
            Timing.Standard with
            {
                Replicates = 10_000_000_000,
                Calibrate = false,
                Targets = ["variance"],
                Intervals = [IntervalMethod.Normal],
            },
            Timing.Ar800
        );

        RunRequest defaults = Timing.Standard with { Replicates = 1_000_000_000_000, Jab = JabMethod.Coupled, Calibrate = false };
        RunRequest sums = defaults with { Targets = ["variance", "cdf:0"], Intervals = [IntervalMethod.Normal] };
        Console.WriteLine($"{Silos} silos of {threadsEach} threads that wait {milliseconds} ms");
        Console.WriteLine(
            $"{"job", -26} {"shards/s", 10} {"tally", 10} {"MB/s", 7} {"CPU a shard", 12} {"real shard", 11} {"cores fed", 10}"
        );
        foreach (
            (string name, RunRequest request) in new[]
            {
                ("jab off", sums with { Jab = JabMethod.Off }),
                ("coupled, variance and cdf", sums),
                ("coupled, default targets", defaults),
            }
        )
        {
            string id = (await client.SubmitAsync(request, Timing.Ar800)).Id;

            // Quantiles have pilots first; a round this large lasts for the whole measurement.
            JobInfo job = await client
                .WatchAsync(id)
                .FirstAsync(job => job.IsFinished || job.Progress is { Total: > 10_000_000_000, Done: > 0 });
            if (job.IsFinished)
            {
                throw new InvalidOperationException($"The job ended before it was measured: {job.Error?.Message}");
            }

            (double shards, double cores) = await MergedShardsPerSecondAsync(workers);
            await client.CancelAsync(id);
            double real = await workers.RealShardSecondsAsync();
            Console.WriteLine(
                $"{name, -26} {shards, 10:N0} {workers.TallyBytes, 8:N0} B {shards * workers.TallyBytes / 1e6, 7:F1} "
                    + $"{cores / shards * 1e6, 9:F0} µs {real, 9:F3} s {shards * real, 10:N0}"
            );
        }

        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
    }

    /// <summary>From the coordinator's own counter, since what workers finish can run ahead of the merge.</summary>
    /// <returns>That rate, and the cores that the coordinator and all workers used meanwhile.</returns>
    private static async Task<(double Shards, double Cores)> MergedShardsPerSecondAsync(WaitingRunner workers)
    {
        await Task.Delay(TimeSpan.FromSeconds(3));
        long merged = 0;
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, own) =>
                (instrument.Name == "jab.replicates" ? own : null)?.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<long>((_, replicates, _, _) => Interlocked.Add(ref merged, replicates));
        (long shards, long replicates, long start) = (workers.Shards, workers.Replicates, Stopwatch.GetTimestamp());
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        listener.Start();
        await Task.Delay(TimeSpan.FromSeconds(6));
        double replicatesPerShard = (double)(workers.Replicates - replicates) / (workers.Shards - shards);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        return (
            Interlocked.Read(ref merged) / replicatesPerShard / elapsed.TotalSeconds,
            (Environment.CpuUsage.TotalTime - cpu) / elapsed
        );
    }

    private sealed class WaitingRunner(int milliseconds) : ShardRunner
    {
        private readonly ConditionalWeakTable<JobRound, Lazy<byte[]>> _canned = [];
        private JobRound? _latest;
        private long _shards;
        private long _replicates;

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
            byte[] tally =
            [
                .. _canned.GetValue(round, opened => new Lazy<byte[]>(() => opened.Run(0, CancellationToken.None))).Value,
            ];
            Thread.Sleep(milliseconds);
            (_latest, TallyBytes) = (round, tally.Length);
            Interlocked.Increment(ref _shards);
            Interlocked.Add(ref _replicates, round.Replicates(shard));
            return tally;
        }
    }
}
