using System.Runtime.InteropServices;

namespace JabCluster.Statistics.Jobs;

/// <summary>The versioned envelopes of checkpoints, round descriptions and tallies.</summary>
internal static class BinaryFormat
{
    /// <summary>
    /// Of checkpoints and round descriptions. Raise it with any change to a layout or to the random streams, and keep reading
    /// the earlier ones. Version 2 puts the job's plan before what version 1 holds.
    /// </summary>
    public const int StateVersion = 2;

    /// <summary>Of tallies and finished steps.</summary>
    private const int PartVersion = 1;

    /// <summary>A state can be large, so it is measured first: a buffer that doubles would take three times its size.</summary>
    public static byte[] WriteState(Planner plan, Action<BinaryWriter> write)
    {
        void WriteTo(Stream stream)
        {
            using var writer = new BinaryWriter(stream);
            writer.Write(StateVersion);
            plan.Write(writer);
            write(writer);
        }

        var counter = new ByteCounter();
        WriteTo(counter);
        byte[] state = new byte[counter.Length];
        WriteTo(new MemoryStream(state));
        return state;
    }

    public static BinaryReader OpenState(byte[] bytes, out Planner plan)
    {
        BinaryReader reader = Open(bytes, StateVersion, out int version);
        plan = version == 1 ? new Planner(CostModel.Original) : Planner.Read(reader);
        return reader;
    }

    /// <exception cref="InvalidDataException">The state is from a later release.</exception>
    public static void RequireReadable(byte[] state) => OpenState(state, out _).Dispose();

    public static byte[] WritePart(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(PartVersion);
        write(writer);
        return bytes.ToArray();
    }

    public static BinaryReader OpenPart(byte[] bytes) => Open(bytes, PartVersion, out _);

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

    private static BinaryReader Open(byte[] bytes, int latest, out int version)
    {
        var reader = new BinaryReader(new MemoryStream(bytes, writable: false));
        version = reader.ReadInt32();
        if (version < 1 || version > latest)
        {
            throw new InvalidDataException(
                $"This job state has format version {version}, but this release reads up to version {latest}. "
                    + $"Use the release that wrote it, or a later one."
            );
        }

        return reader;
    }
}
