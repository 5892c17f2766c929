using JabCluster.Grains;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Time.Testing;

namespace JabCluster.Cluster.Tests;

/// <summary>The rules by which callers share the queue, the memory, the threads and the store's disk.</summary>
public sealed class SharingTests
{
    private readonly FakeTimeProvider _clock = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whatever_the_order_the_queue_keeps_its_limit_and_each_callers_places(int seed)
    {
        var options = new ServerOptions { Limits = { MaxUnfinishedJobs = 60 } };
        string[] names = ["a", "b", "c"];
        Array.ForEach(names, name => options.Keys[name] = new KeySettings { Key = name });
        var policy = new QueuePolicy(options);
        var random = new Random(seed);
        var loads = names.ToDictionary(name => name, _ => default(QueueLoad));

        long mostOfOne = 0;
        for (int step = 0; step < 2000; step++)
        {
            string name = random.NextDouble() < 0.9 ? "a" : names[random.Next(3)];
            long jobs = loads[name].Jobs;
            bool admitted = Record.Exception(() => policy.Admit(new Caller(name, Role.Submit), 0, loads)) is null;
            Assert.True(admitted || jobs >= 10, $"{name} was refused with {jobs} jobs.");
            loads[name] = new QueueLoad(Math.Max(0, jobs + (admitted ? 1 : -random.Next(3))), 0);
            Assert.InRange(loads.Values.Sum(load => load.Jobs), 0, 60);
            mostOfOne = Math.Max(mostOfOne, loads["a"].Jobs);
        }

        Assert.Equal(60 - (2 * 10), mostOfOne);
    }

