using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>Live memory cannot be measured beside other tests, so these count what one thread allocates.</summary>
public class MemoryNeedTests
{
    private static readonly StatisticRegistry None = new();

    public static TheoryData<string> Statistics =>
        [
            .. BuiltInStatistic.Spellings.Select(name => name.Replace(":K", ":2").Replace("ar:P", "ar:3").Replace(":P", ":0.2")),
            "mean(x^2)/mean(x) - mean(x^2)",
            "sd(x)/mean(abs(lag(x,2))) + correlation(x,y)",
            "median(x) - mean(y)",
        ];

    [Theory]
    [MemberData(nameof(Statistics))]
    public void A_shape_is_that_of_the_bound_statistic(string statistic)
    {
        var request = new RunRequest { Statistic = statistic };
        int columns = BuiltInStatistic.MayBeReplaced(statistic) ? 1 : Math.Min(StatisticColumns.Of(statistic).Most, 4);
        DataSet data = Data(100, columns);
        request = request with { Columns = [.. data.Columns.Select(column => column.Name)] };
        Functional bound = BoundStatistic.Of(request, data, null).Functional;

        var shape = StatisticShape.Of(request, columns, null);

        Assert.Equal(
            (bound.Smooth?.Features.Length ?? 0, bound.Components.Count, bound.Lag),
            (shape.Features, shape.Components, shape.Lag)
        );
    }

    [Theory]
    [InlineData("ar:16", Scheme.Moving, 30_000)]
    [InlineData("ar:2", Scheme.Circular, 100_000)]
    [InlineData("kurtosis", Scheme.Moving, 200_000)]
    public void The_need_covers_a_plan_and_its_first_shard_without_waste(string statistic, Scheme scheme, int rows)
    {
        var request = new RunRequest
        {
            Statistic = statistic,
            Scheme = scheme,
            BlockLength = 50,
            Jab = JabMethod.Off,
            Replicates = 1,
        };
        DataSet data = Data(rows, 1);

        long allocated = Allocated(() =>
        {
            var plan = JobPlan.Create(request, data);
            plan.OpenRound(plan.Start().DescribeRound()).Run(0, TestContext.Current.CancellationToken);
        });

        // Some of that is garbage by the end, but most is the features and their table.
        Assert.InRange(MemoryNeed.Of(request, rows, 1, None).Total(1), 0.65 * allocated, 2.0 * allocated);
    }

    [Fact]
    public void A_counted_jab_adds_at_least_its_totals_and_their_checkpoint()
    {
        var request = new RunRequest
        {
            BlockLength = 10,
            Jab = JabMethod.Coupled,
            Replicates = 64,
        };
        JobState state = JobPlan.Create(request, Data(3000, 1)).Start();
        byte[] largest = [];
        new LocalRunner
        {
            Threads = 1,
            AfterShard = job => largest = job.MergedShards == job.Shards - 1 && job.Round == 1 ? job.Checkpoint() : largest,
        }.Run(state, TestContext.Current.CancellationToken);

        long added =
            MemoryNeed.Of(request, 3000, 1, None).SharedBytes
            - MemoryNeed.Of(request with { Jab = JabMethod.Off }, 3000, 1, None).SharedBytes;

        // A count is one byte in a checkpoint and eight in memory, and over two fifths of the checkpoint is counts.
        Assert.InRange(added, 4.0 * largest.Length, 12.0 * largest.Length);
    }

    [Fact]
    public void Finding_the_need_allocates_nothing_of_the_size_of_the_data()
    {
        JobRequest[] requests =
        [
            new RunRequest { Statistic = "ols", BlockLength = BlockLengthSelector.Nppi },
            new VarianceRequest { Statistic = "median(a)/sd(b)", Method = VarianceMethod.All },
            new BlockLengthRequest { Method = BlockLengthSelector.Hhj },
        ];
        Assert.All(requests, request =>
        {
            MemoryNeed need = default;
            Assert.InRange(Allocated(() => need = MemoryNeed.Of(request, DataSet.MaxRows, 17, None)), 0, 1 << 20);
            Assert.True(need.SharedBytes > 8L * DataSet.MaxRows * 17);
        });
    }

    [Fact]
    public void A_need_saturates()
    {
        Assert.Equal(16, new MemoryNeed(10, 2).Total(3));
        Assert.Equal(long.MaxValue, new MemoryNeed(1, long.MaxValue / 2).Total(3));
        Assert.Equal(long.MaxValue, MemoryNeed.Of(new RunRequest(), int.MaxValue, int.MaxValue, None).Total(1));
    }

    [Fact]
    public void A_request_that_will_be_refused_has_a_need_or_the_same_kind_of_error()
    {
        JobRequest[] requests =
        [
            new RunRequest { Statistic = null! },
            new RunRequest { Statistic = "mean(" },
            new RunRequest { Statistic = "autocovariance:100000", BlockLength = BlockLengthSelector.Nppi },
            new RunRequest { BlockLength = -5, Replicates = -1 },
            new RunRequest { BlockLength = int.MaxValue, Jab = (JabMethod)99 },
            new RunRequest { Scheme = (Scheme)99 },
            new RunRequest { Targets = [null!] },
            new VarianceRequest
            {
                BlockLength = 0,
                Method = VarianceMethod.All,
                Replicates = long.MinValue,
            },
            new BlockLengthRequest { Method = (BlockLengthSelector)99 },
        ];
        Assert.All(requests, request =>
        {
            Assert.Throws<JabInputException>(() => JobPlan.Create(request, Data(3, 1)));
            Exception? problem = Record.Exception(() => Assert.InRange(MemoryNeed.Of(request, 3, 1, None).Total(1), 1, 1 << 28));
            Assert.True(problem is null or JabInputException, $"{problem}");
        });
    }

    private static DataSet Data(int rows, int columns) =>
        new([.. Enumerable.Range(0, columns).Select(i => new DataColumn($"c{i}", Series.Autoregressive(rows, 0.5, seed: i)))]);

    private static long Allocated(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
