namespace JabCluster.Statistics;

/// <summary>The places where a stretch of some length fits inside a chain, numbered in order.</summary>
internal sealed class Placements
{
    private readonly int[] _chainStarts;
    private readonly ChainSet _numbers;
    private readonly int _spacing;

    /// <param name="chains">At least one of them is as long as the stretch.</param>
    /// <param name="length">The stretch's.</param>
    /// <param name="spacing">How far apart the starts in one chain are.</param>
    public Placements(ChainSet chains, int length, int spacing = 1)
    {
        int[] longEnough = [.. Enumerable.Range(0, chains.Count).Where(chain => chains.Lengths[chain] >= length)];
        _chainStarts = Array.ConvertAll(longEnough, chains.StartOf);
        _numbers = new ChainSet(longEnough.Select(chain => ((chains.Lengths[chain] - length) / spacing) + 1));
        _spacing = spacing;
    }

    public int Count => _numbers.Total;

    public int StartOf(int number)
    {
        int chain = _numbers.ChainAt(number);
        return _chainStarts[chain] + ((number - _numbers.StartOf(chain)) * _spacing);
    }
}
