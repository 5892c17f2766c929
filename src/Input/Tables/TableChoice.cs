using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>The table of a file that a request means, where the file is more than one plain table.</summary>
internal sealed class TableChoice
{
    private const int MostListed = 6;

    private readonly TableFile _file;
    private readonly TableFinder _found;
    private readonly FoundTable _table;
    private readonly bool _wasAskedFor;

    private TableChoice(TableFile file, TableFinder found, FoundTable table, bool wasAskedFor) =>
        (_file, _found, _table, _wasAskedFor) = (file, found, table, wasAskedFor);

    /// <summary>Its place from 1.</summary>
    public int Number => _found.Tables.IndexOf(_table) + 1;

    public long RowsOfOtherTables => _found.Tables.Sum(table => table.Rows) - _table.Rows;

    /// <exception cref="JabInputException">The file has no such table.</exception>
    public static TableChoice Numbered(TableFile file, int number, CancellationToken cancellation)
    {
        var found = TableFinder.Search(file, cancellation);
        if (number >= 1 && number <= found.Tables.Count)
        {
            return new TableChoice(file, found, found.Tables[number - 1], wasAskedFor: true);
        }

        Wording advice = $"No heading with rows of numbers below it was found; leave out {Mention.Table}.";
        if (found.Tables.Count > 0)
        {
            advice = $"{Mention.Table} can be {List(file, found, found.Tables)}.";
        }

        throw new JabInputException(InputFault.OutOfRange, $"{file.Name} has no table {number}. {advice}");
    }

    /// <summary>The only table that can be meant; null if the file has nothing besides it that explains a failure.</summary>
    /// <exception cref="JabInputException">Several can be meant.</exception>
    public static TableChoice? Only(TableFile file, IReadOnlyList<string> wanted, CancellationToken cancellation)
    {
        TableFinder found;
        try
        {
            found = TableFinder.Search(file, cancellation);
        }
        catch (JabInputException)
        {
            return null;
        }

        if (found.Tables is [FoundTable lone])
        {
            // Stray text between rows is usual in a log, and a fault in a delimited file.
            bool isAmongText = lone.Interruptions.Count > 0 ? found.Delimiter == Delimiter.Space : found.TextHasValues;
            bool isPlain = found.RowsStartWithValues && lone.Width > 1 && lone.Rows > 1;
            bool lacksNames =
                lone.Names.Length == 0
                && wanted.Any(name => !int.TryParse(name.Replace("column", "", StringComparison.Ordinal), out _));
            return isAmongText && isPlain && !lacksNames ? new TableChoice(file, found, lone, wasAskedFor: false) : null;
        }

        List<FoundTable> fitting = found.Tables.FindAll(table =>
            wanted.Count > 0 && wanted.All(name => Array.Exists(table.Names, heading => ColumnChoice.SameName(heading, name)))
        );

        // Rows without a heading may be more of the table above them.
        bool hasUnnamed = found.Tables.Exists(table =>
            table.Names.Length == 0 && fitting.Exists(named => named.Width == table.Width)
        );
        List<FoundTable> meant = fitting.Count > 0 && !hasUnnamed ? fitting : found.Tables;
        return meant switch
        {
            [] => null,
            [FoundTable only] => new TableChoice(file, found, only, wasAskedFor: false),
            _ => throw new JabInputException(
                InputFault.Ambiguous,
                $"{file.Name} holds {found.Tables.Count:N0} tables. Choose one with {Mention.Table}: {List(file, found, meant)}."
            ),
        };
    }

    public TableSource Open() => _file.OpenPart(_table, _found.Delimiter);

    public void AddWarnings(List<Warning> warnings)
    {
        if (!_wasAskedFor)
        {
            warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"Only the table on {Extent(_file, _table)} was read, and the text around it left out. "
                        + $"Pass {Mention.Table} {Number} to say that this is meant."
                )
            );
        }

        if (_table.Interruptions is [var first, ..] all)
        {
            string places = all.Count == 1 ? "after" : $"in {all.Count:N0} places, the first after";
            warnings.Add(
                WarningKind.LinesIgnored.Saying(
                    $"Left out text between the table's rows {places} {_file.Unit} {first.First - 1}."
                )
            );
        }
    }

    private static string Extent(TableFile file, FoundTable table) => $"{file.Unit}s {table.FirstLine} to {table.LastLine}";

    private static string List(TableFile file, TableFinder found, List<FoundTable> tables)
    {
        string Describe(FoundTable table)
        {
            string[] names = Array.FindAll(table.Names, name => name.Length > 0);
            string columns = names.Length == 0 ? "without a heading" : $"of {CellText.Quote(string.Join(' ', names))}";
            string rows = table.Rows == 1 ? "1 row" : $"{table.Rows:N0} rows";
            return $"{found.Tables.IndexOf(table) + 1} ({rows} {columns}, {Extent(file, table)})";
        }

        // The last of a log's tables is often the run that matters.
        return tables.Count <= MostListed
            ? string.Join(", ", tables.Select(Describe))
            : $"{string.Join(", ", tables.Take(MostListed - 1).Select(Describe))} and so on to {Describe(tables[^1])}";
    }
}
