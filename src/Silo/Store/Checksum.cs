using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace JabCluster.Silo;

/// <summary>SHA-256 of a row's fields. Each includes its job's id, so a sound value in the wrong row fails too.</summary>
internal static class Checksum
{
    private const string Format = "1:";
    private const int KeptBytes = 16;

    public static string Of(ReadOnlySpan<byte> blob, params ReadOnlySpan<string?> fields)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> length = stackalloc byte[sizeof(int)];
        foreach (string? field in fields)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(field ?? "");
            BinaryPrimitives.WriteInt32LittleEndian(length, field is null ? -1 : bytes.Length);
            hash.AppendData(length);
            hash.AppendData(bytes);
        }

        hash.AppendData(blob);
        return Format + Convert.ToHexStringLower(hash.GetHashAndReset(), 0, KeptBytes);
    }

    /// <summary>Null for null, so that a value that an earlier release writes later is not taken for damage.</summary>
    public static string? OfText(string id, string? text) => text is null ? null : Of([], id, text);

    public static string OfRequest(string id, string request, string? dataHash, string? caller) =>
        Of([], id, request, dataHash, caller);
}
