namespace JabCluster.Statistics;

/// <summary>The sets of blocks that a bootstrap draws from: first all of them, then one set for each deleted window.</summary>
/// <param name="DeletedBlocks">m, the blocks in a window.</param>
/// <param name="Starts">
/// Each collection's first deleted block, ascending. The first is −m: a window that misses every block.
/// </param>
internal sealed record DeletionPlan(int DeletedBlocks, int[] Starts)
{
    /// <summary>The whole collection alone: a plain bootstrap.</summary>
    public static DeletionPlan Whole { get; } = new(0, [0]);

    public int CollectionCount => Starts.Length;

    public int WindowCount => Starts.Length - 1;

    /// <summary>All N − m + 1 windows or, past a limit, evenly spaced ones: the middles of equal shares.</summary>
    public static DeletionPlan Deleting(int blocks, int delete, int mostWindows)
    {
        long all = blocks - delete + 1;
        int[] starts = new int[Math.Min(all, mostWindows) + 1];
        starts[0] = -delete;
        for (int window = 0; window < starts.Length - 1; window++)
        {
            starts[window + 1] = (int)(((2 * window) + 1) * all / (2 * (starts.Length - 1)));
        }

        return new DeletionPlan(delete, starts);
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
}

/// <summary>Consecutive collections that one shard covers.</summary>
internal readonly record struct CollectionSlice(int First, int Count);
