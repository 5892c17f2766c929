using JabCluster.Grains;

namespace JabCluster.Cluster.Tests;

public sealed class HttpClientTests(KeyedServer server) : ClientContract(server, server.Client), IClassFixture<KeyedServer>;

public sealed class OrleansClientTests(OrleansServer server)
    : ClientContract(server, server.Connection.Client),
        IClassFixture<OrleansServer>;

/// <summary>What <see cref="IJabClient"/> promises over either transport.</summary>
public abstract class ClientContract(LocalServer server, IJabClient client)
{
    [Theory]
    [InlineData("""{"kind":"run","replicates":4000}""")]
    [InlineData("""{"kind":"run","replicates":4000,"statistic":"ar:2","pseudoValues":true}""")]
    [InlineData("""{"kind":"variance","method":"all","replicates":2000}""")]
    [InlineData("""{"kind":"block-length"}""")]
    [InlineData(
        """{"kind":"campaign","runs":40,"sizes":[60],"models":[{"name":"ar","ar":[0.5]}],"""
            + """ "analyses":[{"name":"a","kind":"run","replicates":200,"jab":"off"}]}"""
    )]
    public async Task Every_kind_of_job_gives_the_bytes_of_a_run_in_the_process(string json)
    {
        JobRequest request = JabJson.ReadRequest(json);
        DataSet? data = request is AnalysisRequest ? Jobs.Sunspots : null;

        JobResult result = await client.RunAsync(request, data);

        Assert.Equal(Jobs.InProcess(request, data), Jobs.Bytes(result));
        Assert.Equal(JobStatus.Succeeded, (await client.GetAsync(result.Execution!.JobId!)).Status);
    }

