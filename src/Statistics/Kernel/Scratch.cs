using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>One shard's working memory: zeroed, aligned to cache lines, and given back together.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    public const int ArenaSize = 4 << 20;

    private const int Alignment = 64;
    private const byte Canary = 0xA5;

    // Fresh pages from the system cost more than a short shard's arithmetic, so each running shard reuses an arena.
    private static readonly ConcurrentStack<byte[]> IdleArenas = [];

    private readonly List<nint> _oversized = [];
    private readonly List<(nint Start, int Length)>? _canaries = KernelChecks.AreThorough ? [] : null;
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
        KernelChecks.Require(count >= 0);
        nuint used = checked((nuint)(count * sizeof(T)));
        nuint padded = (Math.Max(used, 1) + Alignment - 1) / Alignment * Alignment;
        if (_canaries is null)
        {
            return (T*)Allocate(padded);
        }

        byte* before = Allocate(Alignment + padded + Alignment);
        byte* buffer = before + Alignment;
        PlaceCanary(before, Alignment);
        PlaceCanary(buffer + used, (int)(padded - used) + Alignment);
        return (T*)buffer;
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        T* copy = Take<T>(values.Length);
        values.CopyTo(new Span<T>(copy, values.Length));
        return copy;
    }

    /// <summary>Call it once.</summary>
    /// <exception cref="InvalidOperationException">A kernel wrote outside its buffer.</exception>
    public void Dispose()
    {
        bool canariesAreIntact = _canaries?.TrueForAll(IsIntact) ?? true;
        foreach (nint memory in _oversized)
        {
            NativeMemory.AlignedFree((void*)memory);
        }

        IdleArenas.Push(_arena);
        KernelChecks.Require(canariesAreIntact);
    }

    private static bool IsIntact((nint Start, int Length) canary) =>
        !new Span<byte>((void*)canary.Start, canary.Length).ContainsAnyExcept(Canary);

    private void PlaceCanary(byte* start, int length)
    {
        new Span<byte>(start, length).Fill(Canary);
        _canaries!.Add(((nint)start, length));
    }

    private byte* Allocate(nuint bytes)
    {
        byte* memory;
        if (_used + bytes <= ArenaSize)
        {
            memory = Aligned(_arena) + _used;
            _used += bytes;
        }
        else
        {
            memory = (byte*)NativeMemory.AlignedAlloc(bytes, Alignment);
            _oversized.Add((nint)memory);
        }

        NativeMemory.Clear(memory, bytes);
        return memory;
    }
}
