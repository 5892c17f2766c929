namespace JabCluster.Statistics;

/// <summary>Statistics of your own, by name. A request carries only the name, so every silo registers the same ones.</summary>
public sealed class StatisticRegistry
{
}
