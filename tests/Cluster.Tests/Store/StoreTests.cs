using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using JabCluster.Grains;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

public sealed class SqliteStoreTests : StoreContract
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_second_server_cannot_take_the_folder() =>
        Assert.Contains(
            "folder of its own",
            Assert.Throws<ServerSetupException>(() => new SqliteDatabase(_scratch.PathOf("a; b='c'"))).Message
        );

    [Fact]
    public void An_empty_file_is_not_taken_for_a_new_store()
    {
        _scratch.Write(SqliteDatabase.FileName, "");
        Assert.Contains(
            "is an empty file",
            Assert.Throws<ServerSetupException>(() => new SqliteDatabase(_scratch.Folder)).Message
        );

        File.Delete(_scratch.PathOf(SqliteDatabase.FileName));
        new SqliteDatabase(_scratch.Folder).Dispose();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _scratch.Dispose();
    }

    private protected override Task<Database> OpenAsync() =>
        Task.FromResult<Database>(new SqliteDatabase(_scratch.PathOf("a; b='c'")));
}

public sealed class PostgresStoreTests : StoreContract
{
    private string? _name;

    [Fact]
    public async Task Silos_that_start_together_migrate_once()
    {
        PostgresServer server = await SharedPostgres.GetAsync();
        string empty = server.ConnectionString(await server.CreateDatabaseAsync());

        SchemaChange[] applied = await Race(async _ =>
        {
            using var database = new PostgresDatabase(empty);
            return await Migrations.ApplyAsync(database);
        });

        Assert.Single(applied, change => change != SchemaChange.None);
    }

    [Fact]
    public async Task A_silo_frozen_inside_a_transaction_loses_its_locks()
    {
        TaskCompletionSource locked = new(),
            thawed = new();
        Task<int> frozen = Database.WriteAsync(exclusive: true, async transaction =>
        {
            locked.SetResult();
            await thawed.Task;
            return await transaction.ExecuteAsync("delete from jab_jobs");
        });
        await locked.Task;

        StoredJob added = await new SqlJobStore(Database).AddAsync(Job(1), Anyone);
        thawed.SetResult();

        await Assert.ThrowsAsync<JobStoreException>(() => frozen);
        Assert.NotNull(await new SqlJobStore(Database).FindAsync(added.Info.Id));
    }

    [Fact]
    public async Task A_failed_TLS_handshake_is_told_with_its_cause()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var database = new PostgresDatabase(
            $"Host=127.0.0.1;Port={((IPEndPoint)listener.LocalEndpoint).Port};Username=jab;SSL Mode=VerifyFull"
        );
        Task<JobStoreException> failing = Assert.ThrowsAsync<JobStoreException>(() => database.SingleAsync<int>("select 1"));

        // The server agrees to TLS, and then shows a certificate that nobody vouches for.
        using TcpClient client = await listener.AcceptTcpClientAsync();
        await client.GetStream().ReadExactlyAsync(new byte[8]);
        await client.GetStream().WriteAsync("S"u8.ToArray());
        using var key = ECDsa.Create();
        using X509Certificate2 certificate = new CertificateRequest("CN=db", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await using var tls = new SslStream(client.GetStream());
        await tls.AuthenticateAsServerAsync(certificate)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        Assert.Contains("certificate", (await failing).Message);
    }

    private protected override async Task<Database> OpenAsync()
    {
        PostgresServer server = await SharedPostgres.GetAsync();
        return new PostgresDatabase(server.ConnectionString(_name ??= await server.CreateDatabaseAsync()));
    }
}
