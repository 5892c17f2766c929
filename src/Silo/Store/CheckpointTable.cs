using System.Buffers.Binary;
using System.Text.Json;
using JabCluster.Grains;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Silo;

/// <summary>The latest checkpoint of each unfinished job.</summary>
internal sealed class CheckpointTable(Database database)
{
    /// <exception cref="DamagedRecordException">It is not what was stored.</exception>
    public async Task<Checkpoint?> ReadAsync(string id)
    {
        (byte[]? state, string contributions, string? checksum) = await database.SingleAsync<(byte[]?, string, string?)>(
            "select state, contributions, checksum from jab_checkpoints where job_id = @id",
            new { id }
        );
        if (state is null)
        {
            return null;
        }

        // One of 0.1 has no checksum until the job's next checkpoint replaces it, and one of a later release always has.
        bool isSound = checksum is null ? HasKnownVersion(state) : checksum == Checksum.Of(state, id, contributions);
        if (!isSound)
        {
            throw DamagedRecordException.OfCheckpoint();
        }

        try
        {
            return new Checkpoint(
                state,
                JsonSerializer.Deserialize<Dictionary<string, Contribution>>(contributions, JabJson.Options) ?? []
            );
        }
        catch (JsonException)
        {
            throw DamagedRecordException.OfCheckpoint();
        }
    }

    /// <summary>Writes nothing if the epoch is over.</summary>
    public Task<int> WriteAsync(Transaction transaction, string id, long epoch, Checkpoint checkpoint)
    {
        string contributions = JobRow.ToJson(checkpoint.Contributions)!;
        return transaction.ExecuteAsync(
            $"""
            insert into jab_checkpoints (job_id, contributions, state, checksum)
            select id, @contributions, @State, @checksum {JobRow.Fence(database)}
            on conflict (job_id) do update
                set contributions = excluded.contributions, state = excluded.state, checksum = excluded.checksum
            """,
            new
            {
                Id = id,
                epoch,
                contributions,
                checkpoint.State,
                checksum = Checksum.Of(checkpoint.State, id, contributions),
            }
        );
    }

    private static bool HasKnownVersion(byte[] state) =>
        state.Length >= sizeof(int) && BinaryPrimitives.ReadInt32LittleEndian(state) is >= 1 and <= BinaryFormat.StateVersion;
}
