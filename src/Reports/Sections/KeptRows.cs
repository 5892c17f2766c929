using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The rows that a result counts, without any burn-in and with the chains end to end, along one axis.</summary>
internal sealed class KeptRows(IReadOnlyList<ShownChain> chains)
{
    public ChainSet Chains { get; } = new(chains.Select(chain => chain.Kept));

    public int Count => Chains.Total;

    public ChartAxis Axis =>
        Chains.IsSingle ? chains[0].Timeline.Axis : new ChartAxis("rows used, chain after chain", AxisScale.Whole);

    /// <param name="row">Counted from 0.</param>
    public double At(int row) => Chains.IsSingle ? chains[0].Timeline.At(chains[0].Dropped + row) : row + 1;

    /// <summary>Names rows of one chain, counted from 0 here, by their times or their numbers before the burn-in.</summary>
    public string Describe(int first, int last)
    {
        int position = Chains.ChainAt(first);
        ShownChain chain = chains[position];
        int shift = chain.Dropped - Chains.StartOf(position);
        string rows = chain.Timeline.Describe(first + shift, last + shift);
        return Chains.IsSingle ? rows : $"{rows} of chain '{chain.Name}'";
    }
}
