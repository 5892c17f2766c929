using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace JabCluster.Statistics.Jobs;

/// <summary>The versioned envelopes of checkpoints, round descriptions and tallies.</summary>
internal static class BinaryFormat
{
    /// <summary>
    /// Of checkpoints and round descriptions. Raise it with any change to a layout or to the random streams, and keep reading
    /// the earlier ones. Version 2 puts the job's plan before what version 1 holds, and a checksum after it.
    /// </summary>
    public const int StateVersion = 2;

    /// <summary>Of tallies and finished steps.</summary>
    private const int PartVersion = 1;

    private const int ChecksumBytes = sizeof(uint);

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
        byte[] state = new byte[counter.Length + ChecksumBytes];
        WriteTo(new MemoryStream(state));
        BinaryPrimitives.WriteUInt32LittleEndian(state.AsSpan(^ChecksumBytes), ChecksumOf(state));
        return state;
    }

    /// <exception cref="InvalidDataException">The state is damaged, or from a later release.</exception>
    public static BinaryReader OpenState(byte[] bytes, out Planner plan)
    {
        if (IsDamaged(bytes))
        {
            throw Damaged();
        }

        bool isFirstVersion = VersionOf(bytes) == 1;
        BinaryReader reader = Open(bytes, isFirstVersion ? bytes.Length : bytes.Length - ChecksumBytes, StateVersion);
        plan = isFirstVersion ? new Planner(CostModel.Original) : Planner.Read(reader);
        return reader;
    }

    /// <summary>Damage passes here, since waiting for another release would not mend it.</summary>
    /// <exception cref="InvalidDataException">The state is from a later release.</exception>
    public static void RequireReadable(byte[] state)
    {
        if (!IsDamaged(state))
        {
            OpenState(state, out _).Dispose();
        }
    }

    public static InvalidDataException Damaged(Exception? cause = null) =>
        new("The checkpoint is damaged, or belongs to another job. Start the job again.", cause);

    public static byte[] WritePart(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(PartVersion);
        write(writer);
        return bytes.ToArray();
    }

    public static BinaryReader OpenPart(byte[] bytes) => Open(bytes, bytes.Length, PartVersion);

    public static void WriteDoubles(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static double[] ReadDoubles(this BinaryReader reader)
    {
        double[] values = new double[reader.Fitting(reader.Read7BitEncodedInt(), sizeof(double))];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    /// <summary>A stored count, once it is known that so many items can follow: a few bytes must not ask for gigabytes.</summary>
    public static int Fitting(this BinaryReader reader, int count, int leastBytesEach = 1) =>
        count >= 0 && (long)count * leastBytesEach <= reader.BytesLeft() ? count : throw new EndOfStreamException();

    public static long BytesLeft(this BinaryReader reader) => reader.BaseStream.Length - reader.BaseStream.Position;

    private static int VersionOf(byte[] state) => BinaryPrimitives.TryReadInt32LittleEndian(state, out int version) ? version : 0;

    /// <summary>Version 1 has no checksum, and a later version's may be of another kind.</summary>
    private static bool IsDamaged(byte[] state) =>
        VersionOf(state) switch
        {
            < 1 => true,
            1 => false,
            _ when state.Length < sizeof(int) + ChecksumBytes => true,
            <= StateVersion => BinaryPrimitives.ReadUInt32LittleEndian(state.AsSpan(^ChecksumBytes)) != ChecksumOf(state),
            > StateVersion => false,
        };

    /// <summary>The CRC-32C of all that comes before a state's checksum.</summary>
    private static uint ChecksumOf(byte[] state)
    {
        ReadOnlySpan<byte> content = state.AsSpan(..^ChecksumBytes);
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(content);
        uint checksum = uint.MaxValue;
        foreach (ulong word in words)
        {
            checksum = BitOperations.Crc32C(checksum, word);
        }

        foreach (byte last in content[(words.Length * sizeof(ulong))..])
        {
            checksum = BitOperations.Crc32C(checksum, last);
        }

        return ~checksum;
    }

    private static BinaryReader Open(byte[] bytes, int length, int latest)
    {
        var reader = new BinaryReader(new MemoryStream(bytes, 0, length, writable: false));
        int version = reader.ReadInt32();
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
