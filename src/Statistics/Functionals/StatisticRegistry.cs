using System.Collections.Concurrent;

namespace JabCluster.Statistics;

/// <summary>Statistics of your own, by name. A request carries only the name, so every silo registers the same ones.</summary>
public sealed class StatisticRegistry
{
    private readonly ConcurrentDictionary<string, CustomStatistic> _statistics = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Registers a statistic.</summary>
    /// <param name="name">
    /// Letters, digits, hyphens and underscores; not that of a built-in statistic, though it may replace trend, sortino,
    /// shortfall or drawdown.
    /// </param>
    /// <param name="statistic">How it is computed.</param>
    /// <returns>This registry.</returns>
    public StatisticRegistry Add(string name, CustomStatistic statistic)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(statistic);
        if (statistic.Lag < 0 || statistic.Components is { Count: 0 })
        {
            throw new ArgumentException("A statistic needs a lag of zero or more and at least one component.", nameof(statistic));
        }

        return
            name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
            && (!BuiltInStatistic.Exists(name) || BuiltInStatistic.MayBeReplaced(name))
            && _statistics.TryAdd(name, statistic)
            ? this
            : throw new ArgumentException(
                $"'{name}' is taken, or has characters other than letters, digits, hyphens and underscores.",
                nameof(name)
            );
    }

    internal IEnumerable<string> Names => _statistics.Keys.Order(StringComparer.Ordinal);

    internal CustomStatistic? Find(string name) => _statistics.GetValueOrDefault(name);
}
