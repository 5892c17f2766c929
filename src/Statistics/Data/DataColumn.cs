namespace JabCluster.Statistics;

/// <summary>A named series in time order. The values are not copied, so leave them unchanged while a job uses them.</summary>
/// <param name="Name">The name that requests and formulas use.</param>
/// <param name="Values">Finite numbers, oldest first.</param>
public sealed record DataColumn(string Name, ReadOnlyMemory<double> Values)
{
    /// <summary>A statistic's columns are given their data set's chains when it is bound.</summary>
    internal ChainSet? BoundChains { get; init; }

    internal ChainSet Chains => BoundChains ?? ChainSet.One(Values.Length);
}
