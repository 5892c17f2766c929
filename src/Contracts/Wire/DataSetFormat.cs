using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>
/// A data set as it travels and is stored: eight bytes a value, with its time axis and warnings. Version 2 adds chains and the
/// selection. A data set with neither is written as version 1, so that it keeps its hash and any release takes it.
/// </summary>
internal static class DataSetFormat
{
    private const int PlainVersion = 1;
    private const int Version = 2;
    private const int MaxWarnings = 10_000;

    public static bool IsFromLaterRelease(ReadOnlySpan<byte> written) =>
        BinaryPrimitives.TryReadInt32LittleEndian(written, out int version) && version > Version;

    public static string Hash(ReadOnlySpan<byte> written) => Convert.ToHexStringLower(SHA256.HashData(written));

    public static long ValueBytes(DataSet data) =>
        (long)sizeof(double) * data.Rows * (data.Columns.Count + (data.Time is null ? 0 : 1));

    public static byte[] Write(DataSet data)
    {
        using var bytes = new MemoryStream(checked((int)ValueBytes(data) + 1024));
        using var writer = new BinaryWriter(bytes);
        bool isPlain = data.Chains.Count == 0 && data.Selection is null;
        writer.Write(isPlain ? PlainVersion : Version);
        writer.Write(data.Rows);
        writer.Write(data.Columns.Count);
        foreach (DataColumn column in data.Columns)
        {
            writer.Write(column.Name);
            writer.Write(MemoryMarshal.AsBytes(column.Values.Span));
        }

        writer.Write(data.Time is not null);
        if (data.Time is TimeAxis time)
        {
            writer.Write(time.Name);
            writer.Write(MemoryMarshal.AsBytes(time.Values.Span));
            writer.Write(time.IsDate);
        }

        writer.Write(data.Warnings.Count);
        foreach (Warning warning in data.Warnings)
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
        }

        if (!isPlain)
        {
            WriteChainsAndSelection(writer, data);
        }

        return bytes.ToArray();
    }

    /// <exception cref="JabInputException">The bytes are not a valid data set.</exception>
    public static DataSet Read(ArraySegment<byte> bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));
        try
        {
            int version = reader.ReadInt32();
            if (version is < PlainVersion or > Version)
            {
                throw new JabInputException(
                    InputFault.Malformed,
                    $"The data set has format version {version}, but this release reads up to version {Version}. "
                        + $"Upgrade whichever is older, the server or the client."
                );
            }

            int rows = reader.ReadInt32();
            DataColumn[] columns = ReadList(reader, DataSet.MaxColumns, () =>
                new DataColumn(reader.ReadString(), ReadValues(reader, rows))
            );
            TimeAxis? time = reader.ReadBoolean()
                ? new TimeAxis(reader.ReadString(), ReadValues(reader, rows), reader.ReadBoolean())
                : null;
            Warning[] warnings = ReadList(reader, MaxWarnings, () => new Warning(reader.ReadString(), reader.ReadString()));
            DataChain[] chains =
                version == PlainVersion
                    ? []
                    : ReadList(reader, DataSet.MaxChains, () => new DataChain(reader.ReadString(), reader.ReadInt32()));
            string? selection = version != PlainVersion && reader.ReadBoolean() ? reader.ReadString() : null;
            return reader.BaseStream.Position == bytes.Count
                ? new DataSet(columns, warnings, time) { Selection = selection }.WithChains(chains)
                : throw new FormatException();
        }
        catch (Exception problem) when (problem is IOException or FormatException)
        {
            throw new JabInputException(InputFault.Malformed, "The binary data set is cut short or damaged.");
        }
    }

    private static void WriteChainsAndSelection(BinaryWriter writer, DataSet data)
    {
        writer.Write(data.Chains.Count);
        foreach (DataChain chain in data.Chains)
        {
            writer.Write(chain.Name);
            writer.Write(chain.Rows);
        }

        writer.Write(data.Selection is not null);
        if (data.Selection is string selection)
        {
            writer.Write(selection);
        }
    }

    private static T[] ReadList<T>(BinaryReader reader, int most, Func<T> read)
    {
        int count = reader.ReadInt32();
        return count >= 0 && count <= most ? [.. Enumerable.Range(0, count).Select(_ => read())] : throw new FormatException();
    }

    private static double[] ReadValues(BinaryReader reader, int rows)
    {
        // Checked first, so that a few bytes cannot ask for gigabytes.
        if (rows < 0 || (long)rows * sizeof(double) > reader.BaseStream.Length - reader.BaseStream.Position)
        {
            throw new EndOfStreamException();
        }

        double[] values = new double[rows];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
