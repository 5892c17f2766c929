using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>
/// Reads series from text files and workbooks. What is ambiguous is refused with the option that settles it, never guessed in
/// silence.
/// </summary>
public static class DataFile
{
    /// <summary>Reads the columns that the options choose.</summary>
    /// <param name="content">The file's bytes, read once from start to end and left open.</param>
    /// <param name="name">The file's name in messages; its form is told from its content.</param>
    /// <param name="options">What to read, and how.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="JabInputException">The file cannot be used.</exception>
    public static FileData Read(Stream content, string name, ReadOptions options, CancellationToken cancellation = default)
    {
        var needs = StatisticColumns.Of(options.Statistic);
        using TableSource source = Open(content, name, options);
        var layout = new TableLayout(source, options, options.Columns.Count > 0 ? options.Columns : needs.Named);
        var choice = new ColumnChoice(source.Name, layout.Columns);
        List<ChosenColumn> series = choice.Series(options, needs);
        DataSet data = new TableLoader(source, layout, series, choice.Time(options.Time, series), options).Load(cancellation);
        return new FileData(data, series.ConvertAll(column => column.Name));
    }

    /// <summary>The file's columns, from its first rows alone.</summary>
    /// <exception cref="JabInputException">No table can be found.</exception>
    public static IReadOnlyList<ColumnPreview> Preview(Stream content, string name, ReadOptions options)
    {
        using TableSource source = Open(content, name, options);
        var layout = new TableLayout(source, options, wanted: []);
        FileColumn? usual = new ColumnChoice(source.Name, layout.Columns).Default();
        return layout.Columns.ConvertAll(column => new ColumnPreview(
            column.Name,
            column.Index + 1,
            column.Kind == CellKind.Number,
            column.IsSeries || column == usual,
            [.. layout.Body.Take(5).Select(row => row[column.Index])]
        ));
    }

    private static TableSource Open(Stream content, string name, ReadOptions options)
    {
        var file = new PrefixedStream(content);
        return file.Head.AsSpan() switch
        {
            [0x50, 0x4B, 3, 4, ..] => Workbook.Open(file, name, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new JabInputException(
                InputFault.Malformed,
                $"{name} is an old .xls workbook or has a password. Save it as .xlsx or CSV without one."
            ),
            [0x1F, 0x8B, ..] => throw new JabInputException(
                InputFault.Malformed,
                $"{name} is compressed. Unpack it first, or pipe it in: gzip -dc FILE | jab run -"
            ),
            _ when options.Sheet is not null => throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{name} is not an .xlsx workbook, so {Mention.Sheet} does not apply."
            ),
            _ => TransposedRow.IfList(TextTable.Open(file, name, options)),
        };
    }
}
