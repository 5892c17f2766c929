using Dapper;
using Microsoft.Data.Sqlite;

namespace JabCluster.Shipping.Tests;

public class FixtureWriter
{
    private const long FinishedReplicates = 4_000_000,
        UnfinishedReplicates = 20_000_000;

    private const string Campaign = """
        {
          "seed": 1,
          "runs": 5000,
          "sizes": [50, 100],
          "models": [{ "name": "ar", "ar": [0.5] }],
          "analyses": [{ "name": "bootstrap", "kind": "run", "statistic": "mean",
            "blockLength": 5, "replicates": 1000, "jab": "off" }]
        }

        """;

    /// <summary>Runs only when asked for, as docs/packages.md shows. It touches no set but that of the current formats.</summary>
    [Fact(Explicit = true)]
    public async Task Write_the_fixtures_of_the_current_formats()
    {
        using var draft = new Scratch();
        await WriteSqliteAsync(draft.Folder);
        draft.Write(FixtureSet.DumpFile, await DumpPostgresAsync());
        await WriteCampaignAsync(draft);

        FixtureSet set = await FixtureSet.OfAsync(draft.Folder);
        foreach (
            string file in (string[])
                [FixtureSet.SqliteFile, FixtureSet.DumpFile, FixtureSet.CampaignFile, FixtureSet.CampaignCheckpoint]
        )
        {
            Folders.CopyFile(draft.PathOf(file), set.PathOf(file));
        }

        Assert.Contains(set.Name, FixtureSet.Names);
    }

    [Fact]
    public async Task The_current_formats_have_their_fixtures()
    {
        using var sample = new Scratch();
        using (SiloProcess server = await FixtureSet.ServeAsync("now", "Jab__Data", sample.Folder))
        {
            using var client = JabClient.OverHttp(server.Url);
            await client.SubmitAsync(new EachRequest(), Answers.Series);
        }

        string campaign = sample.Write(FixtureSet.CampaignFile, Campaign.Replace("5000", "10", StringComparison.Ordinal));
        await ChildProcess.RunAsync(FixtureSet.Command, ["campaign", campaign, "--out", sample.PathOf("out")]);

        FixtureSet current = await FixtureSet.OfAsync(sample.Folder);
        Assert.True(
            FixtureSet.Names.Contains(current.Name),
            $"A format has changed, and there are no fixtures {current.Name}. docs/packages.md says how to write them."
        );
    }

    /// <summary>Finishes jobs on each form of data, and stops the server in the middle of another as an upgrade does.</summary>
    private static async Task FillAsync(string setting, string store)
    {
        using SiloProcess server = await FixtureSet.ServeAsync(FixtureSet.Writer, setting, store);
        using var client = JabClient.OverHttp(server.Url);
        await client.RunAsync(new EachRequest(), Answers.Series);
        await client.RunAsync(Answers.ChainsRequest, Answers.Chains);
        await client.RunAsync(Answers.TinyRequest(FinishedReplicates), Answers.Tiny);
        JobInfo job = await client.SubmitAsync(Answers.TinyRequest(UnfinishedReplicates) with { Seed = 2 }, Answers.Tiny);
        await client.WatchAsync(job.Id).FirstAsync(now => now.Progress is { Done: > UnfinishedReplicates / 3 });
        await server.Process.SignalAsync("TERM");
        Assert.Equal(0, await server.Process.ExitAsync());
    }

    private static async Task WriteSqliteAsync(string folder)
    {
        await FillAsync("Jab__Data", folder);
        await using SqliteConnection store = FixtureSet.Open(folder);
        Assert.Equal(1, await store.ExecuteScalarAsync<int>("select count(*) from jab_checkpoints"));
        await store.ExecuteAsync("vacuum");
    }

    private static async Task<string> DumpPostgresAsync()
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        string database = await postgres.CreateDatabaseAsync();
        await FillAsync("Jab__Postgres", postgres.ConnectionString(database));
        Assert.Equal("1", await postgres.QueryAsync(database, "select count(*) from jab_checkpoints"));
        string dump = await ChildProcess.RunAsync(Programs.Find("pg_dump"), ["--no-owner", database], postgres.ClientEnvironment);

        // Only newer versions of PostgreSQL know these lines.
        string[] unportable = ["\\restrict", "\\unrestrict", "SET transaction_timeout"];
        return string.Join(
                    '\n',
                    dump.Split('\n').Where(line => !unportable.Any(start => line.StartsWith(start, StringComparison.Ordinal)))
                )
                .TrimEnd() + "\n";
    }

    /// <summary>Kills the campaign once it has saved some runs.</summary>
    private static async Task WriteCampaignAsync(Scratch draft)
    {
        const int EmptyCheckpointBytes = 200;
        string checkpoint = draft.PathOf(FixtureSet.CampaignCheckpoint);
        using (
            var campaign = new ChildProcess(
                FixtureSet.Command,
                ["campaign", draft.Write(FixtureSet.CampaignFile, Campaign), "--out", draft.PathOf("out"), "--threads", "1"]
            )
        )
        {
            await Eventually.TrueAsync(() => new FileInfo(checkpoint) is { Exists: true, Length: > EmptyCheckpointBytes });
        }

        Assert.False(
            File.Exists(draft.PathOf("out/result.json")),
            "The campaign finished before it could be stopped. Give it more runs."
        );
    }
}
