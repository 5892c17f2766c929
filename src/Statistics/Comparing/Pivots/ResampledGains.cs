namespace JabCluster.Statistics;

/// <summary>
/// Studentized replicates of gains that are not means. Each comes from the resampler that a run on it would use.
/// </summary>
/// <param name="items">How many gains there are.</param>
/// <param name="resamplerOf">An item's; null if it never varies. All have one seed and one layout, and so the same draws.</param>
/// <param name="sign">What turns a difference into a gain.</param>
/// <param name="rows">The sample size.</param>
internal sealed unsafe class ResampledGains(int items, Func<int, Resampler?> resamplerOf, int sign, int rows) : PivotSource(items)
{
    // A shard holds the resamplers of its whole slab.
    private const int RowsInSlab = 64_000;

    public override int TilesInSlab => ItemsInSlab(rows) / Lanes.Count;

    public override int Chunk => PackSampler.Size;

    public static int ItemsInSlab(int rows) => Lanes.Count * Math.Clamp(RowsInSlab / Lanes.Count / rows, 1, 8);

    public override PivotSampler Open<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new Sampler(
            tile =>
                [
                    .. ItemsOf(tile)
                        .Select(resamplerOf)
                        .Select(source => (source, source?.OpenPacks<TLanes>(scratch, cancellation))),
                ],
            sign
        );

    private sealed class Sampler(Func<int, (Resampler? Source, PackSampler? Packs)[]> open, int sign) : PivotSampler
    {
        private readonly Dictionary<int, (Resampler? Source, PackSampler? Packs)[]> _opened = [];
        private long _first;
        private int _count;

        public override void Draw(long firstReplicate, int count) => (_first, _count) = (firstReplicate, count);

        public override void Fill(int tile, double* pivots)
        {
            if (!_opened.TryGetValue(tile, out (Resampler? Source, PackSampler? Packs)[]? lanes))
            {
                _opened[tile] = lanes = open(tile);
            }

            new Span<double>(pivots, _count * Lanes.Count).Clear();
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                if (lanes[lane] is (Resampler source, PackSampler packs))
                {
                    FillLane(source, packs, pivots + lane);
                }
            }
        }

        private void FillLane(Resampler source, PackSampler packs, double* pivots)
        {
            packs.Draw(_first, _count);
            double centre = source.Centre[0];
            double guard = source.Guards[0];
            for (int replicate = 0; replicate < _count; replicate++)
            {
                double pivot = sign * (packs.Values[replicate] - centre) / (Math.Sqrt(packs.Variances[replicate]) + guard);

                // A replicate without a value counts against every finding.
                pivots[replicate * Lanes.Count] = double.IsFinite(pivot) ? pivot : double.MaxValue;
            }
        }
    }
}
