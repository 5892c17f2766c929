namespace JabCluster.Statistics;

/// <summary>Each chain's own blocks, one chain after another. A block that wraps does so within its chain.</summary>
internal sealed class ChainBlocks : BlockSet
{
    private readonly ChainSet _tuples;
    private readonly int _length;
    private readonly BlockSet[] _parts;

    private ChainBlocks(ChainSet tuples, int length, Func<int, int, BlockSet> blocksOf)
    {
        _tuples = tuples;
        _length = length;
        _parts = [.. tuples.Lengths.Select(size => blocksOf(size, length))];
        Chains = new ChainSet(_parts.Select(part => part.Count));
    }

    public override int Count => Chains.Total;
    public override ChainSet Chains { get; }
    public override int Spacing => _parts[0].Spacing;
    public override int UnusedRows => _parts.Sum(part => part.UnusedRows);

    /// <param name="tuples">The chains, none shorter than a block.</param>
    /// <param name="length">ℓ.</param>
    /// <param name="blocksOf">From the tuples of one chain, and ℓ, to its blocks.</param>
    public static BlockSet Of(ChainSet tuples, int length, Func<int, int, BlockSet> blocksOf)
    {
        if (tuples.IsSingle)
        {
            return blocksOf(tuples.Total, length);
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, tuples.Shortest);
        return new ChainBlocks(tuples, length, blocksOf);
    }

    public override int StartOf(int block) => Locate(block).Start;

    public override void Assemble(ReadOnlySpan<int> blocks, RunsResample resample)
    {
        resample.Clear();
        foreach (int block in blocks)
        {
            resample.AppendWithin(_tuples, StartOf(block), _length);
        }
    }

    public override void Weigh(ReadOnlySpan<int> blocks, WeightCounter counter)
    {
        foreach (int block in blocks)
        {
            Weigh(block, counter);
        }
    }

    public override double[] Coverage(int firstDeleted = 0, int deleted = 0)
    {
        var counter = new WeightCounter(_tuples.Total);
        for (int block = 0; block < Count; block++)
        {
            if (block < firstDeleted || block >= firstDeleted + deleted)
            {
                Weigh(block, counter);
            }
        }

        return counter.Take();
    }

    public override double Total(ReadOnlySpan<double> series, int block)
    {
        int chain = Chains.ChainAt(block);
        return _parts[chain].Total(series[_tuples.RangeOf(chain)], block - Chains.StartOf(chain));
    }

    public override void Means(ReadOnlySpan<double> series, Span<double> means)
    {
        for (int chain = 0; chain < _parts.Length; chain++)
        {
            _parts[chain].Means(series[_tuples.RangeOf(chain)], means[Chains.RangeOf(chain)]);
        }
    }

    private (int Chain, int Start) Locate(int block)
    {
        int chain = Chains.ChainAt(block);
        return (chain, _tuples.StartOf(chain) + _parts[chain].StartOf(block - Chains.StartOf(chain)));
    }

    private void Weigh(int block, WeightCounter counter)
    {
        (int chain, int start) = Locate(block);
        int beforeEnd = Math.Min(_length, _tuples.EndOf(chain) - start);
        counter.Add(start, beforeEnd);
        counter.Add(_tuples.StartOf(chain), _length - beforeEnd);
    }
}
