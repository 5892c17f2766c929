using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>
/// Reads series from text files and workbooks. What is ambiguous is refused with the option that settles it, never guessed in
/// silence.
/// </summary>
public static class DataFile
{
    /// <summary>Reads the columns that the options choose.</summary>
    /// <param name="content">The file's bytes, which may come from a pipe. It is left open.</param>
    /// <param name="name">The file's name in messages; its form is told from its content.</param>
    /// <param name="options">What to read, and how.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="JabInputException">The file cannot be used.</exception>
    public static FileData Read(Stream content, string name, ReadOptions options, CancellationToken cancellation = default)
    {
        FileReading reading = ReadOne(content, name, options, cancellation);
        return reading.As(reading.Data);
    }

    /// <summary>Reads files by path, or <c>-</c> for standard input. Several are the chains of one process.</summary>
    /// <exception cref="JabInputException">A file cannot be used, or they do not go together.</exception>
    public static FileData ReadFiles(IReadOnlyList<string> paths, ReadOptions options, CancellationToken cancellation = default)
    {
        UserFiles.CheckAsChains(paths);
        var chains = new ChainedFiles(options);
        foreach (string path in paths)
        {
            using Stream content = UserFiles.Open(path);
            string name = UserFiles.NameOf(path);
            if (paths.Count == 1)
            {
                return Read(content, name, options, cancellation);
            }

            chains.Add(name, ReadOne(content, name, options with { PartsSeries = false }, cancellation));
        }

        return chains.Join();
    }

    /// <summary>Whether a file that starts with these bytes is unpacked as it is read.</summary>
    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    /// <summary>The file's columns, from its first rows alone.</summary>
    /// <exception cref="JabInputException">No table can be found.</exception>
    public static IReadOnlyList<ColumnPreview> Preview(Stream content, string name, ReadOptions options)
    {
        List<ColumnPreview> Describe(TableSource source, TableChoice? table)
        {
            var plan = new TablePlan(source, options, wanted: []);
            FileColumn? usual = plan.Choice.Default();
            return plan.Layout.Columns.ConvertAll(column => new ColumnPreview(
                column.Name,
                column.Index + 1,
                column.Kind == CellKind.Number,
                column.IsSeries || column == usual,
                [.. plan.Layout.Body.Take(5).Select(row => row[column.Index])]
            ));
        }

        return WithTable(content, name, options, wanted: [], Describe, CancellationToken.None);
    }

    private static FileReading ReadOne(Stream content, string name, ReadOptions options, CancellationToken cancellation)
    {
        var needs = StatisticColumns.Of(options.Statistic);
        bool choosesMany = ChoosesMany(options, needs);
        IReadOnlyList<string> wanted = options.Columns.Count > 0 ? options.Columns : needs.Named;
        wanted = choosesMany ? [.. options.Columns.Where(column => !column.Contains('*', StringComparison.Ordinal))] : wanted;
        FileReading Load(TableSource source, TableChoice? table)
        {
            var plan = new TablePlan(source, options, wanted);
            var many = new ManyColumns(source.Name, plan, options);
            List<ChosenColumn> series = choosesMany ? many.Choose() : plan.Choice.Series(options, needs);
            var loader = new TableLoader(source, plan, series, options) { Notes = choosesMany ? many.Notes(series) : [] };
            (DataSet data, RowCounts counts) = options.PartsSeries
                ? SeriesAssembly.BuildEach(source, loader, table, options, areTogether: !choosesMany, cancellation)
                : SeriesAssembly.Build(source.Name, loader, table, options, cancellation);
            string?[] beside = Array.ConvertAll(many.Beside(), column => series.Find(chosen => chosen.Column == column)?.Name);
            return new FileReading(data, series.ConvertAll(column => column.Name), counts)
            {
                Benchmark = beside[0],
                Actual = beside[1],
            };
        }

        return WithTable(content, name, options, wanted, Load, cancellation);
    }

    /// <summary>Whether every chosen column is a series of its own, and not one of a statistic's.</summary>
    private static bool ChoosesMany(ReadOptions options, StatisticColumns needs)
    {
        if (options.By is not null && (!options.PartsSeries || options.Chain is not null))
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.By} parts one file for a run on each series, so it goes with no other kind of job, "
                    + $"with no {Mention.Chain}, and with no second file."
            );
        }

        if (options.Job is not (CompareRequest or EachRequest))
        {
            return false;
        }

        if (options.By is null && needs.Least > 1)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"Here every column is a series of its own, but {options.Statistic} takes {needs.Least} columns. "
                    + $"Choose a statistic of one column, or run it on each group of rows with {Mention.By}."
            );
        }

        bool namesSeveral =
            options.Columns.Count > 1 || options.Columns.Any(name => name.Contains('*', StringComparison.Ordinal));
        return options.By is null || (namesSeveral && needs.Least == 1);
    }

    // Most files are one table, and are read in one pass. Only one that fails as such is searched for the tables in it.
    private static T WithTable<T>(
        Stream stream,
        string name,
        ReadOptions options,
        IReadOnlyList<string> wanted,
        Func<TableSource, TableChoice?, T> read,
        CancellationToken cancellation
    )
    {
        using var content = new FileContent(stream, name, options);
        using var file = TableFile.Open(content, options);
        T ReadPart(TableChoice? table)
        {
            using TableSource source = table?.Open() ?? file.OpenWhole();
            return read(source, table);
        }

        if (options.Table is int number)
        {
            return ReadPart(TableChoice.Numbered(file, number, cancellation));
        }

        try
        {
            return ReadPart(null);
        }
        catch (JabInputException problem) when (file.CanReread && problem.Code != InputFault.OverLimit)
        {
            if (TableChoice.Only(file, wanted, cancellation) is not TableChoice only)
            {
                throw;
            }

            return ReadPart(only);
        }
    }
}
