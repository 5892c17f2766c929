using JabCluster.Grains;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

/// <summary>
/// A silo frozen in the middle of, at the end of, and between the statements of each write holds nobody up for long.
/// </summary>
public sealed class FrozenWriteTests
{
    // The message that ends a statement; without it PostgreSQL has run the statement and applies no timeout.
    private const int SyncBytes = 5;

    private static readonly byte[] Blob = new byte[300_000];
    private static readonly Checkpoint Saved = new(Blob, new Dictionary<string, Contribution>());

    [Theory]
    [InlineData("submit")]
    [InlineData("checkpoint")]
    [InlineData("finish")]
    public async Task Others_go_on_whatever_byte_a_write_stops_at(string write)
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        long[] ends = await FreezeAsync(postgres, await postgres.CreateDatabaseAsync(), write, long.MaxValue);
        long[] cuts =
        [
            .. ends.Zip([0, .. ends], (end, start) => new[] { start, (start + end) / 2, end - SyncBytes })
                .SelectMany(points => points),
        ];
        Assert.InRange(ends.Length, 4, 20);

        List<Task> trials = [];
        foreach (long cut in cuts)
        {
            trials.Add(FreezeAsync(postgres, await postgres.CreateDatabaseAsync(), write, cut));
        }

        await Task.WhenAll(trials);
    }

    /// <returns>Where the write's statements ended.</returns>
    private static async Task<long[]> FreezeAsync(PostgresServer postgres, string name, string write, long cut)
    {
        using var proxy = new StallingProxy(postgres.Port);
        using var direct = new PostgresDatabase($"{postgres.ConnectionString(name)};Timeout=60");
        using var stalling = new PostgresDatabase($"{postgres.ConnectionString(name)};Port={proxy.Port};Timeout=60");
        SqlJobStore healthy = new(direct),
            frozen = new(stalling);
        await Migrations.ApplyAsync(direct);
        string id = (await healthy.AddAsync(StoreContract.Job(1), StoreContract.Anyone)).Info.Id;
        StoredJob job = (await frozen.ClaimAsync(id, 0, "frozen", "frozen"))!;
        NewJob large = StoreContract.Job(2) with { Data = Blob, DataHash = DataSetFormat.Hash(Blob) };

        proxy.StallAfter(cut);
        Task writing = write switch
        {
            "submit" => frozen.AddAsync(large, StoreContract.Anyone),
            "checkpoint" => frozen.SaveAsync(job.Info, job.Epoch, 0, Saved),
            _ => frozen.FinishAsync(job.Info with { Status = JobStatus.Succeeded }, job.Epoch, StoreContract.Text("stale")),
        };
        writing.Ignore();
        if (cut == long.MaxValue)
        {
            await writing;
            return proxy.Pauses;
        }

        // A write that stays locked out fails after 12 s, so each of these is within the promise or throws.
        await proxy.Stalled.WaitAsync(Eventually.Limit);
        await Migrations.ApplyAsync(direct);
        await healthy.AddAsync(large with { Info = StoreContract.Job(3).Info }, StoreContract.Anyone);
        Assert.NotNull(await healthy.ClaimAsync(id, job.Epoch, "next", "next"));
        Assert.True(await healthy.CancelAsync(id));
        Assert.Null(await healthy.ReadResultAsync(id));
        return [];
    }
}
