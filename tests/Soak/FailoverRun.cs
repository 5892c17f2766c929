namespace JabCluster.Soak;

/// <summary>Times a failover of the job with the longest shards, which really computes.</summary>
internal sealed class FailoverRun(Cluster cluster, DataSet data, Journal journal)
{
    private const double PollSeconds = 0.1;

    // The first merge is in a checkpoint by then.
    private const double UntilSavedSeconds = 3;

    private static readonly RunRequest Request = new()
    {
        Statistic = "ar:16",
        BlockLength = 50,
        Jab = JabMethod.Off,
        Replicates = 1_000_000,
    };

    public static async Task RunAsync(Options options, Journal journal)
    {
        await using Cluster cluster = await Cluster.StartAsync(paceSeconds: 0, journal);
        var run = new FailoverRun(cluster, Autoregression(options.Rows, options.Seed), journal);

        (Silo killed, string afterKill) = await run.TimeAsync("kill", silo => Task.Run(silo.Kill));
        await killed.StartAsync(cluster.Settings);
        await cluster.UntilWholeAsync();

        (Silo frozen, string afterFreeze) = await run.TimeAsync("freeze", silo => silo.FreezeAsync());
        await frozen.ThawAsync();
        await cluster.UntilWholeAsync();

        journal.Print(
            $"\n{Request.Statistic} on {options.Rows:N0} rows, {Environment.ProcessorCount} cores. Seconds from the fault:\n"
        );
        journal.Print(Row("Fault", "New coordinator", "New shard merged", "One shard (median, longest)"));
        journal.Print(afterKill);
        journal.Print(afterFreeze);
    }

    private static string Row(string fault, string coordinator, string merged, string shard) =>
        $"{fault, -8}{coordinator, 17}{merged, 18}{shard, 29}";

    private static DataSet Autoregression(int rows, int seed)
    {
        var random = new Random(seed);
        double[] values = new double[rows];
        for (int row = 1; row < rows; row++)
        {
            values[row] = (0.5 * values[row - 1]) + random.NextDouble() - 0.5;
        }

        return DataSet.Of(values);
    }

    private static async Task<JobInfo> UntilAsync(JabClient client, string id, Func<JobInfo, bool> condition, string what)
    {
        JobInfo? job = null;
        await Clock.UntilAsync(
            async () =>
            {
                job = await client.GetAsync(id);
                Assert.False(job.IsFinished, $"Job {id} ended as {job.Status} before {what}. {job.Error?.Message}");
                return condition(job);
            },
            what,
            PollSeconds
        );
        return job!;
    }

    private static string Position(JobInfo job) => $"{job.Progress?.Phase} {job.Progress?.Done}/{job.Progress?.Total}";

    private static bool IsBeyond(JobInfo job, JobInfo earlier) =>
        job.Progress is { Done: > 0 } now && (now.Phase != earlier.Progress?.Phase || now.Done > earlier.Progress.Done);

    private async Task<(Silo Victim, string Row)> TimeAsync(string fault, Func<Silo, Task> inflictAsync)
    {
        using JabClient anySilo = cluster.Connect(ApiKey.Admin, firstSilo: 0);
        string id = (await anySilo.SubmitAsync(Request, data)).Id;
        await UntilAsync(anySilo, id, job => job.Progress?.Done > 0, "a first shard is merged");
        await Clock.SleepAsync(UntilSavedSeconds);
        JobInfo before = await anySilo.GetAsync(id);
        Silo victim = cluster.Silos.Single(silo => silo.Name == before.Coordinator);
        using JabClient survivors = cluster.Connect(ApiKey.Admin, cluster.Silos.Where(silo => silo != victim));

        journal.Note($"{fault}: {victim.Name}, with job {id} at {Position(before)}");
        double start = Clock.Now;
        await inflictAsync(victim);

        // The listing reads the store alone, while a question about one job would wait a second for its dead coordinator.
        JobInfo claimed = before;
        await Clock.UntilAsync(
            async () => (claimed = await survivors.ListAsync().FirstAsync(job => job.Id == id)).Coordinator != victim.Name,
            "another silo coordinates",
            PollSeconds
        );
        double moved = Clock.Now - start;
        journal.Note($"  {claimed.Coordinator} coordinates from {Position(claimed)}");

        JobInfo after = await UntilAsync(survivors, id, job => IsBeyond(job, claimed), "a new shard is merged");
        double merged = Clock.Now - start;
        journal.Note($"  it is at {Position(after)}");
        await survivors.CancelAsync(id);
        return (victim, Row(fault, $"{moved:0.0}", $"{merged:0.0}", ShardTimes(id)));
    }

    private string ShardTimes(string id)
    {
        double[] seconds =
        [
            .. SiloLogs
                .Entries(cluster, SiloLogs.ShardComputed)
                .Where(entry => entry.JobId() == id)
                .Select(entry => entry.GetProperty("Seconds").GetDouble())
                .Order(),
        ];
        return $"{seconds[seconds.Length / 2]:0.0}, {seconds[^1]:0.0}";
    }
}
