using System.Diagnostics;
using System.Globalization;
using JabCluster.Client;
using JabCluster.Contracts;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Benchmarks;

/// <summary>What one caller costs another, and the store, on a silo process of one thread with PostgreSQL.</summary>
internal sealed class SharedSilo(JabClient heavy, JabClient light, Func<string, Task<string>> query)
{
    private const int Trials = 10;

    private static readonly RunRequest Small = new();

    public static void Waits() => UseAsync(silo => silo.WaitsAsync()).GetAwaiter().GetResult();

    public static void Writes() => UseAsync(silo => silo.WritesAsync()).GetAwaiter().GetResult();

    private static async Task UseAsync(Func<SharedSilo, Task> measure)
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        string database = await postgres.CreateDatabaseAsync();
        using SiloProcess silo = await SiloProcess.StartAsync(
            SiloProcess.Program,
            new Dictionary<string, string>
            {
                ["Jab__Threads"] = "1",
                ["Jab__Postgres"] = postgres.ConnectionString(database),
                ["Jab__Keys__heavy__Key"] = "the-heavy-callers-key",
                ["Jab__Keys__light__Key"] = "the-light-callers-key",
                ["Jab__Limits__MaxJobSeconds"] = "1e12",
            }
        );
        using var heavy = JabClient.OverHttp(silo.Url, "the-heavy-callers-key");
        using var light = JabClient.OverHttp(silo.Url, "the-light-callers-key");
        await measure(new SharedSilo(heavy, light, sql => postgres.QueryAsync(database, sql)));
    }

    private static async Task TimeAsync(string what, Func<Task> call, int trials = Trials)
    {
        List<double> seconds = [];
        for (int trial = 0; trial < trials; trial++)
        {
            long start = Stopwatch.GetTimestamp();
            await call();
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Console.WriteLine($"{what, -64} median {seconds.Order().ElementAt(trials / 2), 5:F2} s, longest {seconds.Max(), 5:F2} s");
    }

    private async Task WaitsAsync()
    {
        RunRequest longer = Timing.Standard with { Replicates = 20_000_000 };
        await light.RunAsync(Small, Timing.Sunspots);
        await TimeAsync("a small job, alone", () => light.RunAsync(Small, Timing.Sunspots));
        await TimeAsync("a longer job, alone", () => light.RunAsync(longer, Timing.Ar800), trials: 3);

        var longShards = new RunRequest
        {
            Statistic = "ar:16",
            BlockLength = 50,
            Jab = JabMethod.Off,
            Replicates = 1_000_000,
        };
        await heavy.SubmitAsync(longShards, DataSet.Of(Timing.Autoregressive(200_000)));
        await Eventually.TrueAsync(async () => (await heavy.ListSilosAsync())[0].BusyThreads == 1);
        await TimeAsync("a small job behind its own key's ar:16 on 200,000 rows", () => heavy.RunAsync(Small, Timing.Sunspots));
        await CancelAllAsync();

        await TimeAsync(
            "accepting each of 200 long jobs",
            () => heavy.SubmitAsync(Timing.Standard with { Replicates = 1_000_000_000 }, Timing.Ar800),
            trials: 200
        );
        await TimeAsync("a small job behind those 200 of another key", () => light.RunAsync(Small, Timing.Sunspots));
        await TimeAsync("the longer job behind them", () => light.RunAsync(longer, Timing.Ar800), trials: 3);
        await CancelAllAsync();

        var campaign = CampaignRequest.Parse(
            $$"""
            { "runs": 100, "sizes": [{{string.Join(
                ", ",
                Enumerable.Range(999_000, 49)
            )}}], "models": [{ "name": "ar", "ar": [0.5] }],
              "analyses": [{ "name": "run", "kind": "run", "statistic": "mean" }] }
            """
        );
        await TimeAsync(
            "accepting and cancelling a campaign of 49 sizes near a million",
            async () => await heavy.CancelAsync((await heavy.SubmitAsync(campaign, data: null)).Id),
            trials: 5
        );
    }

    private async Task WritesAsync()
    {
        var rows = DataSet.Of(Timing.Autoregressive(5000));
        await PrintResultSizeAsync("a small job", Small, Timing.Sunspots);
        await PrintResultSizeAsync("the Sharpe ratio of 5,000 rows", new RunRequest { Statistic = "sharpe" }, rows);

        // The coupled JAB has the largest checkpoints. The first minute holds the job's opening allowance.
        long atStart = await LogBytesAsync();
        await heavy.SubmitAsync(new RunRequest { Jab = JabMethod.Coupled, Replicates = 100_000_000_000 }, rows);
        await Task.Delay(TimeSpan.FromMinutes(1));
        long afterOne = await LogBytesAsync();
        await Task.Delay(TimeSpan.FromMinutes(6));
        long nextSix = await LogBytesAsync() - afterOne;
        string checkpoint = await query("select length(state) from jab_checkpoints");
        Console.WriteLine(
            $"coupled JAB of 5,000 rows, checkpoints of {checkpoint} bytes: "
                + $"{(afterOne - atStart) / 1e6:F0} MB of write-ahead log "
                + $"in the first minute, then {nextSix * 10 / 1e6:F0} MB an hour"
        );
    }

    private async Task PrintResultSizeAsync(string what, RunRequest request, DataSet data)
    {
        string id = (await light.RunAsync(request, data)).Execution!.JobId!;
        int whole = JabJson.Write(await light.GetResultAsync(id, detailed: true)).Length;
        string stored = await query(
            $"select pg_column_size(result) + pg_column_size(packed) from jab_results where job_id = '{id}'"
        );
        Console.WriteLine($"{what}: {whole} bytes of JSON with details, stored in {stored}");
    }

    private async Task<long> LogBytesAsync() =>
        long.Parse(await query("select pg_current_wal_lsn() - '0/0'"), CultureInfo.InvariantCulture);

    private async Task CancelAllAsync()
    {
        foreach (JobInfo job in await heavy.ListAsync().Where(job => !job.IsFinished).ToListAsync())
        {
            await heavy.CancelAsync(job.Id);
        }
    }
}
