using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The block bootstrap for a confidence set. An item's pivot is its largest difference from an earlier item, each in the
/// standard deviations that the difference has over all replicates.
/// </summary>
internal sealed unsafe class BlockPairs : PivotSource
{
    private readonly BlockLayout _layout;
    private readonly long _seed;
    private readonly Deferred<(Tile Means, Tile Weights)>[] _tiles;

    /// <param name="items">How many rivals there are.</param>
    /// <param name="meansOf">An item's centred block means.</param>
    /// <param name="weightOf">For two items, one over the standard deviation of the difference of their drawn sums.</param>
    /// <param name="layout">The blocks.</param>
    /// <param name="seed">The request's.</param>
    public BlockPairs(int items, Func<int, double[]> meansOf, Func<int, int, double> weightOf, BlockLayout layout, long seed)
        : base(items)
    {
        _layout = layout;
        _seed = seed;
        double[] WeightsOf(int item) => [.. Enumerable.Range(0, item).Select(earlier => weightOf(item, earlier))];
        _tiles = ForEachTile(tile =>
            (new Tile([.. ItemsOf(tile).Select(meansOf)]), new Tile([.. ItemsOf(tile).Select(WeightsOf)]))
        );
    }

    public override int TilesInSlab => Tiles;

    public override int Chunk => SharedBlocks<Lanes512>.ChunkFor(_layout);

    public override PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new Sampler<TLanes>(this, scratch);

    private sealed class Sampler<TLanes>(BlockPairs source, Scratch scratch) : PivotSampler
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private readonly SharedBlocks<TLanes> _blocks = new(source._layout, source._seed, scratch);
        private readonly int _width = Lanes.Padded(source.Items);
        private readonly double* _ofTile = scratch.Take<double>(source.Chunk * Lanes.Count);

        // By replicate, then item. Tiles are filled in order, so all earlier items are here.
        private readonly double* _sums = scratch.Take<double>(source.Chunk * Lanes.Padded(source.Items));

        public override void Draw(long firstReplicate, int count) => _blocks.Draw(firstReplicate, count);

        [MethodImpl(Lanes.Hot)]
        public override void Fill(int tile, double* pivots)
        {
            (Tile means, Tile weights) = source._tiles[tile].Value;
            _blocks.Sum(means, _ofTile);
            double* weight = weights.Start;
            int earlierItems = weights.Rows;

            // Two replicates at once share each weight. A chunk has room for an even number.
            for (int replicate = 0; replicate < _blocks.Count; replicate += 2)
            {
                double* first = _sums + (replicate * _width);
                double* second = first + _width;
                TLanes ofFirst = TLanes.Load(_ofTile + (replicate * Lanes.Count));
                TLanes ofSecond = TLanes.Load(_ofTile + ((replicate + 1) * Lanes.Count));
                TLanes.Store(first + (tile * Lanes.Count), ofFirst);
                TLanes.Store(second + (tile * Lanes.Count), ofSecond);
                TLanes firstLargest = default;
                TLanes secondLargest = default;
                for (nint earlier = 0; earlier < earlierItems; earlier++)
                {
                    TLanes factor = TLanes.Load(weight + (earlier * Lanes.Count));
                    firstLargest = TLanes.Max(firstLargest, TLanes.Abs(ofFirst - TLanes.Broadcast(first[earlier])) * factor);
                    secondLargest = TLanes.Max(secondLargest, TLanes.Abs(ofSecond - TLanes.Broadcast(second[earlier])) * factor);
                }

                TLanes.Store(pivots + (replicate * Lanes.Count), firstLargest);
                TLanes.Store(pivots + ((replicate + 1) * Lanes.Count), secondLargest);
            }
        }
    }
}
