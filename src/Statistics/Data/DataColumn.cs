namespace JabCluster.Statistics;

/// <summary>A named series in time order. The values are not copied, so leave them unchanged while a job uses them.</summary>
/// <param name="Name">The name that requests and formulas use.</param>
/// <param name="Values">Finite numbers, oldest first.</param>
public sealed record DataColumn(string Name, ReadOnlyMemory<double> Values)
{
    /// <summary>A statistic's columns are given their data set's chains when it is bound.</summary>
    internal ChainSet? BoundChains { get; init; }

    internal ChainSet Chains => BoundChains ?? ChainSet.One(Values.Length);

    /// <summary>At most so many rows from the end, in their chains.</summary>
    internal DataColumn Last(int rows)
    {
        ChainSet chains = Chains;
        int first = Math.Max(0, chains.Total - rows);
        IEnumerable<int> kept = chains.Ranges.Select(chain => chain.End.Value - Math.Max(first, chain.Start.Value));
        return this with { Values = Values[first..], BoundChains = new ChainSet(kept.Where(length => length > 0)) };
    }

    /// <summary>Whether it never falls within a chain, or never rises: time, or a step at a known date.</summary>
    internal bool IsMonotone()
    {
        ReadOnlySpan<double> values = Values.Span;
        ChainSet chains = Chains;
        bool rises = false;
        bool falls = false;
        for (int chain = 0; chain < chains.Count; chain++)
        {
            for (int row = chains.StartOf(chain) + 1; row < chains.EndOf(chain); row++)
            {
                rises |= values[row] > values[row - 1];
                falls |= values[row] < values[row - 1];
            }
        }

        return !(rises && falls);
    }
}
