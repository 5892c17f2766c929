namespace JabCluster.Input;

/// <summary>Lets the start of a stream be looked at and then read again, even from a pipe. It does not own the stream.</summary>
internal sealed class PrefixedStream : Stream
{
    // Room for the longest line allowed, in UTF-32.
    private const int HeadBytes = (4 * Limits.LineLength) + 4096;

    private readonly Stream _rest;
    private int _replayed;

    public PrefixedStream(Stream content)
    {
        _rest = content;
        byte[] head = GC.AllocateUninitializedArray<byte>(HeadBytes);
        Head = new ArraySegment<byte>(head, 0, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    public ArraySegment<byte> Head { get; }

    public bool HeadIsAll => Head.Count < HeadBytes;

    /// <summary>The whole length in bytes, or the head's where that is all that is known.</summary>
    public long KnownLength => _rest.CanSeek ? Math.Max(_rest.Length, Head.Count) : Head.Count;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int taken = Math.Min(count, Head.Count - _replayed);
        if (taken == 0)
        {
            return HeadIsAll ? 0 : _rest.Read(buffer, offset, count);
        }

        Head.Slice(_replayed, taken).CopyTo(buffer, offset);
        _replayed += taken;
        return taken;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