    [Fact]
    public void Another_callers_first_job_opens_beside_any_number_and_a_large_one_is_not_passed_for_ever()
    {
        MemoryBudget budget = Budget();
        int[] opened = [.. Enumerable.Range(0, 200).Where(job => budget.TryTake($"a{job}", "a", 10))];
        Assert.Equal(70 + 5, opened.Length);
        Assert.True(budget.TryTake("ordinary", "b", 450));
        Assert.True(budget.TryTake("small", "c", 25));
        _clock.Advance(TimeSpan.FromSeconds(3));
        Assert.False(budget.TryTake("large", "d", 1195));

        _clock.Advance(TimeSpan.FromSeconds(0.5));
        budget.Release("ordinary");
        foreach (int job in opened[..70])
        {
            Assert.False(budget.TryTake("later", "a", 10));
            Assert.False(budget.TryTake("large", "d", 1195));
            budget.Release($"a{job}");
        }

        budget.Release("small");
        Assert.True(budget.TryTake("large", "d", 1195));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Open_jobs_never_take_more_than_the_largest_job_and_the_part_for_small_ones(int seed)
    {
        MemoryBudget budget = Budget();
        var random = new Random(seed);
        long most = 0;
        for (int job = 0; job < 3000; job++)
        {
            budget.TryTake($"{job}", $"{random.Next(4)}", (long)Math.Pow(1200, random.NextDouble()));
            budget.Release($"{job - 20}");
            _clock.Advance(TimeSpan.FromSeconds(3));
            most = Math.Max(most, budget.HeldBytes);
        }

        Assert.InRange(most, 1100, 1200 + 100);
    }

    [Fact]
    public void A_modest_job_passes_a_large_one_that_waits_and_does_not_delay_it()
    {
        MemoryBudget budget = Budget();
        Assert.True(budget.TryTake("running", "a", 700));
        Assert.False(budget.TryTake("waiting", "a", 900));

        Assert.True(budget.TryTake("modest", "a", 150));
        Assert.True(budget.TryTake("another", "b", 150));
        budget.Release("running");
        Assert.True(budget.TryTake("waiting", "a", 900));
    }

    [Fact]
    public void A_job_that_has_stopped_asking_for_memory_loses_its_turn()
    {
        MemoryBudget budget = Budget();
        Assert.True(budget.TryTake("running", "a", 300));
        Assert.False(budget.TryTake("cancelled", "b", 1000));
        Assert.False(budget.TryTake("next", "a", 300));

        _clock.Advance(TimeSpan.FromSeconds(3));
        Assert.True(budget.TryTake("next", "a", 300));
    }

    [Theory]
    [InlineData(10_000, 1800)]
    [InlineData(10_800_000, 50)]
    [InlineData(100_000_000, 5)]
    public void An_hour_of_checkpoints_of_any_size_writes_under_700_MB(long bytes, int atLeast)
    {
        var options = new JobOptions();
        var allowance = new CheckpointAllowance(options.CheckpointBytesPerSecond, _clock);
        int written = 0;
        for (double seconds = 0; seconds < 3600; seconds += options.CheckpointSeconds)
        {
            _clock.Advance(TimeSpan.FromSeconds(options.CheckpointSeconds));
            if (allowance.AllowsAnother)
            {
                allowance.Spend(bytes);
                written++;
            }
        }

        Assert.InRange(written, atLeast, 700e6 / bytes);
    }

    [Fact]
    public async Task Two_keys_get_equal_time_however_many_jobs_each_has()
    {
        await using var server = new SharedServer();
        await server.InitializeAsync();
        using JabClient ann = server.As("ann"),
            bob = server.As("bob");
        server.Runner.Before = (_, cancellation) => cancellation.WaitHandle.WaitOne(20);
        RunRequest request = Jobs.Small() with { Replicates = 100_000_000 };
        string[] ids = await Task.WhenAll(
            new[] { bob, ann, ann, ann, ann, ann }.Select(async key => (await key.SubmitAsync(request, Jobs.Sunspots)).Id)
        );
        async Task<long[]> DoneAsync() =>
            await Task.WhenAll(
                ids.Select(async id =>
                    (await server.Client.GetAsync(id)).Progress is { Total: > 50_000_000 } progress ? progress.Done : 0
                )
            );

        await Eventually.TrueAsync(async () => (await DoneAsync()).Min() > 0);
        long[] before = await DoneAsync();
        long shards = (await ann.ListSilosAsync())[0].Shards;
        await Eventually.TrueAsync(async () => (await ann.ListSilosAsync())[0].Shards > shards + 60);
        long[] done = [.. (await DoneAsync()).Zip(before, (after, earlier) => after - earlier)];

        // Sharing between jobs alone would give a sixth.
        Assert.InRange((double)done[0] / done.Sum(), 0.33, 0.67);
        await server.CancelAllAsync();
    }

    [Fact]
    public async Task Under_a_small_heap_what_can_never_fit_is_refused_with_its_need_and_what_fits_alone_runs_in_turn()
    {
        using var cluster = ProcessCluster.Alone();
        cluster.Settings["DOTNET_GCHeapHardLimit"] = "0x10000000";
        cluster.StopPacing();
        await cluster.StartAsync(1);
        using JabClient client = cluster.Connect();
        var random = new Random(1);
        DataSet Series(int rows) => DataSet.Of(Enumerable.Range(0, rows).Select(_ => random.NextDouble()).ToArray());
        RunRequest request = Jobs.Small() with { Statistic = "ar:16", BlockLength = 50, Replicates = 100 };

        JabInputException refusal = await Assert.ThrowsAsync<JabInputException>(() =>
            client.SubmitAsync(request, Series(1_000_000))
        );
        Assert.Matches(@"needs about [\d,]+ MB of memory, over this server's limit of 202 MB", refusal.Message);

        int rows = Enumerable
            .Range(1, 1000)
            .Select(step => step * 1000)
            .Last(size => MemoryNeed.Of(request, size, 1, new StatisticRegistry()).Total(1) < 190e6);
        DataSet[] data = [Series(rows), Series(rows), Series(rows)];
        JobResult[] results = await Task.WhenAll(data.Select(series => client.RunAsync(request, series)));
        Assert.Equal(Jobs.InProcess(request, data[2]), Jobs.Bytes(results[2]));
    }

    private MemoryBudget Budget() => new(new JobOptions { Limits = { MaxOpenJobBytes = 800, MaxJobBytes = 1200 } }, _clock);
}
