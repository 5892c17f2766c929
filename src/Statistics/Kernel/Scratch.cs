using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>One shard's working memory: zeroed, aligned to cache lines, and freed together.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    public const int Alignment = 64;

    private readonly List<nint> _allocations = [];

    public T* Take<T>(long count) where T : unmanaged
    {
        nuint bytes = checked((nuint)(Math.Max(count, 1) * sizeof(T)));
        void* memory = NativeMemory.AlignedAlloc(bytes, Alignment);
        _allocations.Add((nint)memory);
        NativeMemory.Clear(memory, bytes);
        return (T*)memory;
    }

    public T* Copy<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        T* copy = Take<T>(values.Length);
        values.CopyTo(new Span<T>(copy, values.Length));
        return copy;
    }

    public void Dispose()
    {
        foreach (nint memory in _allocations)
        {
            NativeMemory.AlignedFree((void*)memory);
        }

        _allocations.Clear();
    }
}
