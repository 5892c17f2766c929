namespace JabCluster.Cluster.Tests;

/// <summary>The commands of the operations page, run while a job is half done.</summary>
public sealed class BackupTests
{
    [Fact]
    public async Task A_PostgreSQL_dump_restores_a_finished_job_and_resumes_an_unfinished_one()
    {
        PostgresServer postgres = await SharedPostgres.GetAsync();
        using ProcessCluster cluster = await ProcessCluster.CreateAsync(postgres);
        var environment = new Dictionary<string, string>(postgres.ClientEnvironment)
        {
            ["DATABASE"] = cluster.Database!,
            ["RESTORED"] = "restored",
        };

        await AssertRestoresAsync(cluster, "pg_dump", environment, "Jab__Postgres", postgres.ConnectionString("restored"));
    }

    [Fact]
    public async Task A_SQLite_backup_restores_a_finished_job_and_resumes_an_unfinished_one()
    {
        Programs.Find("sqlite3");
        using var server = ProcessCluster.Alone();
        var environment = new Dictionary<string, string>
        {
            ["DATABASE"] = server.Settings["Jab__Data"],
            ["RESTORED"] = server.Settings["Jab__Data"] + "-restored",
        };

        await AssertRestoresAsync(server, "sqlite3", environment, "Jab__Data", environment["RESTORED"]);
    }

    private static async Task AssertRestoresAsync(
        ProcessCluster cluster,
        string program,
        Dictionary<string, string> environment,
        string setting,
        string restored
    )
    {
        using var folder = new Scratch();
        cluster.Settings["Jab__CheckpointSeconds"] = "0.25";
        SiloProcess first = (await cluster.StartAsync(1))[0];
        using JabClient client = cluster.Connect();
        JobResult finished = await client.RunAsync(new BlockLengthRequest(), Jobs.Sunspots);
        string id = (await client.SubmitAsync(Jobs.Full, Jobs.Sunspots)).Id;

        // A list is read from the store, so this is the progress of a checkpoint.
        await Eventually.TrueAsync(async () => (await client.ListAsync().FirstAsync()).Progress?.Done > 0);
        await Manual.RunShellAsync("operations.md", program, environment, folder.Folder);
        await client.CancelAsync(id);
        await first.Process.SignalAsync("TERM");
        await first.Process.ExitAsync();
        cluster.Settings[setting] = restored;
        cluster.StopPacing();
        await cluster.StartAsync(1);

        Assert.Equal(JabJson.Write(finished), JabJson.Write(await client.GetResultAsync(finished.Execution!.JobId!)));
        await client.EndAsync(id);
        JobResult resumed = await client.GetResultAsync(id);
        Assert.Equal(Jobs.InProcess(Jobs.Full, Jobs.Sunspots), Jobs.Bytes(resumed));
        Assert.Equal(["silo-0", "silo-1"], resumed.Execution!.ShardsBySilo!.Keys);
    }
}
