using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>A file's bytes, unpacked if need be. They can be read again unless they come from a long pipe.</summary>
internal sealed class FileContent : IDisposable
{
    private readonly Stream _stream;
    private readonly long _origin;
    private readonly ReadOptions _options;
    private readonly PrefixedStream _first;
    private UnpackedStream? _unpacked;
    private bool _wasOpened;

    public FileContent(Stream stream, string name, ReadOptions options)
    {
        (Name, _options) = (name, options);
        _stream = options.Table is null || stream.CanSeek ? stream : Hold(stream);
        _origin = _stream.CanSeek ? _stream.Position : 0;
        _first = Start();
    }

    public string Name { get; }

    public ArraySegment<byte> Head => _first.Head;

    public bool HeadIsAll => _first.HeadIsAll;

    public long KnownLength => _first.KnownLength;

    public bool CanReread => HeadIsAll || _stream.CanSeek;

    /// <summary>The rest of a stream in memory; null if it is longer than the limit.</summary>
    public static MemoryStream? ReadWithin(Stream stream, int mostBytes)
    {
        var held = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (stream.Read(buffer, 0, buffer.Length) is int read and > 0)
        {
            if (held.Length + read > mostBytes)
            {
                return null;
            }

            held.Write(buffer, 0, read);
        }

        held.Position = 0;
        return held;
    }

    public Stream OpenHead() => new MemoryStream(Head.Array!, 0, Head.Count);

    /// <summary>All the bytes. The stream that an earlier call gave must not be read again.</summary>
    public Stream Open()
    {
        if (HeadIsAll)
        {
            return OpenHead();
        }

        if (!_wasOpened)
        {
            _wasOpened = true;
            return _first;
        }

        _stream.Position = _origin;
        return Start();
    }

    public void Dispose() => _unpacked?.Dispose();

    private PrefixedStream Start()
    {
        var start = new PrefixedStream(_stream);
        if (!DataFile.IsGzip(start.Head))
        {
            return start;
        }

        _unpacked?.Dispose();
        _unpacked = new UnpackedStream(start, Name, _options.MaxUnpackedBytes);
        return new PrefixedStream(_unpacked);
    }

    private MemoryStream Hold(Stream pipe) =>
        ReadWithin(pipe, Limits.HeldPipeBytes)
        ?? throw new JabInputException(
            InputFault.OverLimit,
            $"{Name} is longer than the {Limits.HeldPipeBytes >> 20} MB that {Mention.Table} takes from a pipe. "
                + $"Save it as a file."
        );
}
