using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Shipping.Tests;

/// <summary>This release opens and finishes what every earlier one stored.</summary>
public partial class UpgradeTests
{
    private const string Reader = "this-release";

    private static readonly ConcurrentDictionary<string, JobResult> InProcess = [];

    public static TheoryData<string> Sets => [.. FixtureSet.Names];

    [Theory]
    [MemberData(nameof(Sets))]
    public async Task A_SQLite_store_is_opened_and_finished(string name)
    {
        var set = new FixtureSet(name);
        using var data = new Scratch();
        File.Copy(set.PathOf(FixtureSet.SqliteFile), data.PathOf(FixtureSet.SqliteFile));

        await AssertFinishedAsync(set, "Jab__Data", data.Folder);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public async Task A_PostgreSQL_dump_is_opened_and_finished(string name)
    {
        var set = new FixtureSet(name);
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        string database = await postgres.CreateDatabaseAsync();
        await ChildProcess.RunAsync(
            Programs.Find("psql"),
            ["-Xq", "-v", "ON_ERROR_STOP=1", "-d", database, "-f", set.PathOf(FixtureSet.DumpFile)],
            postgres.ClientEnvironment
        );

        await AssertFinishedAsync(set, "Jab__Postgres", postgres.ConnectionString(database));
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public async Task A_campaign_folder_is_continued(string name)
    {
        var set = new FixtureSet(name);
        using var copy = new Scratch();
        Folders.Copy(set.Folder, copy.Folder);

        using var command = new ChildProcess(
            FixtureSet.Command,
            ["campaign", FixtureSet.CampaignFile, "--out", "out"],
            folder: copy.Folder
        );
        Assert.True(await command.ExitAsync() == 0, command.Errors);

        var result = (CampaignResult)JabJson.ReadResult(await File.ReadAllTextAsync(copy.PathOf("out/result.json")));
        Assert.Equal([(50, 5000L), (100, 5000L)], result.Cells.Select(cell => (cell.N, cell.Runs)));
        Assert.All(result.Cells, AssertClosedForms);
        Assert.InRange(
            long.Parse(
                RunsKept().Match(command.Errors).Groups[1].Value,
                NumberStyles.AllowThousands,
                CultureInfo.InvariantCulture
            ),
            1,
            9999
        );
        Answers.AssertSameNumbers(
            set.InProcess(CampaignRequest.Parse(await File.ReadAllTextAsync(set.PathOf(FixtureSet.CampaignFile))), data: null),
            result
        );
    }

    private static async Task AssertFinishedAsync(FixtureSet set, string setting, string store)
    {
        using SiloProcess server = await FixtureSet.ServeAsync(Reader, setting, store);
        using var client = JabClient.OverHttp(server.Url);
        JobInfo[] newestFirst = await client.ListAsync().ToArrayAsync();
        Assert.Equal(2 + (set.HasChains ? 1 : 0) + (set.HasSeries ? 1 : 0), newestFirst.Length);
        if (set.HasChains)
        {
            await AssertChainsKeptAsync(client, newestFirst[2].Id);
        }

        if (set.HasSeries)
        {
            JobInput input = await client.GetInputAsync(newestFirst[3].Id);
            var result = (EachResult)await client.GetResultAsync(newestFirst[3].Id);
            Assert.Equivalent(Answers.Series.Series, input.Data!.Series, strict: true);
            Assert.Equal([30, null, 70], result.Series.Select(series => series.N));
        }

        foreach (
            (JobInfo job, string[] silos) in newestFirst.Zip<JobInfo, string[]>([
                [FixtureSet.Writer, Reader],
                [FixtureSet.Writer],
            ])
        )
        {
            await client.WatchAsync(job.Id).LastAsync().AsTask().WaitAsync(Eventually.Limit);
            JobResult result = await client.GetResultAsync(job.Id);
            JobInput input = await client.GetInputAsync(job.Id);
            Assert.Equal(Answers.Tiny.Columns[0].Values.ToArray(), input.Data!.Columns[0].Values.ToArray());
            Assert.Equal(((RunRequest)input.Request).Replicates, ((RunResult)result).Replicates);
            Answers.AssertExactForTiny(result);

            // The earlier work was kept, and fits the rest as if nothing had happened.
            Assert.Equal(silos, result.Execution!.ShardsBySilo!.Keys);
            Answers.AssertSameNumbers(
                InProcess.GetOrAdd(set.Name + JabJson.Write(input.Request), _ => set.InProcess(input.Request, input.Data)),
                result
            );
        }
    }

    private static async Task AssertChainsKeptAsync(JabClient client, string id)
    {
        JobInput input = await client.GetInputAsync(id);
        var result = (RunResult)await client.GetResultAsync(id);
        double[] values = input.Data!.Columns[0].Values.ToArray();

        Assert.Equal(Answers.Chains.Chains, input.Data.Chains);
        Assert.Equal(Answers.Chains.Selection, input.Data.Selection);
        Assert.Equal(Answers.ChainsRequest.BurnIn, ((RunRequest)input.Request).BurnIn);
        Assert.Equal([new("early", 40, 10), new("late", 40, 10)], result.ByChain!);
        Assert.Equal(values[10..50].Concat(values[60..]).Average(), result.Estimates[0].Value, 9);
    }

    /// <summary>
    /// The mean of an AR(1) series with coefficient 1/2, and the expectation of its moving-block variance with blocks of 5.
    /// </summary>
    private static void AssertClosedForms(CampaignCell cell)
    {
        const int Length = 5;
        int n = cell.N,
            blocks = n - Length + 1;
        double ofMean = VarianceOfAverage([.. Enumerable.Repeat(1.0, n)]),
            ofBlock = VarianceOfAverage([.. Enumerable.Repeat(1.0, Length)]);
        double ofAllBlocks = VarianceOfAverage([
            .. Enumerable
                .Range(0, n)
                .Select(row => (double)Enumerable.Range(0, blocks).Count(start => row >= start && row < start + Length)),
        ]);

        Check("estimate", "mean", 0, largestError: 0.005);
        Check("estimate", "variance", ofMean, largestError: ofMean / 40);
        Check("scaled-variance", "mean", Length * (ofBlock - ofAllBlocks), largestError: 0.03);

        void Check(string quantity, string name, double exact, double largestError)
        {
            CampaignMeasure measure = cell.Measures.Single(measure => (measure.Quantity, measure.Measure) == (quantity, name));
            Answers.AssertWithinError(exact, measure.Value, measure.MonteCarloError, largestError);
        }

        static double VarianceOfAverage(double[] weights) =>
            weights
                .SelectMany((first, s) => weights.Select((second, t) => first * second * Math.Pow(0.5, Math.Abs(s - t)) / 0.75))
                .Sum() / Math.Pow(weights.Sum(), 2);
    }

    [GeneratedRegex(@"continuing from ([\d,]+) of")]
    private static partial Regex RunsKept();
}
