using System.Diagnostics;
using System.Globalization;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>Runs each job in a process whose heap is limited to the job's <see cref="MemoryNeed"/>, and finds its peak.</summary>
internal static class MemoryEstimates
{
    /// <summary>The first argument of a child process; the second is its case's number.</summary>
    public const string ChildArgument = "--memory-case";

    private const int Threads = 2;
    private const int WaitingEach = 4;
    private const double Megabyte = 1 << 20;

    // The runtime's own objects, and the room that its collector needs to work in.
    private const long RuntimeBytes = 16 << 20;

    private const int Long = 50_000;
    private const string Few = "'blockLength':50,'replicates':200";
    private const string Plain = $"{Few},'jab':'off'";
    private const string Model = "'runs':4,'truthSeries':8,'models':[{'ar':0.5}]";

    private static readonly string ManySizes = string.Join(',', Enumerable.Range(30, 200));

    private static readonly JobCase[] Cases =
    [
        .. "mean variance sd skewness kurtosis autocovariance:2 autocorrelation:1 sharpe ar:2"
            .Split(' ')
            .Select(name => new JobCase($"'statistic':'{name}',{Few}", Long)),
        .. "covariance correlation ratio".Split(' ').Select(name => new JobCase($"'statistic':'{name}',{Few}", Long, 2)),
        .. "median quantile:0.9 trimmed-mean:0.1 huber gini-difference median(x)-mean(x^2) own-ordered"
            .Split(' ')
            .Select(name => new JobCase($"'statistic':'{name}',{Plain}", Long)),
        new($"'statistic':'ols',{Few}", Long, 5),
        new("'statistic':'ar:16','blockLength':50,'replicates':32,'jab':'off'", 200_000),
        new("'statistic':'ar:16','blockLength':50,'replicates':32,'jab':'off'", 2000),
        new("'statistic':'ar:16','blockLength':500,'replicates':100,'interval':['percentile']", Long),
        new($"'statistic':'sd(x)/mean(abs(x))',{Few}", Long),
        .. "exact smoothed reuse coupled edgeworth"
            .Split(' ')
            .Select(method => new JobCase($"'blockLength':50,'delete':20,'replicates':2000,'jab':'{method}'", Long)),
        new("'blockLength':50,'replicates':2000", Long, IsBinary: true),
        new("'blockLength':50,'replicates':2000,'jab':'coupled','interval':['percentile','basic']", Long, IsBinary: true),
        new("'statistic':'median','blockLength':500,'replicates':64,'jab':'coupled'", 5000),
        new("'statistic':'ar:2','blockLength':50,'replicates':40000,'jab':'off','interval':['bca','studentized']", Long),
        .. "circular nonoverlapping stationary tapered weighted"
            .Split(' ')
            .Select(scheme => new JobCase($"'statistic':'sd','scheme':'{scheme}',{Plain}", 500_000)),
        new("'statistic':'sd','scheme':'iid','replicates':64,'jab':'off'", 500_000),
        new("'statistic':'ar:2','scheme':'sieve','replicates':32", 500_000),
        new("'statistic':'sd','blockLength':'nppi','replicates':200", Long),
        .. "politis-white hhj".Split(' ').Select(rule => new JobCase($"'kind':'block-length','method':'{rule}'", 500_000)),
        new("'kind':'block-length','method':'nppi','statistic':'sharpe','replicates':500", Long),
        new("'kind':'variance','statistic':'ar:2'", 500_000),
        new($"'kind':'variance','method':'all','statistic':'ar:2',{Few}", Long),
        new("'replicates':100", 2_000_000),
        new("'replicates':100,'burnIn':'auto'", 2_000_000) { Chains = 4 },
        new($"'statistic':'ar:2','burnIn':10,{Plain}", 1_000_000) { Chains = 1000 },
        new($"'statistic':'sd','period':12,{Plain}", 2_000_000),
        new("'scheme':'wild','replicates':100", 2_000_000),
        new("'statistic':'trend','period':12,'burnIn':'auto','replicates':32,'jab':'off'", 1_000_000),
        new($"'statistic':'shortfall:0.05',{Plain}", 500_000),
        new("'statistic':'median','replicates':32,'jab':'off'", 2_000_000),
        new($"{Model},'sizes':[500000],'analyses':[{{'statistic':'ar:2',{Plain}}}]", 0),
        new($"{Model},'sizes':[50000],'analyses':[{{'statistic':'sd','jab':'coupled',{Few}}}]", 0),
        new($"{Model},'sizes':[{ManySizes}],'analyses':[{{'statistic':'ar:4','replicates':100}}]", 0),
    ];

