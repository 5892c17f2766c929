using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>
/// A request and its data in one binary message: the request's length, its JSON, then any data in <see cref="DataSetFormat"/>.
/// </summary>
internal static class Submission
{
    public const string MediaType = "application/vnd.jabcluster.job.v1";

    /// <summary>The highest limit that a server can be given: PostgreSQL keeps at most 1 GB in a field.</summary>
    public const int MaxBytes = 900_000_000;

    private const int MaxKeyLength = 200;

    /// <exception cref="JabInputException">The key would not survive an HTTP header.</exception>
    public static void CheckKey(string? idempotencyKey)
    {
        if (
            idempotencyKey is string key
            && (key.Length is 0 or > MaxKeyLength || key.AsSpan().ContainsAnyExceptInRange(' ', '~') || key != key.Trim())
        )
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"An idempotency key must be 1 to {MaxKeyLength} printable ASCII characters, with no space at either end."
            );
        }
    }

    /// <exception cref="JabInputException">JSON cannot hold the request.</exception>
    public static string WriteRequest(JobRequest request)
    {
        try
        {
            return JabJson.Write(request);
        }
        catch (Exception problem) when (problem is ArgumentException or JsonException)
        {
            throw new JabInputException(
                InputFault.Malformed,
                "The request holds a number that is not finite, or a null where a value is needed."
            );
        }
    }

    public static byte[] Pack(string requestJson, ReadOnlySpan<byte> data)
    {
        int length = Encoding.UTF8.GetByteCount(requestJson);
        byte[] packed = new byte[sizeof(int) + length + data.Length];
        BinaryPrimitives.WriteInt32LittleEndian(packed, length);
        Encoding.UTF8.GetBytes(requestJson, packed.AsSpan(sizeof(int)));
        data.CopyTo(packed.AsSpan(sizeof(int) + length));
        return packed;
    }

    /// <exception cref="JabInputException">The bytes are not a submission.</exception>
    public static JobInput Unpack(ArraySegment<byte> packed)
    {
        int length = packed.Count < sizeof(int) ? -1 : BinaryPrimitives.ReadInt32LittleEndian(packed);
        if (length < 0 || length > packed.Count - sizeof(int))
        {
            throw new JabInputException(InputFault.Malformed, "The binary submission is cut short or damaged.");
        }

        ArraySegment<byte> data = packed[(sizeof(int) + length)..];
        return new JobInput(
            JabJson.ReadRequest(Encoding.UTF8.GetString(packed.Slice(sizeof(int), length))),
            data.Count == 0 ? null : DataSetFormat.Read(data)
        );
    }
}
