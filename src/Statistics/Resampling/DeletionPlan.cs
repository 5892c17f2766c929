namespace JabCluster.Statistics;

/// <summary>The sets of blocks that a bootstrap draws from: first all of them, then one set for each deleted window.</summary>
internal sealed class DeletionPlan
{
    private readonly Placements? _allWindows;
    private int[]? _starts;

    private DeletionPlan(int delete, Placements? allWindows, int windows) =>
        (DeletedBlocks, _allWindows, WindowCount) = (delete, allWindows, windows);

    /// <summary>The whole collection alone: a plain bootstrap.</summary>
    public static DeletionPlan Whole { get; } = new(0, null, 0);

    /// <summary>m, the blocks in a window.</summary>
    public int DeletedBlocks { get; }

    /// <summary>The windows that lie within a chain: N − m + 1 for one series.</summary>
    public int AllWindows => _allWindows?.Count ?? 0;

    public int WindowCount { get; }

    public int CollectionCount => WindowCount + 1;

    /// <summary>
    /// Each collection's first deleted block, ascending. The first is −m: a window that misses every block. Planning needs only
    /// their number, so they are found late.
    /// </summary>
    public int[] Starts => _starts ??= FindStarts();

    /// <summary>All windows or, past a limit, evenly spaced ones: the middles of equal shares.</summary>
    public static DeletionPlan Deleting(ChainSet blocks, int delete, int mostWindows)
    {
        var all = new Placements(blocks, delete);
        return new DeletionPlan(delete, all, Math.Min(all.Count, mostWindows));
    }

    /// <summary>Cuts the collections into so many nearly equal slices.</summary>
    public CollectionSlice[] Slices(int count)
    {
        int First(int slice) => (int)((long)slice * CollectionCount / count);
        return
        [
            .. Enumerable.Range(0, count).Select(slice => new CollectionSlice(First(slice), First(slice + 1) - First(slice))),
        ];
    }

    /// <summary>The share of replicates that miss a window.</summary>
    public double ReusedShare(BlockLayout layout) =>
        Math.Pow(1 - ((double)DeletedBlocks / layout.BlockCount), layout.BlocksPerResample);

    /// <summary>The blocks that a collection lacks.</summary>
    public (int First, int Count) Deleted(int collection) => collection == 0 ? (0, 0) : (Starts[collection], DeletedBlocks);

    /// <summary>The mean of one value a block over each collection.</summary>
    public double[] Means(ReadOnlySpan<double> perBlock)
    {
        double total = Sums.Total(perBlock),
            deleted = 0;
        double[] means = new double[CollectionCount];
        means[0] = total / perBlock.Length;
        for (int collection = 1, from = 0, to = 0; collection < CollectionCount; collection++)
        {
            int start = Starts[collection],
                end = start + DeletedBlocks;
            deleted =
                start >= to
                    ? Sums.Total(perBlock[start..end])
                    : deleted + Sums.Total(perBlock[to..end]) - Sums.Total(perBlock[from..start]);
            (from, to) = (start, end);
            means[collection] = (total - deleted) / (perBlock.Length - DeletedBlocks);
        }

        return means;
    }

    private int[] FindStarts()
    {
        int[] starts = new int[CollectionCount];
        starts[0] = -DeletedBlocks;
        for (int window = 0; window < WindowCount; window++)
        {
            starts[window + 1] = _allWindows!.StartOf((int)(((2L * window) + 1) * AllWindows / (2 * WindowCount)));
        }

        return starts;
    }
}

/// <summary>Consecutive collections that one shard covers.</summary>
internal readonly record struct CollectionSlice(int First, int Count);
