using System.Runtime.InteropServices;

namespace JabCluster.Statistics.Jobs;

/// <summary>The versioned envelope of checkpoints, round descriptions and tallies.</summary>
internal static class BinaryFormat
{
    /// <summary>Raise it with any change to a layout, to how shards are cut or to the random streams.</summary>
    private const int Version = 1;

    public static byte[] Write(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        write(writer);
        return bytes.ToArray();
    }

    public static BinaryReader Open(byte[] bytes)
    {
        var reader = new BinaryReader(new MemoryStream(bytes, writable: false));
        int version = reader.ReadInt32();
        return version == Version
            ? reader
            : throw new InvalidDataException(
                $"This job state has format version {version}, but this release reads version {Version}. Use the release that wrote it, or a later one."
            );
    }

    public static void WriteDoubles(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static double[] ReadDoubles(this BinaryReader reader)
    {
        double[] values = new double[reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
