namespace JabCluster.Input;

/// <summary>Lets the start of a stream be looked at and then read again, even from a pipe. It does not own the stream.</summary>
internal sealed class PrefixedStream : ForwardStream
{
    // Room for the longest line allowed, in UTF-32.
    private const int MostHeadBytes = (4 * Limits.LineLength) + 4096;

    // Some files state no length, so only one that does is given less room. The spare lets it grow while it is read.
    private const int SpareBytes = 1 << 16;

    private readonly Stream _rest;
    private int _replayed;

    public PrefixedStream(Stream content)
    {
        _rest = content;
        long room = content is { CanSeek: true, Length: > 0 }
            ? Math.Min(content.Length + SpareBytes, MostHeadBytes)
            : MostHeadBytes;
        byte[] head = GC.AllocateUninitializedArray<byte>((int)room);
        Head = new ArraySegment<byte>(head, 0, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        HeadIsAll = Head.Count < head.Length;
    }

    public ArraySegment<byte> Head { get; }

    public bool HeadIsAll { get; }

    /// <summary>The whole length in bytes, or the head's where that is all that is known.</summary>
    public long KnownLength => _rest.CanSeek ? Math.Max(_rest.Length, Head.Count) : Head.Count;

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
}
