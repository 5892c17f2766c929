using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>
/// A data set as it travels and is stored: eight bytes a value, with its time axis and warnings. Version 2 adds chains and the
/// selection, and version 3 separate series and more than 64 columns. A data set is written in the earliest version that holds
/// it, so that it keeps its hash and earlier releases take it.
/// </summary>
internal static class DataSetFormat
{
    private const int PlainVersion = 1;
    private const int ChainedVersion = 2;
    private const int Version = 3;
    private const int MaxWarnings = 10_000;

    public static bool IsFromLaterRelease(ReadOnlySpan<byte> written) =>
        BinaryPrimitives.TryReadInt32LittleEndian(written, out int version) && version > Version;

    public static string Hash(ReadOnlySpan<byte> written) => Convert.ToHexStringLower(SHA256.HashData(written));

    public static long ValueBytes(DataSet data) =>
        (long)sizeof(double) * data.Rows * (data.Columns.Count + (data.Time is null ? 0 : 1));

    public static byte[] Write(DataSet data)
    {
        using var bytes = new MemoryStream(
            checked((int)ValueBytes(data) + 1024 + (64 * (data.Columns.Count + data.Series.Count)))
        );
        using var writer = new BinaryWriter(bytes);
        int version = VersionOf(data);
        writer.Write(version);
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

        WriteWarnings(writer, data.Warnings);
        if (version >= ChainedVersion)
        {
            WriteChains(writer, data.Chains);
            WriteOptional(writer, data.Selection);
        }

        if (version >= Version)
        {
            WriteSeries(writer, data.Series);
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
            DataColumn[] columns = ReadList(reader, DataSet.MaxSeries, () =>
                new DataColumn(reader.ReadString(), ReadValues(reader, rows))
            );
            TimeAxis? time = reader.ReadBoolean()
                ? new TimeAxis(reader.ReadString(), ReadValues(reader, rows), reader.ReadBoolean())
                : null;
            Warning[] warnings = ReadWarnings(reader);
            DataChain[] chains = version >= ChainedVersion ? ReadChains(reader) : [];
            string? selection = version >= ChainedVersion ? ReadOptional(reader) : null;
            DataSeries[] series = version >= Version ? ReadList(reader, DataSet.MaxSeries, () => ReadSeries(reader)) : [];
            return reader.BaseStream.Position == bytes.Count
                ? new DataSet(columns, warnings, time) { Selection = selection }
                    .WithChains(chains)
                    .WithSeries(series)
                : throw new FormatException();
        }
        catch (Exception problem) when (problem is IOException or FormatException)
        {
            throw new JabInputException(InputFault.Malformed, "The binary data set is cut short or damaged.");
        }
    }

    private static int VersionOf(DataSet data) =>
        data.Series.Count > 0 || data.Columns.Count > DataSet.MaxColumns ? Version
        : data.Chains.Count > 0 || data.Selection is not null ? ChainedVersion
        : PlainVersion;

    private static void WriteWarnings(BinaryWriter writer, IReadOnlyList<Warning> warnings)
    {
        writer.Write(warnings.Count);
        foreach (Warning warning in warnings)
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
        }
    }

    private static Warning[] ReadWarnings(BinaryReader reader) =>
        ReadList(reader, MaxWarnings, () => new Warning(reader.ReadString(), reader.ReadString()));

    private static void WriteChains(BinaryWriter writer, IReadOnlyList<DataChain> chains)
    {
        writer.Write(chains.Count);
        foreach (DataChain chain in chains)
        {
            writer.Write(chain.Name);
            writer.Write(chain.Rows);
        }
    }

    private static DataChain[] ReadChains(BinaryReader reader) =>
        ReadList(reader, DataSet.MaxChains, () => new DataChain(reader.ReadString(), reader.ReadInt32()));

    private static void WriteOptional(BinaryWriter writer, string? text)
    {
        writer.Write(text is not null);
        if (text is not null)
        {
            writer.Write(text);
        }
    }

    private static string? ReadOptional(BinaryReader reader) => reader.ReadBoolean() ? reader.ReadString() : null;

    private static void WriteSeries(BinaryWriter writer, IReadOnlyList<DataSeries> series)
    {
        writer.Write(series.Count);
        foreach (DataSeries one in series)
        {
            writer.Write(one.Name);
            writer.Write(one.Rows);
            WriteChains(writer, one.Chains);
            WriteWarnings(writer, one.Warnings);
            WriteOptional(writer, one.Error);
        }
    }

    private static DataSeries ReadSeries(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadInt32())
        {
            Chains = ReadChains(reader),
            Warnings = ReadWarnings(reader),
            Error = ReadOptional(reader),
        };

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
