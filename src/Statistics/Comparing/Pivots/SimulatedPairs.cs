using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The simulation for a confidence set. An item's pivot is its largest studentized difference from an earlier item, on a data set
/// in which all are equally good.
/// </summary>
internal sealed unsafe class SimulatedPairs : PivotSource
{
    private readonly JointModel _model;
    private readonly Deferred<ModelTile>[] _tiles;

    /// <param name="items">How many rivals there are.</param>
    /// <param name="influenceOf">An item's influence values, all in one unit and less one common series.</param>
    /// <param name="model">What their models share.</param>
    public SimulatedPairs(int items, Func<int, double[]> influenceOf, JointModel model)
        : base(items)
    {
        _model = model;
        _tiles = ForEachTile(tile => model.Fit(ItemsOf(tile).Select(influenceOf)));
    }

    public override int TilesInSlab => Tiles;

    public override int Chunk => SharedShocks<Lanes512>.Chunk;

    public override PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new Sampler<TLanes>(this, scratch);

    private sealed class Sampler<TLanes>(SimulatedPairs source, Scratch scratch) : PivotSampler
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private static readonly double[] LaneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];

        private readonly SharedShocks<TLanes> _shocks = new(source._model, scratch);
        private readonly double* _laneNumbers = scratch.Copy<double>(LaneNumbers);
        private readonly int _width = source._model.Readings * Lanes.Count;

        // By tile, data set, reading and lane. Tiles are filled in order, so all earlier items are here.
        private readonly double* _readings = scratch.Take<double>(
            (long)source.Tiles * source.Chunk * source._model.Readings * Lanes.Count
        );

        public override void Draw(long firstReplicate, int count) => _shocks.Draw(firstReplicate, count);

        [MethodImpl(Lanes.Hot)]
        public override void Fill(int tile, double* pivots)
        {
            _shocks.Simulate(source._tiles[tile].Value, ReadingsOf(tile, 0));
            int end = Math.Min(source.Items, (tile + 1) * Lanes.Count);
            TLanes items = TLanes.Load(_laneNumbers) + TLanes.Broadcast(tile * Lanes.Count);
            TLanes exists = TLanes.Less(items, TLanes.Broadcast(end));
            for (int replicate = 0; replicate < _shocks.Count; replicate++)
            {
                double* own = ReadingsOf(tile, replicate);
                TLanes largest = default;
                for (int earlier = 0; earlier < end; earlier += 2)
                {
                    double* others = ReadingsOf(earlier / Lanes.Count, replicate) + (earlier % Lanes.Count);
                    (TLanes first, TLanes second) = SquaredPivots(own, others);
                    largest = TLanes.Max(largest, first & TLanes.Less(TLanes.Broadcast(earlier), items));
                    largest = TLanes.Max(largest, second & TLanes.Less(TLanes.Broadcast(earlier + 1), items));
                }

                TLanes.Store(pivots + (replicate * Lanes.Count), TLanes.Sqrt(largest) & exists);
            }
        }

        [MethodImpl(Lanes.Inline)]
        private double* ReadingsOf(int tile, int replicate) =>
            _readings + ((((long)tile * SharedShocks<TLanes>.Chunk) + replicate) * _width);

        /// <summary>Those of a tile's items against two neighbouring items.</summary>
        [MethodImpl(Lanes.Inline)]
        private (TLanes First, TLanes Second) SquaredPivots(double* own, double* others)
        {
            TLanes firstSquares = TLanes.Broadcast(Floor);
            TLanes secondSquares = firstSquares;
            nint width = _width;
            for (nint at = Lanes.Count; at < width; at += Lanes.Count)
            {
                TLanes cosine = TLanes.Load(own + at);
                TLanes first = cosine - TLanes.Broadcast(others[at]);
                TLanes second = cosine - TLanes.Broadcast(others[at + 1]);
                firstSquares += first * first;
                secondSquares += second * second;
            }

            TLanes firstMean = TLanes.Load(own) - TLanes.Broadcast(others[0]);
            TLanes secondMean = TLanes.Load(own) - TLanes.Broadcast(others[1]);
            return (firstMean * firstMean / firstSquares, secondMean * secondMean / secondSquares);
        }
    }
}
