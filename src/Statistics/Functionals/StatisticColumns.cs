namespace JabCluster.Statistics;

/// <summary>What a statistic needs from a file, so that a reader can load those columns alone.</summary>
/// <param name="Least">The fewest columns it takes.</param>
/// <param name="Most">The most columns it takes.</param>
/// <param name="Named">
/// The names that a formula uses, in order of appearance; empty for any other statistic.
/// Where no column has the name, x, y and z stand for the first, second and third column chosen.
/// </param>
public sealed record StatisticColumns(int Least, int Most, IReadOnlyList<string> Named)
{
    /// <summary>
    /// The needs of a built-in statistic or a formula. A name that is not built in may be registered, and may take any columns.
    /// </summary>
    /// <exception cref="JabInputException">A formula or a built-in statistic's argument is malformed.</exception>
    public static StatisticColumns Of(string statistic)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        if (BoundStatistic.IsFormula(statistic))
        {
            IReadOnlyList<string> names = new Formula(statistic).Names;
            return new(names.Count, names.Count, names);
        }

        return !BuiltInStatistic.MayBeReplaced(statistic) && BuiltInStatistic.Parse(statistic) is { } builtIn
            ? new(builtIn.LeastColumns, builtIn.MostColumns, [])
            : new(1, DataSet.MaxColumns, []);
    }
}
