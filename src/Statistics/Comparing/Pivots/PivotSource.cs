namespace JabCluster.Statistics;

/// <summary>
/// Replicates of many studentized differences, called items, that all share each replicate's draws. Items go eight to a tile,
/// one in each lane of a vector, and tiles are grouped in slabs, of which a shard takes one.
/// </summary>
internal abstract class PivotSource(int items)
{
    /// <summary>Keeps a denominator from zero, so that a difference which never varies has a pivot of zero.</summary>
    protected const double Floor = 1e-150;

    public int Items => items;

    public int Tiles => Lanes.Padded(items) / Lanes.Count;

    public virtual int TilesInSlab => 64;

    /// <summary>The most replicates that a sampler draws at once.</summary>
    public abstract int Chunk { get; }

    public abstract PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes>;

    /// <summary>The items in one tile.</summary>
    protected IEnumerable<int> ItemsOf(int tile) =>
        Enumerable.Range(tile * Lanes.Count, Math.Min(Lanes.Count, items - (tile * Lanes.Count)));

    /// <summary>A value for each tile that is made when a shard first needs it, and then serves all shards.</summary>
    protected Deferred<T>[] ForEachTile<T>(Func<int, T> make) =>
        [.. Enumerable.Range(0, Tiles).Select(tile => new Deferred<T>(() => make(tile)))];
}

internal abstract unsafe class PivotSampler
{
    public abstract void Draw(long firstReplicate, int count);

    /// <summary>Writes a vector of pivots for each replicate that was drawn. A lane without an item gets zero.</summary>
    public abstract void Fill(int tile, double* pivots);
}
