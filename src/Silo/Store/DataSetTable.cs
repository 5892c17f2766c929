using JabCluster.Contracts;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>The stored data sets. Each is kept under its SHA-256, which is its checksum too.</summary>
/// <param name="database">The store.</param>
/// <param name="partBytes">A larger one is cut into parts, since <c>pg_dump</c> cannot write a field of over 537 MB.</param>
internal sealed class DataSetTable(Database database, int partBytes = 256 << 20)
{
    public const string Unused = "not exists (select 1 from jab_jobs where data_hash = jab_data_sets.hash)";

    /// <summary>A transaction of its own, so that nothing that other jobs need is locked while the bytes travel.</summary>
    public async Task PutAsync(string hash, byte[] data)
    {
        if (await ReadUncheckedAsync(hash) is not byte[] stored || !stored.AsSpan().SequenceEqual(data))
        {
            await WriteAsync(hash, data);
        }
    }

    /// <exception cref="DamagedRecordException">It is not what was stored.</exception>
    public async Task<byte[]?> ReadAsync(string hash)
    {
        byte[]? stored = await ReadUncheckedAsync(hash);
        return stored is null || DataSetFormat.Hash(stored) == hash ? stored : throw DamagedRecordException.OfData();
    }

    /// <summary>Cuts up one that 0.1 stored whole, once no job needs a silo of 0.1 to read it.</summary>
    /// <returns>False if there is none.</returns>
    public async Task<bool> SplitOneAsync()
    {
        string? hash = await database.SingleAsync<string>(
            $"""
            select hash from jab_data_sets where length(content) > @partBytes
                and not exists (select 1 from jab_jobs where data_hash = hash and {JobRow.Unfinished}) limit 1
            """,
            new { partBytes }
        );
        if (hash is null || await ReadUncheckedAsync(hash) is not byte[] data)
        {
            return false;
        }

        await WriteAsync(hash, data);
        return true;
    }

    private Task<int> WriteAsync(string hash, byte[] data) => database.WriteAsync(exclusive: false, async transaction =>
        {
            await transaction.ExecuteAsync(
                "insert into jab_data_sets values (@hash, @content) on conflict (hash) do update set content = excluded.content",
                new { hash, content = data.Length <= partBytes ? data : data[..partBytes] }
            );
            await transaction.ExecuteAsync("delete from jab_data_parts where hash = @hash", new { hash });
            int part = 1;
            for (long start = partBytes; start < data.Length; start += partBytes)
            {
                byte[] content = data[(int)start..(int)Math.Min(data.Length, start + partBytes)];
                await transaction.ExecuteAsync(
                    "insert into jab_data_parts values (@hash, @part, @content)",
                    new
                    {
                        hash,
                        part,
                        content,
                    }
                );
                part++;
            }

            return part;
        });

    private async Task<byte[]?> ReadUncheckedAsync(string hash)
    {
        // One statement sees one moment, so parts of two writes are never mixed.
        List<(long Part, byte[] Content)> parts = await database.ListAsync<(long, byte[])>(
            """
            select 0, content from jab_data_sets where hash = @hash
            union all select part, content from jab_data_parts where hash = @hash
            """,
            new { hash }
        );
        if (parts.Count <= 1)
        {
            return parts.Count == 0 ? null : parts[0].Content;
        }

        byte[] whole = new byte[parts.Sum(part => part.Content.Length)];
        int filled = 0;
        foreach ((_, byte[] content) in parts.OrderBy(part => part.Part))
        {
            content.CopyTo(whole, filled);
            filled += content.Length;
        }

        return whole;
    }
}
