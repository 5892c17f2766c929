using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class SameBytesTests
{
    private static readonly DataSet Data = Series.Load("returns.csv", "dax", "ftse");
    private static readonly DataSet Wide = Rivals.Of(530, rows: 60, step: 0.002);
    private static readonly string[] Dax = ["dax"];

    private static readonly Dictionary<string, JobRequest> Requests = new()
    {
        ["plain"] = new RunRequest
        {
            Columns = Dax,
            BlockLength = 6,
            Jab = JabMethod.Off,
            Replicates = 40_001,
            Intervals = Enum.GetValues<IntervalMethod>(),
        },
        ["many: blocks"] = Rivals.Blocks with { Replicates = 3001 },
        ["many: sharpe"] = Rivals.Blocks with { Statistic = "sharpe", ConfidenceSet = false, Replicates = 201 },
        ["many: calibrated"] = Rivals.Calibrated with { Replicates = 61 },
        ["many: each"] = new EachRequest
        {
            Columns = [.. Wide.Columns.Take(40).Select(column => column.Name)],
            Null = 0,
            Replicates = 512,
        },
        ["coupled"] = new RunRequest
        {
            Columns = Dax,
            BlockLength = 30,
            Jab = JabMethod.Coupled,
            Replicates = 3001,
        },
        ["reuse"] = new RunRequest
        {
            Columns = Dax,
            BlockLength = 30,
            Delete = 21,
            Jab = JabMethod.Reuse,
            Replicates = 5003,
            Scheme = Scheme.Circular,
        },
        ["sliced windows"] = new RunRequest
        {
            Statistic = "ols",
            BlockLength = 40,
            Jab = JabMethod.Coupled,
            Replicates = 300,
            Targets = ["cdf:1", "bias"],
        },
        ["formula"] = new RunRequest
        {
            Statistic = "log(mean(dax^2))*sqrt(mean(abs(ftse)))",
            BlockLength = 50,
            Scheme = Scheme.Nonoverlapping,
            Replicates = 4000,
        },
        ["precision"] = new RunRequest
        {
            Columns = Dax,
            BlockLength = 60,
            Scheme = Scheme.Nonoverlapping,
            Jab = JabMethod.Reuse,
            Replicates = 1000,
            Precision = 0.15,
        },
        ["median"] = new RunRequest
        {
            Columns = Dax,
            Statistic = "median",
            BlockLength = 100,
            Scheme = Scheme.Nonoverlapping,
            Replicates = 500,
        },
        ["exact"] = new RunRequest
        {
            Columns = Dax,
            BlockLength = 6,
            Jab = JabMethod.Exact,
            Targets = ["quantile:0.05", "cdf:1", "root-quantile:0.9", "variance"],
            Intervals = [IntervalMethod.Studentized, IntervalMethod.Bca],
        },
        ["smoothed"] = new RunRequest
        {
            Statistic = "ols",
            BlockLength = 20,
            Jab = JabMethod.Smoothed,
            Replicates = 1001,
            Targets = ["quantile:0.9", "cdf:0", "bias"],
        },
        ["smoothed to a precision"] = new RunRequest
        {
            Columns = Dax,
            Statistic = "sharpe",
            BlockLength = 20,
            Scheme = Scheme.Nonoverlapping,
            Jab = JabMethod.Smoothed,
            Replicates = 500,
            Precision = 0.1,
        },
        ["declined twice"] = new RunRequest
        {
            Statistic = "mean(dax>0)",
            BlockLength = 4,
            Scheme = Scheme.Nonoverlapping,
            Replicates = 2000,
        },
        ["all variances"] = new VarianceRequest
        {
            Statistic = "ols",
            Method = VarianceMethod.All,
            BlockLength = 20,
            Replicates = 17_000,
        },
        ["nppi"] = new BlockLengthRequest
        {
            Statistic = "sd",
            Columns = Dax,
            Method = BlockLengthSelector.Nppi,
            Replicates = 2000,
        },
    };

    public static TheoryData<string> Names => [.. Requests.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Threads_and_vector_widths_change_no_byte(string name)
    {
        string expected = JabJson.Write(DataFor(name).Execute(Requests[name]));
        LocalRunner[] runners =
        [
            new() { Threads = 2 },
            new() { Threads = 4 },
            .. Enum.GetValues<LaneWidth>()
                .Where(width => width < LaneWidths.Widest)
                .Select(width => new LocalRunner { Width = width }),
        ];
        Assert.All(runners, runner => Assert.Equal(expected, JabJson.Write(DataFor(name).Execute(Requests[name], runner))));
        Assert.NotEqual(
            expected.Replace("\"seed\": 1", "\"seed\": 2", StringComparison.Ordinal),
            JabJson.Write(DataFor(name).Execute(Requests[name] with { Seed = 2 }))
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Shuffled_repeated_shards_and_restarts_from_checkpoints_change_no_byte(string name)
    {
        var random = new Random(5);
        JobPlan coordinator = JobPlan.Create(Requests[name], DataFor(name)),
            worker = JobPlan.Create(Requests[name], DataFor(name));
        JobState state = coordinator.Start();
        while (state.Result is null)
        {
            (int number, JobRound round) = (state.Round, worker.OpenRound(state.DescribeRound()));
            long[] shards =
            [
                .. Enumerable
                    .Range(0, (int)Math.Min(20, state.Shards - state.MergedShards))
                    .Select(offset => state.MergedShards + offset),
            ];
            random.Shuffle(shards);
            foreach (long shard in shards)
            {
                byte[] tally = round.Run(shard, TestContext.Current.CancellationToken);
                Assert.True(state.Accept(number, shard, tally));
                Assert.False(state.Accept(number, shard, tally));
            }

            JobProgress progress = state.Progress();
            Assert.InRange(progress.Done, 0, progress.Total);
            state = coordinator.Resume(state.Checkpoint());
        }

        Assert.Equal(JabJson.Write(DataFor(name).Execute(Requests[name])), JabJson.Write(state.Result));
    }

    [Fact]
    public void A_checkpoint_from_a_later_release_is_refused()
    {
        JobPlan plan = JobPlan.Create(Requests["plain"], Data);
        byte[] checkpoint = plan.Start().Checkpoint();
        checkpoint[0]++;
        Assert.Contains(
            "format version",
            Assert.Throws<InvalidDataException>(() => plan.Resume(checkpoint)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Progress_carries_the_running_JAB_estimate()
    {
        List<RunningEstimate> seen = [];
        var request = new RunRequest
        {
            BlockLength = 5,
            Jab = JabMethod.Coupled,
            Targets = ["variance"],
            Replicates = 50_000,
        };
        var result = (RunResult)
            Series.Nile.Execute(request, new LocalRunner { AfterShard = state => seen.AddRange(state.Progress().Estimates) });
        Assert.Contains(seen, estimate =>
            estimate.Target == "variance" && estimate.JabVariance == result.Estimates[0].Targets[0].Jab!.Variance
        );
    }

    private static DataSet DataFor(string name) => name.StartsWith("many", StringComparison.Ordinal) ? Wide : Data;
}
