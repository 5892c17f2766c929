namespace JabCluster.Statistics;

/// <summary>
/// Finds columns by name, quickly among thousands. Case and outer spaces matter only where they tell two apart.
/// </summary>
internal sealed class ColumnFinder(IReadOnlyList<DataColumn> columns)
{
    private const int MostListed = 20;

    private readonly ILookup<string, DataColumn> _byName = columns.ToLookup(
        column => column.Name.Trim(),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Names in quotes, for a message.</summary>
    public static string List(IReadOnlyList<DataColumn> columns)
    {
        string listed = string.Join(", ", columns.Take(MostListed).Select(column => $"'{column.Name}'"));
        return columns.Count <= MostListed
            ? listed
            : FormattableString.Invariant($"{listed} and {columns.Count - MostListed:N0} more");
    }

    public DataColumn? Find(string? name)
    {
        DataColumn[] alike = name is null ? [] : [.. _byName[name.Trim()]];
        return Array.Find(alike, column => column.Name == name) ?? (alike.Length == 1 ? alike[0] : null);
    }

    public DataColumn Require(string? name, Mention option) =>
        Find(name)
        ?? throw new JabInputException(
            InputFault.UnknownName,
            option,
            $"There is no column '{name}'. The columns are {List(columns)}."
        );

    /// <summary>Each named column once, or all if none is named.</summary>
    public IReadOnlyList<DataColumn> Chosen(IReadOnlyList<string>? names) =>
        names is { Count: > 0 } ? [.. names.Select(name => Require(name, Mention.Column)).Distinct()] : columns;
}