    [Fact]
    public async Task Chains_and_times_reach_the_server_and_are_part_of_what_a_key_stands_for()
    {
        RunRequest request = Jobs.Small() with { Statistic = "trend", BurnIn = 5 };
        string key = $"chains-{GetType().Name}";

        string id = (await client.EndAsync((await client.SubmitAsync(request, Jobs.Chained, key)).Id)).Id;
        var result = (RunResult)await client.GetResultAsync(id);
        DataSet stored = (await client.GetInputAsync(id)).Data!;

        Assert.Equal(Jobs.InProcess(request, Jobs.Chained), Jobs.Bytes(result));
        Assert.Equal((2, "per year"), (result.Chains, result.Unit));
        Assert.Equal(Jobs.Chained.Chains, stored.Chains);
        Assert.Equal(Jobs.Chained.Selection, stored.Selection);
        await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(request, Jobs.Chained.WithChains([]), key));
        await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(request with { BurnIn = 6 }, Jobs.Chained, key));
    }

    [Fact]
    public async Task A_watcher_sees_running_estimates_in_order_and_then_the_end()
    {
        server.Runner.Before = (_, _) => Thread.Sleep(30);
        JobInfo job = await client.SubmitAsync(Jobs.Full, Jobs.Sunspots);
        List<JobInfo> seen = [];
        await foreach (JobInfo change in client.WatchAsync(job.Id))
        {
            seen.Add(change);
            server.Runner.Before = change.Progress?.Estimates.Count > 0 ? null : server.Runner.Before;
        }

        Assert.Equal(seen.Select(change => change.Sequence).Distinct().Order(), seen.Select(change => change.Sequence));
        Assert.Equal(JobStatus.Succeeded, seen[^1].Status);
        Assert.All(seen[..^1], change => Assert.False(change.IsFinished));

        // The first estimate rests on a thousand replicates or more, so its relative error is at most √(2/1000) = 4.5%.
        double? running = seen.First(change => change.Progress?.Estimates.Count > 0)
            .Progress!.Estimates.Single(estimate => estimate.Target == "variance")
            .Value;
        double? final = ((RunResult)await client.GetResultAsync(job.Id))
            .Estimates[0]
            .Targets.Single(target => target.Target == "variance")
            .Value;
        Assert.InRange(running!.Value / final!.Value, 0.8, 1.2);
        Assert.Equal(seen[^1].Sequence, Assert.Single(await client.WatchAsync(job.Id).ToListAsync()).Sequence);
    }

    [Fact]
    public async Task The_details_and_the_input_of_a_job_are_kept()
    {
        double[] years = Repository.Column("sunspots.csv", "year");
        var data = new DataSet(
            [new DataColumn("Flecken ☀\0", Jobs.Sunspots.Columns[0].Values)],
            [new Warning("note", "A <b>reader's</b> note.")],
            new TimeAxis("year", years, IsDate: false)
        );
        var request = new RunRequest { Replicates = 4000 };

        var plain = (RunResult)await client.RunAsync(request, data);
        var detailed = (RunResult)await client.GetResultAsync(plain.Execution!.JobId!, detailed: true);
        JobInput input = await client.GetInputAsync(plain.Execution.JobId!);

        Assert.Null(plain.Estimates[0].Distribution);
        Assert.Equal(Jobs.InProcess(request with { PseudoValues = true }, data), Jobs.Bytes(detailed));
        Assert.Contains(data.Warnings[0], plain.Warnings);
        Assert.Equal(request, input.Request);
        Assert.Equal(data.Columns[0].Name, input.Data!.Columns[0].Name);
        Assert.Equal(years, input.Data.Time!.Values.ToArray());
    }

    [Fact]
    public async Task A_million_rows_arrive_whole()
    {
        var random = new Random(3);
        var data = DataSet.Of(Enumerable.Range(0, LocalServer.MaxRows).Select(_ => random.NextDouble()).ToArray());
        var request = new VarianceRequest { BlockLength = BlockLength.Parse("100") };

        Assert.Equal(Jobs.InProcess(request, data), Jobs.Bytes(await client.RunAsync(request, data)));
    }

    [Fact]
    public async Task Many_series_give_the_same_bytes_as_in_process()
    {
        var random = new Random(3);
        DataColumn Noise(int column, int rows) =>
            new($"s{column}", Enumerable.Range(0, rows).Select(_ => random.NextDouble()).ToArray());
        var wide = new DataSet([.. Enumerable.Range(0, 150).Select(column => Noise(column, 50))]);
        var ragged = DataSet.OfSeries(Enumerable.Range(0, 30).Select(column => Noise(column, 3 * column)));
        var compare = new CompareRequest { Better = Better.Higher, Replicates = 400 };
        var each = new EachRequest { Null = 0.5 };

        Assert.Equal(Jobs.InProcess(compare, wide), Jobs.Bytes(await client.RunAsync(compare, wide)));
        Assert.Equal(Jobs.InProcess(each, ragged), Jobs.Bytes(await client.RunAsync(each, ragged)));
    }

    [Fact]
    public async Task A_key_returns_its_first_job_and_refuses_another()
    {
        JobInfo first = await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "a key");
        await client.EndAsync(first.Id);

        Assert.Equal(first.Id, (await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "a key")).Id);
        Assert.Contains(
            first.Id,
            (
                await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(Jobs.Small(seed: 2), Jobs.Sunspots, "a key"))
            ).Message
        );
        await Assert.ThrowsAsync<JabInputException>(() =>
            client.SubmitAsync(Jobs.Small(), DataSet.Of(Jobs.Sunspots.Columns[0].Values[1..], "sunspots"), "a key")
        );
        await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(Jobs.Small(), Jobs.Sunspots, "two\r\nlines"));
    }

    [Fact]
    public async Task A_job_is_cancelled_and_only_then_deleted()
    {
        using IDisposable hold = server.Runner.Hold();
        string id = (await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots)).Id;
        Task<JobInfo> watched = client.EndAsync(id);
        await Jobs.AssertRefusedAsync(Problem.NotFinished, () => client.GetResultAsync(id));
        await Jobs.AssertRefusedAsync(Problem.NotFinished, () => client.DeleteAsync(id));

        Assert.Equal(JobStatus.Cancelled, (await client.CancelAsync(id)).Status);

        Assert.Equal(JobStatus.Cancelled, (await watched).Status);
        Assert.Equal(JobStatus.Cancelled, (await client.CancelAsync(id)).Status);
        await Jobs.AssertRefusedAsync(Problem.JobCancelled, () => client.GetResultAsync(id));
        await client.DeleteAsync(id);
        await Jobs.AssertRefusedAsync(Problem.NotFound, () => client.GetAsync(id));
    }

    [Fact]
    public async Task Cancelling_a_run_cancels_its_job_but_cancelling_a_watch_does_not()
    {
        using IDisposable hold = server.Runner.Hold();
        using CancellationTokenSource stopRun = new(),
            stopWatch = new();
        var started = new TaskCompletionSource<string>();
        Task run = client.RunAsync(
            Jobs.Small(),
            Jobs.Sunspots,
            new Progress<JobInfo>(job => started.TrySetResult(job.Id)),
            stopRun.Token
        );
        string id = await started.Task.WaitAsync(Eventually.Limit);
        Task watch = client.WatchAsync(id, stopWatch.Token).LastAsync().AsTask();

        await stopWatch.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => watch);
        Assert.False((await client.GetAsync(id)).IsFinished);

        await stopRun.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
        Assert.Equal(JobStatus.Cancelled, (await client.GetAsync(id)).Status);
    }

    [Theory]
    [InlineData("0123456789abcdef0123456789abcdef")]
    [InlineData("../silos")]
    [InlineData("")]
    public async Task An_unknown_job_is_not_found(string id)
    {
        Func<Task>[] calls =
        [
            () => client.GetAsync(id),
            () => client.EndAsync(id),
            () => client.GetResultAsync(id),
            () => client.GetInputAsync(id),
            () => client.CancelAsync(id),
            () => client.DeleteAsync(id),
        ];
        foreach (Func<Task> call in calls)
        {
            await Jobs.AssertRefusedAsync(Problem.NotFound, call);
        }
    }

    [Fact]
    public async Task Bad_input_is_refused_in_the_words_of_a_run_in_the_process_and_nothing_is_stored()
    {
        int before = await client.ListAsync().CountAsync();
        foreach (
            (JobRequest request, DataSet? data) in ((JobRequest, DataSet?)[])
                [
                    (new RunRequest { Level = 95 }, Jobs.Sunspots),
                    (new RunRequest { Statistic = "meen" }, Jobs.Sunspots),
                    (new RunRequest(), null),
                ]
        )
        {
            string expected = Assert.Throws<JabInputException>(() => Jobs.InProcess(request, data)).Message;
            Assert.Equal(
                expected,
                (await Assert.ThrowsAsync<JabInputException>(() => client.SubmitAsync(request, data))).Message
            );
        }

        await Assert.ThrowsAsync<JabInputException>(() =>
            client.SubmitAsync(new RunRequest { Level = double.NaN }, Jobs.Sunspots)
        );
        Assert.Equal(before, await client.ListAsync().CountAsync());
    }

    [Fact]
    public async Task Each_limit_is_enforced_and_named()
    {
        Assert.Contains(
            "MaxRows",
            (
                await Assert.ThrowsAsync<JabInputException>(() =>
                    client.SubmitAsync(Jobs.Small(), DataSet.Of(new double[LocalServer.MaxRows + 1]))
                )
            ).Message
        );
        Assert.Contains(
            "MaxJobSeconds",
            (
                await Assert.ThrowsAsync<JabInputException>(() =>
                    client.SubmitAsync(Jobs.Small() with { Replicates = 1_000_000_000_000 }, Jobs.Sunspots)
                )
            ).Message
        );
        await Jobs.AssertRefusedAsync(Problem.TooLarge, () =>
            client.SubmitAsync(Jobs.Small(), DataSet.Of(new double[LocalServer.MaxBodyBytes / 8]))
        );

        using IDisposable hold = server.Runner.Hold();
        JobInfo[] queued = await Task.WhenAll(
            Enumerable
                .Range(0, LocalServer.MaxUnfinishedJobs)
                .Select(seed => client.SubmitAsync(Jobs.Small(seed), Jobs.Sunspots, $"queued-{seed}"))
        );
        await Jobs.AssertRefusedAsync(Problem.QueueFull, () => client.SubmitAsync(Jobs.Small(), Jobs.Sunspots));
        Assert.Equal(queued[0].Id, (await client.SubmitAsync(Jobs.Small(0), Jobs.Sunspots, "queued-0")).Id);
        await Task.WhenAll(queued.Select(job => client.CancelAsync(job.Id)));
    }

    [Fact]
    public async Task A_failed_job_gives_its_reason()
    {
        server.Runner.Before = (_, _) => throw new InvalidOperationException("The disk is on fire.");
        JabClusterException failed = await Assert.ThrowsAsync<JabClusterException>(() =>
            client.RunAsync(Jobs.Small(), Jobs.Sunspots)
        );
        server.Runner.Before = (_, _) => throw new JabInputException("These data will not do.");
        JabInputException refused = await Assert.ThrowsAsync<JabInputException>(() =>
            client.RunAsync(Jobs.Small(), Jobs.Sunspots)
        );
        server.Runner.Before = null;

        Assert.Equal(Problem.JobFailed, failed.Problem);
        Assert.Contains("The disk is on fire.", failed.Message);
        Assert.Equal("These data will not do.", refused.Message);
        Assert.Equal(
            [Problem.InvalidInput, Problem.JobFailed],
            await client.ListAsync(JobStatus.Failed).Select(job => job.Error!.Code).ToListAsync()
        );
    }

    [Fact]
    public async Task A_refusal_keeps_its_code_and_option_and_names_it_as_C_sharp_does()
    {
        JabInputException refusal = await Assert.ThrowsAsync<JabInputException>(() =>
            client.SubmitAsync(Jobs.Small() with { BlockLength = 9999 }, Jobs.Sunspots)
        );

        Assert.Equal(("out-of-range", "blockLength"), (refusal.Code, refusal.Option));
        Assert.StartsWith("BlockLength must be from 1 to", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_records_its_label_file_and_columns_as_text()
    {
        const string Label = "Q3 <b>&file=x é😀'; --";
        JobInfo job = await client.WithLabel(Label, "my data.csv").SubmitAsync(Jobs.Small(), Jobs.Sunspots);
        JobInfo plain = await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots);

        JobInfo ended = await client.EndAsync(job.Id);
        Assert.Equal((Label, "my data.csv", "sunspots"), (ended.Label, ended.File, ended.Columns!.Single()));
        Assert.Equal(Label, (await client.ListAsync().FirstAsync(listed => listed.Id == job.Id)).Label);
        Assert.Null((await client.EndAsync(plain.Id)).Label);
        Assert.Throws<JabInputException>(() => client.WithLabel("two\nlines"));
    }

    [Fact]
    public async Task A_list_runs_over_pages_newest_first()
    {
        IJobStore store = server.Service<IJobStore>();
        List<string> ids = [];
        for (int number = 0; number < 205; number++)
        {
            // These ids sort before any that the server makes.
            ids.Insert(0, $"{number:x32}");
            await store.AddAsync(
                new NewJob(new JobInfo { Id = ids[0], Kind = "run" }, JabJson.Write(Jobs.Small()), null, null, null, null),
                _ => { }
            );
            await store.CancelAsync(ids[0]);
        }

        Assert.Equal(ids, (await client.ListAsync().Select(job => job.Id).ToListAsync())[^205..]);
        Assert.DoesNotContain(await client.ListAsync(JobStatus.Succeeded).ToListAsync(), job =>
            job.Status != JobStatus.Succeeded
        );
        await Task.WhenAll(ids.Select(store.DeleteAsync));
    }
}
