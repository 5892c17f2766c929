using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>One slice of the collections, as all coupled shards on it see it.</summary>
internal sealed unsafe class CoupledWindows(DeletionPlan deletions, CollectionSlice slice, double[][] centres, int blocks)
{
    private int[]? _startsUpTo;

    /// <summary>N.</summary>
    public int Blocks => blocks;

    /// <summary>m.</summary>
    public int DeletedBlocks => deletions.DeletedBlocks;

    /// <summary>Each collection's first deleted block.</summary>
    public int[] Starts { get; } = deletions.Starts[slice.First..(slice.First + slice.Count)];

    /// <summary>The collections, padded to whole vectors.</summary>
    public int Width { get; } = Lanes.Padded(slice.Count);

    /// <summary>
    /// Where each collection lies among those. Each lane takes an equal run of consecutive collections, so a sweep moves down all
    /// runs at once.
    /// </summary>
    public int[] Slots { get; } =
    [.. Enumerable.Range(0, slice.Count).Select(collection => SlotOf(collection, Lanes.Padded(slice.Count)))];

    /// <summary>θ̃ by component, then collection.</summary>
    public double[][] Centres { get; } =
        Array.ConvertAll(centres, component => component[slice.First..(slice.First + slice.Count)]);

    /// <summary>
    /// Element s + m counts the windows that start at or before block s; so block s is missing from the collections numbered from
    /// element s up to element s + m. Valid for as long as this object is reachable.
    /// </summary>
    public int* StartsUpTo => (int*)Unsafe.AsPointer(ref LazyInitializer.EnsureInitialized(ref _startsUpTo, CountStarts)[0]);

    public static int SlotOf(int collection, int width) =>
        (collection % (width / Lanes.Count) * Lanes.Count) + (collection / (width / Lanes.Count));

    private int[] CountStarts()
    {
        int[] counts = GC.AllocateArray<int>(blocks + DeletedBlocks + 1, pinned: true);
        for (int at = 0, count = 0; at < counts.Length; at++)
        {
            count += count < Starts.Length && Starts[count] + DeletedBlocks == at ? 1 : 0;
            counts[at] = count;
        }

        return counts;
    }
}