    public static void Run()
    {
        Console.WriteLine($"Each heap is limited to the estimate for {Threads} threads plus {RuntimeBytes / Megabyte} MB.\n");
        Console.WriteLine("| Job | Estimate, MB | Peak, MB | Ratio |\n|---|--:|--:|--:|");
        foreach ((int number, JobCase job) in Cases.Index())
        {
            long estimate = MemoryNeed.Of(job.Request, job.Rows, job.Columns, JobCase.Statistics).Total(Threads);
            string figures = PeakInChild(number, estimate + RuntimeBytes) is long peak
                ? $"{peak / Megabyte:0} | {(double)estimate / peak:0.0}"
                : "FAILED | ";
            Console.WriteLine($"| {job.Label} | {estimate / Megabyte:0} | {figures} |");
        }
    }

    /// <summary>Prints the most that a full collection found alive, over what was alive before the job.</summary>
    public static void RunChild(int number)
    {
        long before = LiveBytes();
        long peak = 0;
        using var done = new ManualResetEventSlim();
        var sampler = new Thread(() =>
        {
            // Pausing for twice as long as a collection took leaves the job most of the time.
            for (var pause = TimeSpan.Zero; !done.Wait(pause + TimeSpan.FromMilliseconds(2)); )
            {
                long start = Stopwatch.GetTimestamp();
                peak = Math.Max(peak, LiveBytes());
                pause = 2 * Stopwatch.GetElapsedTime(start);
            }
        });
        sampler.Start();
        JobPlan plan = Cases[number].Plan();
        string result = JabJson.Write(RunAsSilo(plan));
        done.Set();
        sampler.Join();
        Console.WriteLine(Math.Max(peak, LiveBytes()) - before);
        GC.KeepAlive(plan);
        GC.KeepAlive(result);
    }

    /// <summary>Coordinates and works in one process, with a checkpoint when each round's totals are at their fullest.</summary>
    private static JobResult RunAsSilo(JobPlan plan)
    {
        JobState state = plan.Start();
        while (state.Result is null)
        {
            (int number, long shards) = (state.Round, state.Shards);
            JobRound round = plan.OpenRound(state.DescribeRound());

            // The first shards come in backwards, so their tallies have to wait.
            long reversed = Math.Min(WaitingEach * Threads, shards - 1);
            long taken = -1;
            Parallel.For(0, Threads, _ =>
            {
                for (long turn; (turn = Interlocked.Increment(ref taken)) < shards - 1; )
                {
                    long shard = turn < reversed ? reversed - 1 - turn : turn;
                    byte[] tally = round.Run(shard);
                    lock (state)
                    {
                        state.Accept(number, shard, tally);
                    }
                }
            });
            byte[] checkpoint = state.Checkpoint();
            _ = state.Progress();
            state.Accept(number, shards - 1, round.Run(shards - 1));
            GC.KeepAlive(checkpoint);
        }

        return state.Result;
    }

    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    }

    /// <returns>Null if the child failed, as it does when it runs out of memory.</returns>
    private static long? PeakInChild(int number, long heapLimit)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(MemoryEstimates).Assembly.Location, ChildArgument, $"{number}"])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"0x{heapLimit:X}" },
        };
        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0 ? long.Parse(output, CultureInfo.InvariantCulture) : null;
    }
}
