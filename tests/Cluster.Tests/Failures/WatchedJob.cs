using System.Collections.Concurrent;
using System.Diagnostics;

namespace JabCluster.Cluster.Tests;

/// <summary>
/// A job under way on silo processes, with one watcher over HTTP and one over Orleans that must both outlive whatever the test
/// does.
/// </summary>
internal sealed class WatchedJob : IAsyncDisposable
{
    private static readonly Lazy<(List<string> Progress, long Replicates)> Course = new(() =>
        Jobs.Course(Jobs.Full, Jobs.Sunspots)
    );
    private static readonly Lazy<string> Expected = new(() => Jobs.InProcess(Jobs.Full, Jobs.Sunspots));

    private readonly ProcessCluster _cluster;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<(TimeSpan At, JobInfo Job)> _seen = [];
    private readonly OrleansConnection? _orleans;
    private readonly Task _watching;
    private readonly Task<JobInfo>? _watchingOverOrleans;
    private readonly int _silos;

    private WatchedJob(ProcessCluster cluster, JobInfo job, OrleansConnection? orleans)
    {
        (_cluster, Id, _orleans, _silos) = (cluster, job.Id, orleans, cluster.Running.Count);
        Coordinator = cluster.Running.Single(silo => silo.Name == job.Coordinator);

        // The watcher is served by the silo that most tests take away.
        Client = cluster.Connect(Coordinator);
        _watching = Task.Run(async () =>
        {
            await foreach (JobInfo change in Client.WatchAsync(Id, _stop.Token))
            {
                _seen.Enqueue((_clock.Elapsed, change));
            }
        });
        _watchingOverOrleans = orleans?.Client.WatchAsync(Id, _stop.Token).LastAsync().AsTask();
    }

    public string Id { get; }

    public JabClient Client { get; }

    /// <summary>The silo that coordinated it first.</summary>
    public SiloProcess Coordinator { get; }

    public TimeSpan Now => _clock.Elapsed;

    /// <summary>Submits the job and returns once it has done so many seconds of work on every silo.</summary>
    public static async Task<WatchedJob> StartAsync(ProcessCluster cluster, double seconds)
    {
        OrleansConnection? orleans = cluster.Redis is null ? null : await cluster.ConnectOrleansAsync();
        using JabClient client = cluster.Connect();
        string id = (await client.SubmitAsync(Jobs.Full, Jobs.Sunspots)).Id;
        var job = new WatchedJob(
            cluster,
            await client.WatchAsync(id).FirstAsync(change => change.Coordinator is not null),
            orleans
        );
        await job.ReachAsync((int)(seconds * job._silos / ProcessCluster.PaceSeconds));
        return job;
    }

    /// <summary>
    /// The most shards that the watcher had seen merged by then. Every progress must be one that the run in this process had too.
    /// </summary>
    public int Position(TimeSpan? at = null) =>
        _seen.Where(seen => !(seen.At > at)).Select(seen => PositionOf(seen.Job)).DefaultIfEmpty().Max();

    /// <summary>Waits until the merge is past all that was finished or in the silos' hands at <paramref name="fault"/>.</summary>
    /// <returns>How long after the fault the watcher saw that.</returns>
    public async Task<TimeSpan> ResumeAsync(TimeSpan fault)
    {
        int beyond = Position(fault) + (2 * _silos) + 2;
        await ReachAsync(beyond);
        return _seen.First(seen => PositionOf(seen.Job) >= beyond).At - fault;
    }

    /// <summary>Lets the job run to its end, and checks all that no failure may change.</summary>
    public async Task<JobResult> FinishAsync()
    {
        _cluster.StopPacing();
        await _watching.WaitAsync(Eventually.Limit);
        Assert.Equal(JobStatus.Succeeded, _seen.Last().Job.Status);
        Assert.Equal(
            JobStatus.Succeeded,
            _watchingOverOrleans is null ? JobStatus.Succeeded : (await _watchingOverOrleans.WaitAsync(Eventually.Limit)).Status
        );
        Assert.Equal(_seen.Select(seen => seen.Job.Sequence).Distinct().Order(), _seen.Select(seen => seen.Job.Sequence));

        JobResult result = await Client.GetResultAsync(Id);
        Assert.Equal(Expected.Value, Jobs.Bytes(result));
        Assert.Equal(Course.Value.Progress.Count - 1, result.Execution!.ShardsBySilo!.Values.Sum());
        await Eventually.TrueAsync(() => _cluster.Logged(LogEvents.Ended, Id).Count > 0);
        Assert.Single(_cluster.Logged(LogEvents.Ended, Id));
        return result;
    }

    /// <summary>Checks the promise for a crash: progress within 15 s, and at most 5 s of the cluster's work done again.</summary>
    public async Task AssertRecoversAsync(TimeSpan fault)
    {
        TimeSpan pause = await ResumeAsync(fault);
        await FinishAsync();
        double repeated = _cluster.RepeatedShards(Id) * ProcessCluster.PaceSeconds / _silos;
        Report($"progress resumed after {pause.TotalSeconds:0.0} s; {repeated:0.0} s of work was repeated");

        // Silos start within 4 s unless other programs are taking the cores, and only then is more time allowed.
        Assert.InRange(pause.TotalSeconds, 0, 15 + (3 * Math.Max(0, _cluster.StartTime.TotalSeconds - 4)));
        Assert.InRange(repeated, 0, 5);
    }

    public static void Report(string figures) =>
        TestContext.Current.SendDiagnosticMessage($"{TestContext.Current.TestMethod?.MethodName}: {figures}");

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await (_orleans?.DisposeAsync() ?? ValueTask.CompletedTask);
        Client.Dispose();
        _stop.Dispose();
    }

    private static int PositionOf(JobInfo job)
    {
        int position = job.Progress is null ? 0 : Course.Value.Progress.IndexOf(Jobs.Text(job.Progress));
        Assert.True(position >= 0, $"A run in this process never had this progress: {job.Progress}");
        return position;
    }

    private async Task ReachAsync(int shards)
    {
        await Eventually.TrueAsync(() => _watching.IsCompleted || Position() >= shards);
        await (_watching.IsFaulted ? _watching : Task.CompletedTask);
        Assert.False(_watching.IsCompleted, $"The job ended before the test was done with it: {_seen.Last().Job}");
    }
}
