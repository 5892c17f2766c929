namespace JabCluster.Statistics;

internal sealed unsafe class WeightPackSampler(Resampler source, Scratch scratch, CancellationToken cancellation)
    : PackSampler(source.Components, scratch)
{
    private readonly WeightedReplicate _replicate = new(source);
    private readonly int[] _blocks = new int[source.Layout.BlocksPerResample];

    public override void Draw(long firstReplicate, int count)
    {
        for (int lane = 0; lane < count; lane++)
        {
            cancellation.ThrowIfCancellationRequested();
            switch (source.Layout.Scheme)
            {
                case Scheme.Stationary:
                    _replicate.FromStationaryBlocks(firstReplicate + lane);
                    break;
                case Scheme.Weighted:
                    _replicate.FromRandomWeights(firstReplicate + lane);
                    break;
                default:
                    WeightedReplicate.DrawIndices(
                        source.Seed,
                        Purpose.Blocks,
                        firstReplicate + lane,
                        source.Layout.BlockCount,
                        _blocks
                    );
                    _replicate.FromBlocks(_blocks);
                    break;
            }

            for (int draw = 0; Drawn != null && draw < _blocks.Length; draw++)
            {
                Drawn[_blocks[draw]] |= 1UL << lane;
            }

            for (int component = 0; component < source.Components; component++)
            {
                Values[(component * Size) + lane] = _replicate.Values[component];
                Variances[(component * Size) + lane] = _replicate.Variances[component];
            }
        }
    }
}

/// <summary>Evaluates a replicate afresh in each window whose blocks differ from those of the window before.</summary>
internal sealed unsafe class WeightCoupledSampler(
    Resampler source,
    CoupledWindows windows,
    Scratch scratch,
    CancellationToken cancellation
) : CoupledSampler(source.Components, windows, scratch)
{
    private readonly CoupledWindows _windows = windows;
    private readonly WeightedReplicate _replicate = new(source);
    private readonly int[] _drawn = new int[source.Layout.BlocksPerResample];
    private readonly int[] _spares = new int[source.Layout.BlocksPerResample];
    private readonly int[] _blocks = new int[source.Layout.BlocksPerResample];
    private long _firstReplicate;

    public override void Draw(long firstReplicate) => _firstReplicate = firstReplicate;

    public override void Sweep(int lane)
    {
        WeightedReplicate.DrawIndices(source.Seed, Purpose.Blocks, _firstReplicate + lane, source.Layout.BlockCount, _drawn);
        WeightedReplicate.DrawIndices(
            source.Seed,
            Purpose.SpareBlocks,
            _firstReplicate + lane,
            source.Layout.BlockCount - _windows.DeletedBlocks,
            _spares
        );
        for (int collection = 0; collection < _windows.Starts.Length; collection++)
        {
            if (MoveTo(_windows.Starts[collection]) || collection == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                _replicate.FromBlocks(_blocks);
            }

            for (int component = 0; component < Components; component++)
            {
                int at = (component * _windows.Width) + _windows.Slots[collection];
                Roots[at] = _replicate.Values[component] - _windows.Centres[component][collection];
                Variances[at] = _replicate.Variances[component];
            }
        }
    }

    /// <returns>Whether any block changed.</returns>
    private bool MoveTo(int start)
    {
        bool changed = false;
        for (int draw = 0, delete = _windows.DeletedBlocks; draw < _blocks.Length; draw++)
        {
            int block =
                (uint)(_drawn[draw] - start) >= (uint)delete ? _drawn[draw]
                : _spares[draw] < start ? _spares[draw]
                : _spares[draw] + delete;
            changed |= block != _blocks[draw];
            _blocks[draw] = block;
        }

        return changed;
    }
}
