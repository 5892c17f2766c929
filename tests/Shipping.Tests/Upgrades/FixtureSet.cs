using System.Buffers.Binary;
using Dapper;
using JabCluster.Statistics.Jobs;
using Microsoft.Data.Sqlite;

namespace JabCluster.Shipping.Tests;

/// <summary>A folder of stores that one release left behind, named after the versions of its formats.</summary>
internal sealed record FixtureSet(string Name)
{
    public const string SqliteFile = "jobs.db",
        DumpFile = "postgres.sql",
        CampaignFile = "campaign.json",
        CampaignCheckpoint = "out/checkpoint.bin";

    /// <summary>The name of the silo that began the jobs.</summary>
    public const string Writer = "earlier-release";

    private static readonly string Root = Path.Combine(Repository.Root, "tests", "Shipping.Tests", "Fixtures");
    private static readonly int StateVersion = Version(JobPlan.Create(new RunRequest(), Answers.Tiny).Start().Checkpoint());

    public static string Command => Programs.Built("Cli", "jab");

    public static IEnumerable<string> Names => Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder));

    public bool HasChains => !Name.Contains("-data1-", StringComparison.Ordinal);

    public bool HasSeries => HasChains && !Name.Contains("-data2-", StringComparison.Ordinal);

    public string Folder => Path.Combine(Root, Name);

    /// <summary>The set that files of this release belong to.</summary>
    /// <param name="folder">Holds a store with a data set, and a campaign's checkpoint.</param>
    public static async Task<FixtureSet> OfAsync(string folder)
    {
        await using SqliteConnection store = Open(folder);
        int schema = await store.ExecuteScalarAsync<int>("select max(version) from jab_migrations");

        // A data set begins with its version, so the greatest has the latest.
        int data = Version((await store.ExecuteScalarAsync<byte[]>("select max(content) from jab_data_sets"))!);
        int campaign = Version(await File.ReadAllBytesAsync(Path.Combine(folder, CampaignCheckpoint)));
        return new FixtureSet($"store{schema}-data{data}-state{StateVersion}-campaign{campaign}");
    }

    public static SqliteConnection Open(string folder) => new($"Data Source={Path.Combine(folder, SqliteFile)};Pooling=false");

    /// <summary>A server of this release.</summary>
    /// <param name="name">The silo's name.</param>
    /// <param name="setting">Jab__Data or Jab__Postgres.</param>
    /// <param name="store">That setting's value.</param>
    public static Task<SiloProcess> ServeAsync(string name, string setting, string store) =>
        SiloProcess.StartAsync(
            SiloProcess.Program,
            new Dictionary<string, string>
            {
                ["Jab__Cluster__SiloName"] = name,
                ["Jab__Threads"] = "1",
                [setting] = store,
            }
        );

    /// <summary>What its jobs give when nothing interrupts them. Each keeps to the rules that it was planned by.</summary>
    public JobResult InProcess(JobRequest request, DataSet? data) =>
        Name.Contains("-state1-", StringComparison.Ordinal)
            ? Answers.AsFirstPlanned(request, data)
            : Answers.InProcess(request, data);

    public string PathOf(string file) => Path.Combine(Folder, file);

    private static int Version(byte[] stored) => BinaryPrimitives.ReadInt32LittleEndian(stored);
}
