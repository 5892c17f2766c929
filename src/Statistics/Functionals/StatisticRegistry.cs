using System.Collections.Concurrent;

namespace JabCluster.Statistics;

/// <summary>
/// Statistics, generators and procedures of your own, by name. A request carries only the name, so every silo registers the same
/// ones.
/// </summary>
public sealed class StatisticRegistry
{
    private readonly ConcurrentDictionary<string, CustomStatistic> _statistics = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, OwnPart> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, string> _fingerprints = new(StringComparer.OrdinalIgnoreCase);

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
            IsFree(name)
            && (!BuiltInStatistic.Exists(name) || BuiltInStatistic.MayBeReplaced(name))
            && _statistics.TryAdd(name, statistic)
            ? this
            : throw Taken(name);
    }

    /// <summary>Registers a model for campaigns. Its fingerprint is that of its assembly.</summary>
    /// <returns>This registry.</returns>
    public StatisticRegistry AddGenerator(string name, IGenerator generator) => AddObject(name, generator);

    /// <summary>Registers a method for campaigns. Its fingerprint is that of its assembly.</summary>
    /// <returns>This registry.</returns>
    public StatisticRegistry AddProcedure(string name, IProcedure procedure) => AddObject(name, procedure);

    /// <summary>
    /// Registers every public generator, procedure and statistic of an assembly. The class <c>NeweyWest</c> is <c>newey-west</c>.
    /// </summary>
    /// <returns>This registry.</returns>
    /// <exception cref="JabInputException">The file cannot be loaded, or has no such class.</exception>
    public StatisticRegistry AddPlugin(string path)
    {
        Type[] kinds = [typeof(IGenerator), typeof(IProcedure), typeof(CustomStatistic)];
        foreach (
            (string name, object code, string fingerprint) in Plugin.Open(path, type => Array.Exists(kinds, type.IsAssignableTo))
        )
        {
            _ = code is CustomStatistic statistic ? Add(name, statistic) : Add(new ManagedPart(name, code, fingerprint));
            _fingerprints[name] = fingerprint;
        }

        return this;
    }

    /// <summary>Registers an outside program as a generator and a procedure.</summary>
    /// <param name="name">What campaigns call it.</param>
    /// <param name="command">Its words, in quotes where they hold spaces. No shell reads them.</param>
    /// <param name="seconds">The longest that one call may take.</param>
    /// <returns>This registry.</returns>
    /// <exception cref="JabInputException">The command names no program.</exception>
    public StatisticRegistry AddProgram(string name, string command, double seconds = ProgramCommand.DefaultSeconds)
    {
        ArgumentNullException.ThrowIfNull(command);
        return Add(new ProgramPart(name, ProgramCommand.Parse(command, seconds)));
    }

    internal IEnumerable<OwnPart> Parts => _parts.Values.OrderBy(part => part.Name, StringComparer.Ordinal);

    internal IEnumerable<string> Names => _statistics.Keys.Order(StringComparer.Ordinal);

    internal CustomStatistic? Find(string name) => _statistics.GetValueOrDefault(name);

    internal OwnPart? FindPart(string name) => _parts.GetValueOrDefault(name.Trim());

    /// <summary>Null for a statistic that was registered from code, whose host may be rebuilt while its jobs run.</summary>
    internal string? FingerprintOf(string name) => _fingerprints.GetValueOrDefault(name);

    internal StatisticRegistry Add(OwnPart part)
    {
        if (!IsFree(part.Name) || !_parts.TryAdd(part.Name, part))
        {
            throw Taken(part.Name);
        }

        _fingerprints[part.Name] = part.Fingerprint;
        return this;
    }

    private static ArgumentException Taken(string name) =>
        new($"'{name}' is taken, or has characters other than letters, digits, hyphens and underscores.", nameof(name));

    private bool IsFree(string name) =>
        name is [_, ..]
        && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
        && !_parts.ContainsKey(name)
        && !_statistics.ContainsKey(name);

    private StatisticRegistry AddObject(string name, object code)
    {
        ArgumentNullException.ThrowIfNull(code);
        return Add(new ManagedPart(name, code, Plugin.FingerprintOf([code.GetType().Assembly])));
    }
}
