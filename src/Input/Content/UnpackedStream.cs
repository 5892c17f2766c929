using System.IO.Compression;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>What a gzip stream holds, up to a limit. It does not own the stream.</summary>
/// <remarks>
/// The framework takes a file that is cut short for a whole one. So one more member is put after the file's own: its
/// text comes out last only if those before it were complete.
/// </remarks>
internal sealed class UnpackedStream(Stream packed, string name, long mostBytes) : ForwardStream
{
    private static readonly byte[] Seal = "\0end of the file\0"u8.ToArray();

    private readonly GZipStream _gzip = new(new SealedStream(packed), CompressionMode.Decompress);
    private readonly byte[] _held = new byte[1 << 16];
    private int _start;
    private int _end;
    private long _unpacked;

    public override int Read(byte[] buffer, int offset, int count)
    {
        // The last bytes so far are held back, since they may be the seal.
        while (_end - _start <= Seal.Length)
        {
            if (!Refill())
            {
                return _held.AsSpan(_start.._end).SequenceEqual(Seal) ? 0 : throw Damaged();
            }
        }

        int taken = Math.Min(count, _end - _start - Seal.Length);
        Array.Copy(_held, _start, buffer, offset, taken);
        _start += taken;
        return taken;
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private bool Refill()
    {
        _held.AsSpan(_start.._end).CopyTo(_held);
        (_start, _end) = (0, _end - _start);
        int read;
        try
        {
            read = _gzip.Read(_held.AsSpan(_end));
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        _end += read;
        _unpacked += read;
        return _unpacked - Seal.Length <= mostBytes
            ? read > 0
            : throw new JabInputException(
                InputFault.OverLimit,
                $"{name} unpacks to more than the limit of {mostBytes:N0} bytes. Keep fewer rows or columns in it."
            );
    }

    private JabInputException Damaged() =>
        new(InputFault.Malformed, $"{name} is a damaged or incomplete gzip file. Copy or compress it again.");

    private sealed class SealedStream(Stream packed) : ForwardStream
    {
        private static readonly byte[] Member = Pack(Seal);
        private int _given;

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (_given == 0 && packed.Read(buffer, offset, count) is int read and > 0)
            {
                return read;
            }

            int taken = Math.Min(count, Member.Length - _given);
            Array.Copy(Member, _given, buffer, offset, taken);
            _given += taken;
            return taken;
        }

        private static byte[] Pack(byte[] bytes)
        {
            var member = new MemoryStream();
            using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
            {
                gzip.Write(bytes);
            }

            return member.ToArray();
        }
    }
}
