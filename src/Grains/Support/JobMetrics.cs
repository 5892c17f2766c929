using System.Diagnostics.Metrics;
using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Grains;

/// <summary>The instruments of one silo. No tag holds a job id, so their number stays fixed.</summary>
internal sealed class JobMetrics
{
    public const string MeterName = "JabCluster";

    private static readonly InstrumentAdvice<double> Durations = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10],
    };

    private readonly Counter<long> _retries;

    public JobMetrics(IMeterFactory meters, JobOptions options)
    {
        Meter meter = meters.Create(MeterName);
        MergedReplicates = meter.CreateCounter<long>(
            "jab.replicates",
            "{replicate}",
            "Bootstrap replicates merged by the coordinators on this silo."
        );
        ComputedReplicates = meter.CreateCounter<long>(
            "jab.computed.replicates",
            "{replicate}",
            "Bootstrap replicates computed on this silo, repeats included."
        );
        ShardSeconds = meter.CreateHistogram("jab.shard.duration", "s", "Time to compute one shard.", tags: null, Durations);
        CheckpointSeconds = meter.CreateHistogram(
            "jab.checkpoint.duration",
            "s",
            "Time to store one checkpoint.",
            tags: null,
            Durations
        );
        BusyThreads = meter.CreateUpDownCounter<int>("jab.busy.threads", "{thread}", "Compute threads that are running a shard.");
        _retries = meter.CreateCounter<long>("jab.shard.retries", "{shard}", "Shards issued again, by reason.");
        meter.CreateObservableGauge("jab.threads", () => options.Threads, "{thread}", "Compute threads on this silo.");
        meter.CreateObservableGauge(
            "jab.queued.work",
            () => QueuedSeconds,
            "s",
            "Estimated work left in the whole cluster, in seconds of one core."
        );
        meter.CreateObservableGauge("jab.jobs", ObserveJobs, "{job}", "Jobs in the store, by status.");
    }

    public Counter<long> MergedReplicates { get; }

    public Counter<long> ComputedReplicates { get; }

    public Histogram<double> ShardSeconds { get; }

    public Histogram<double> CheckpointSeconds { get; }

    public UpDownCounter<int> BusyThreads { get; }

    public double QueuedSeconds { get; set; }

    public IReadOnlyDictionary<JobStatus, long> Jobs { get; set; } = new Dictionary<JobStatus, long>();

    public void CountRetry(RetryReason reason) => _retries.Add(1, Tag(reason));

    /// <summary>A rate can only be taken of a counter that was there before it first moved.</summary>
    public void StartCountersAtZero()
    {
        MergedReplicates.Add(0);
        ComputedReplicates.Add(0);
        BusyThreads.Add(0);
        Array.ForEach(Enum.GetValues<RetryReason>(), reason => _retries.Add(0, Tag(reason)));
    }

    private static KeyValuePair<string, object?> Tag(RetryReason reason) => new("reason", OptionNames.Of(reason));

    private IEnumerable<Measurement<long>> ObserveJobs() =>
        Enum.GetValues<JobStatus>()
            .Select(status => new Measurement<long>(
                Jobs.GetValueOrDefault(status),
                new KeyValuePair<string, object?>("status", OptionNames.Of(status))
            ));
}

internal enum RetryReason
{
    Lost,
    Slow,
    Error,
}
