namespace JabCluster.Statistics;

/// <summary>Where the chains lie in a series of rows or tuples. A plain series is one chain.</summary>
internal sealed class ChainSet
{
    private readonly int[] _starts;

    public ChainSet(IEnumerable<int> lengths)
    {
        Lengths = [.. lengths];
        Shortest = Lengths.Min();
        Longest = Lengths.Max();
        _starts = new int[Count + 1];
        for (int chain = 0; chain < Count; chain++)
        {
            _starts[chain + 1] = _starts[chain] + Lengths[chain];
        }
    }

    public IReadOnlyList<int> Lengths { get; }
    public int Count => Lengths.Count;
    public bool IsSingle => Count == 1;
    public int Total => _starts[^1];
    public int Shortest { get; }
    public int Longest { get; }

    public IEnumerable<Range> Ranges => Enumerable.Range(0, Count).Select(RangeOf);

    public static ChainSet One(int length) => new([length]);

    public int StartOf(int chain) => _starts[chain];

    public int EndOf(int chain) => _starts[chain + 1];

    public Range RangeOf(int chain) => StartOf(chain)..EndOf(chain);

    /// <summary>The chain that holds a position. No chain may be empty.</summary>
    public int ChainAt(int position)
    {
        int found = Array.BinarySearch(_starts, position);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>The tuples of a statistic with this lag, of which each chain has so many fewer than rows.</summary>
    public ChainSet Shortened(int lag) => lag == 0 ? this : new(Lengths.Select(length => length - lag));

    /// <summary>The same shares of another total. A chain whose share rounds to nothing is left out.</summary>
    public ChainSet ScaledTo(int total)
    {
        int Scaled(int position) => (int)((long)position * total / Total);
        return new(
            Enumerable.Range(0, Count).Select(chain => Scaled(EndOf(chain)) - Scaled(StartOf(chain))).Where(length => length > 0)
        );
    }

    /// <summary>The greatest length such that chains at least as long hold half of all positions.</summary>
    public int TypicalLength()
    {
        long held = 0;
        return Lengths.OrderDescending().First(length => 2 * (held += length) >= Total);
    }

    /// <summary>One row of every tuple.</summary>
    /// <param name="rows">A series with these chains.</param>
    /// <param name="lag">A tuple spans this many rows and one.</param>
    /// <param name="shift">Which of them is meant.</param>
    public ReadOnlyMemory<double> AtTuples(ReadOnlyMemory<double> rows, int lag, int shift)
    {
        if (IsSingle || lag == 0)
        {
            return rows.Slice(shift, Total - lag);
        }

        double[] values = new double[Total - (Count * lag)];
        for (int chain = 0; chain < Count; chain++)
        {
            rows.Span.Slice(StartOf(chain) + shift, Lengths[chain] - lag).CopyTo(values.AsSpan(StartOf(chain) - (chain * lag)));
        }

        return values;
    }

    /// <summary>Σ early[t] · late[t + lag], over the pairs that lie in one chain.</summary>
    public double LaggedProduct(ReadOnlySpan<double> early, ReadOnlySpan<double> late, int lag)
    {
        double sum = 0;
        for (int chain = 0; chain < Count; chain++)
        {
            if (lag < Lengths[chain])
            {
                sum += Sums.Dot(late[(StartOf(chain) + lag)..EndOf(chain)], early[StartOf(chain)..]);
            }
        }

        return sum;
    }
}
