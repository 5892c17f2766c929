namespace JabCluster.Statistics;

internal sealed unsafe class DirectPackSampler(DirectResampler source, Scratch scratch, CancellationToken cancellation)
    : PackSampler(source.Components, scratch)
{
    private readonly ReplicateEvaluator _replicate = new(source, source.ReadsSeries);
    private readonly Func<long, Resample> _draw = source.Layout.Scheme.Open(source.Layout, source.Seed, source.Bound.Columns);

    public override void Draw(long firstReplicate, int count)
    {
        KernelChecks.Require(count is > 0 and <= Size);
        for (int lane = 0; lane < count; lane++)
        {
            cancellation.ThrowIfCancellationRequested();
            Resample resample = _draw(firstReplicate + lane);
            _replicate.Evaluate(resample);
            if (Drawn != null)
            {
                foreach (int block in ((BlocksResample)resample).Blocks)
                {
                    Drawn[block] |= 1UL << lane;
                }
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
internal sealed unsafe class DirectCoupledSampler(
    DirectResampler source,
    CoupledWindows windows,
    Scratch scratch,
    CancellationToken cancellation
) : CoupledSampler(source.Components, windows, scratch)
{
    private readonly CoupledWindows _windows = windows;
    private readonly ReplicateEvaluator _replicate = new(source, source.ReadsSeries);
    private readonly int[] _drawn = new int[source.Layout.BlocksPerResample];
    private readonly int[] _spares = new int[source.Layout.BlocksPerResample];
    private readonly BlocksResample _resample = new(source.Layout);
    private long _firstReplicate;

    public override void Draw(long firstReplicate) => _firstReplicate = firstReplicate;

    public override void Sweep(int lane)
    {
        BlockScheme.DrawIndices(source.Seed, Purpose.Blocks, _firstReplicate + lane, source.Layout.BlockCount, _drawn);
        BlockScheme.DrawIndices(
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
                _replicate.Evaluate(_resample);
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
        int[] blocks = _resample.Blocks;
        int deleted = _windows.DeletedBlocks;
        for (int draw = 0; draw < blocks.Length; draw++)
        {
            int block = _drawn[draw];
            if ((uint)(block - start) < (uint)deleted)
            {
                block = _spares[draw] < start ? _spares[draw] : _spares[draw] + deleted;
            }

            changed |= block != blocks[draw];
            blocks[draw] = block;
        }

        return changed;
    }
}
