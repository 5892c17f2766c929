namespace JabCluster.Statistics;

/// <summary>Where the chains lie in a series of rows or tuples. A plain series is one chain.</summary>
internal sealed class ChainSet
{
    private readonly int[] _starts;

    public ChainSet(IEnumerable<int> lengths)
    {
        Lengths = [.. lengths];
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
    public int Shortest => Lengths.Min();
    public int Longest => Lengths.Max();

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
}
