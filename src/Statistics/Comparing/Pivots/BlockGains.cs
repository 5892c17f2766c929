using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>The block bootstrap's studentized replicates of gains that are means.</summary>
internal sealed unsafe class BlockGains : PivotSource
{
    private readonly BlockLayout _layout;
    private readonly long _seed;
    private readonly Deferred<(Tile Means, Tile Guards)>[] _tiles;

    /// <param name="items">How many gains there are.</param>
    /// <param name="tableOf">An item's centred block means, and its guard.</param>
    /// <param name="layout">The blocks.</param>
    /// <param name="seed">The request's.</param>
    public BlockGains(int items, Func<int, (double[] Means, double Guard)> tableOf, BlockLayout layout, long seed)
        : base(items)
    {
        _layout = layout;
        _seed = seed;
        _tiles = ForEachTile(tile =>
        {
            (double[] Means, double Guard)[] tables = [.. ItemsOf(tile).Select(tableOf)];
            return (
                new Tile([.. tables.Select(table => table.Means)]),
                new Tile([.. tables.Select(table => new[] { table.Guard })])
            );
        });
    }

    public override int Chunk => SharedBlocks<Lanes512>.ChunkFor(_layout);

    public override PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new Sampler<TLanes>(this, scratch);

    private sealed class Sampler<TLanes>(BlockGains source, Scratch scratch) : PivotSampler
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private readonly SharedBlocks<TLanes> _blocks = new(source._layout, source._seed, scratch);
        private readonly double* _sums = scratch.Take<double>(source.Chunk * Lanes.Count);
        private readonly double* _squares = scratch.Take<double>(source.Chunk * Lanes.Count);

        public override void Draw(long firstReplicate, int count) => _blocks.Draw(firstReplicate, count);

        /// <summary>T* = √(bℓ) mean* / (√(ℓ var*) + guard), where mean* and var* are those of the b drawn block means.</summary>
        [MethodImpl(Lanes.Hot)]
        public override void Fill(int tile, double* pivots)
        {
            (Tile means, Tile guards) = source._tiles[tile].Value;
            _blocks.SumWithSquares(means, _sums, _squares);

            BlockLayout layout = source._layout;
            TLanes share = TLanes.Broadcast(1.0 / layout.BlocksPerResample);
            TLanes length = TLanes.Broadcast(layout.BlockLength);
            TLanes rootOfRows = TLanes.Broadcast(Math.Sqrt(layout.ResampleRows));
            TLanes guard = TLanes.Load(guards.Start) + TLanes.Broadcast(Floor);
            for (int at = 0; at < _blocks.Count * Lanes.Count; at += Lanes.Count)
            {
                TLanes mean = TLanes.Load(_sums + at) * share;
                TLanes variance = Lanes.PositivePart((TLanes.Load(_squares + at) * share) - (mean * mean));
                TLanes.Store(pivots + at, rootOfRows * mean / (TLanes.Sqrt(length * variance) + guard));
            }
        }
    }
}
