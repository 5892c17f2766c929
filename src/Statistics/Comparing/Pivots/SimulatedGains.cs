using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Studentized gains on data sets simulated from a model of each gain, in which every true gain is zero.</summary>
internal sealed unsafe class SimulatedGains : PivotSource
{
    private readonly JointModel _model;
    private readonly Deferred<ModelTile>[] _tiles;

    public SimulatedGains(int items, Func<int, double[]> influenceOf, JointModel model)
        : base(items)
    {
        _model = model;
        _tiles = ForEachTile(tile => model.Fit(ItemsOf(tile).Select(influenceOf)));
    }

    public override int TilesInSlab => 16;

    public override int Chunk => SharedShocks<Lanes512>.Chunk;

    public override PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new Sampler<TLanes>(this, scratch);

    private sealed class Sampler<TLanes>(SimulatedGains source, Scratch scratch) : PivotSampler
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private readonly SharedShocks<TLanes> _shocks = new(source._model, scratch);
        private readonly double* _readings = scratch.Take<double>(source.Chunk * source._model.Readings * Lanes.Count);

        public override void Draw(long firstReplicate, int count) => _shocks.Draw(firstReplicate, count);

        [MethodImpl(Lanes.Hot)]
        public override void Fill(int tile, double* pivots)
        {
            _shocks.Simulate(source._tiles[tile].Value, _readings);
            int width = source._model.Readings * Lanes.Count;
            for (int replicate = 0; replicate < _shocks.Count; replicate++)
            {
                double* readings = _readings + (replicate * width);
                TLanes squares = TLanes.Broadcast(Floor);
                for (int at = Lanes.Count; at < width; at += Lanes.Count)
                {
                    TLanes cosine = TLanes.Load(readings + at);
                    squares += cosine * cosine;
                }

                TLanes.Store(pivots + (replicate * Lanes.Count), TLanes.Load(readings) / TLanes.Sqrt(squares));
            }
        }
    }
}
