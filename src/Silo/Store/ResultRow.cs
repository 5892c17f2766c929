using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using JabCluster.Contracts;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>A row of <c>jab_results</c>.</summary>
internal sealed class ResultRow
{
    private const byte BrotliFormat = 1;

    // Higher qualities take several times as long and save a few percent.
    private const int Quality = 5;
    private const int WindowBits = 22;

    public required string Id { get; init; }

    /// <summary>JSON for silos of 0.1. Where one of them wrote the row, it is the whole result.</summary>
    public required string Result { get; init; }

    /// <summary>A format byte, then the whole result compressed.</summary>
    public byte[]? Packed { get; init; }

    public string? Checksum { get; set; }

    public static string Select => "select job_id as Id, result, packed, checksum from jab_results";

    public static ResultRow Of(string id, string whole, string forFirstRelease)
    {
        byte[] text = Encoding.UTF8.GetBytes(whole);
        byte[] packed = new byte[1 + BrotliEncoder.GetMaxCompressedLength(text.Length)];
        packed[0] = BrotliFormat;
        return BrotliEncoder.TryCompress(text, packed.AsSpan(1), out int length, Quality, WindowBits)
            ? new ResultRow
            {
                Id = id,
                Result = forFirstRelease,
                Packed = packed[..(1 + length)],
            }.Sealed()
            : throw new UnreachableException("The buffer has the encoder's own upper bound.");
    }

    public ResultRow Sealed()
    {
        Checksum = Sum();
        return this;
    }

    /// <exception cref="DamagedRecordException">It is not what was stored.</exception>
    public string Read()
    {
        if ((Checksum is not null || Packed is not null) && Checksum != Sum())
        {
            throw DamagedRecordException.OfResult();
        }

        if (Packed is null)
        {
            return Result;
        }

        if (Packed[0] != BrotliFormat)
        {
            throw new JabClusterException(Problem.Unavailable, "A later release stored this result. Ask one of its silos.");
        }

        using var text = new StreamReader(
            new BrotliStream(new MemoryStream(Packed, 1, Packed.Length - 1), CompressionMode.Decompress)
        );
        return text.ReadToEnd();
    }

    private string Sum() => Silo.Checksum.Of(Packed, Id, Result);
}
