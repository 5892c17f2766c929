using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>One shard's working memory: zeroed, aligned to cache lines, and given back together.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private const int Alignment = 64;
    private const int ArenaSize = 4 << 20;

    // Fresh pages from the system cost more than a short shard's arithmetic, so each running shard reuses an arena.
    private static readonly ConcurrentStack<byte[]> IdleArenas = [];

    private readonly List<nint> _oversized = [];
    private readonly byte[] _arena = IdleArenas.TryPop(out byte[]? idle)
        ? idle
        : GC.AllocateUninitializedArray<byte>(ArenaSize + Alignment, pinned: true);
    private nuint _used;

    /// <summary>The first aligned address in a pinned array.</summary>
    public static T* Aligned<T>(T[] pinned)
        where T : unmanaged => (T*)(((nuint)Unsafe.AsPointer(ref pinned[0]) + Alignment - 1) & ~(nuint)(Alignment - 1));

    public T* Take<T>(long count)
        where T : unmanaged
    {
        nuint bytes = checked((nuint)(((Math.Max(count, 1) * sizeof(T)) + Alignment - 1) / Alignment * Alignment));
        void* memory;
        if (_used + bytes <= ArenaSize)
        {
            memory = Aligned(_arena) + _used;
            _used += bytes;
        }
        else
        {
            memory = NativeMemory.AlignedAlloc(bytes, Alignment);
            _oversized.Add((nint)memory);
        }

        NativeMemory.Clear(memory, bytes);
        return (T*)memory;
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        T* copy = Take<T>(values.Length);
        values.CopyTo(new Span<T>(copy, values.Length));
        return copy;
    }

    /// <summary>Call it once.</summary>
    public void Dispose()
    {
        foreach (nint memory in _oversized)
        {
            NativeMemory.AlignedFree((void*)memory);
        }

        IdleArenas.Push(_arena);
    }
}
