using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Turns the rows that were read into a data set: it orders, cuts, checks and transforms each chain.</summary>
internal static class SeriesAssembly
{
    public static (DataSet Data, RowCounts Counts) Build(
        string file,
        TableLoader loader,
        TableChoice? table,
        ReadOptions options,
        CancellationToken cancellation
    )
    {
        ChainedRows rows = loader.Load(cancellation);
        List<Warning> warnings = loader.Warnings();
        table?.AddWarnings(warnings);
        RowCounts counts = loader.Counts with { InOtherTables = table?.RowsOfOtherTables ?? 0, Table = table?.Number };
        List<string> names = loader.Chosen.ConvertAll(column => column.Name);
        bool cutsSortedRows = options.Sort && options.Rows is not null;
        if (!cutsSortedRows)
        {
            CheckValues(names, rows, warnings);
        }

        loader.Time?.Finish(rows.Ranges);
        new RowOrder(file, loader.Time, options, warnings).Settle(rows, loader.Suspicion);
        if (cutsSortedRows)
        {
            rows.Keep(options.Rows!.First - 1, options.Rows.Last ?? int.MaxValue);
            counts = counts with { Kept = rows.Columns[0].Length, OutOfRange = counts.Kept - rows.Columns[0].Length };
            CheckValues(names, rows, warnings);
        }

        ApplyTransform(options.Transform, names, rows, warnings);
        DataColumn[] columns = [.. names.Select((name, column) => new DataColumn(name, rows.Columns[column]))];
        warnings = options.Job is CompareRequest or EachRequest ? WarningDigest.Of(warnings) : warnings;
        var data = new DataSet(columns, warnings, loader.Axis(rows))
        {
            Selection = counts.Describe(options.Rows, hasChains: rows.Chains.Count > 1),
        };
        return (data.WithChains(rows.Chains), counts);
    }

    /// <summary>The same for series that each stand alone. Their rows are put in order together, and then parted.</summary>
    public static (DataSet Data, RowCounts Counts) BuildEach(
        TableSource source,
        TableLoader loader,
        TableChoice? table,
        ReadOptions options,
        bool areTogether,
        CancellationToken cancellation
    )
    {
        ChainedRows rows = loader.Load(cancellation);
        List<Warning> warnings = loader.Warnings();
        table?.AddWarnings(warnings);
        loader.Time?.Finish(rows.Ranges);
        new RowOrder(source.Name, loader.Time, options, warnings).Settle(rows, loader.Suspicion);

        RowRange range = options.Rows ?? new RowRange();
        int kept = rows.Chains.Sum(chain => Math.Max(0, Math.Min(chain.Rows, range.Last ?? int.MaxValue) - range.First + 1));
        RowCounts counts = loader.Counts with
        {
            Kept = kept,
            OutOfRange = loader.Counts.Kept - kept,
            InOtherTables = table?.RowsOfOtherTables ?? 0,
            Table = table?.Number,
        };
        string? selection = counts.Describe(options.Rows, hasChains: rows.Chains.Count > 1);
        return (new SeriesSplit(source, loader, rows, options).Build(areTogether, warnings, selection), counts);
    }

    /// <summary>Refuses a chain that would be left with no rows.</summary>
    /// <param name="file">The file's name.</param>
    /// <param name="label">The chain's label; empty where the file is one series.</param>
    /// <param name="rows">Its rows, in the range or not.</param>
    /// <param name="options">The options.</param>
    public static void CheckLength(string file, string label, long rows, ReadOptions options)
    {
        string subject = label.Length == 0 ? file : $"{file}, chain {CellText.Quote(label)},";
        RowRange range = options.Rows ?? new RowRange();
        if (rows == 0)
        {
            throw new JabInputException(InputFault.UnsuitableData, $"{subject} has no row with a number in every chosen column.");
        }

        long kept = Math.Min(rows, range.Last ?? rows) - range.First + 1;
        if (kept < 1 || range.First < 1)
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{subject} has rows 1 to {rows}, so {Mention.Rows} {range.First}:{range.Last} keeps none."
            );
        }

        if (kept == 1 && Transforms.TakesChanges(options.Transform))
        {
            throw new JabInputException(InputFault.UnsuitableData, $"{subject} has one row, so there are no changes to analyse.");
        }
    }

    private static void CheckValues(List<string> names, ChainedRows rows, List<Warning> warnings)
    {
        for (int column = 0; column < names.Count; column++)
        {
            ValueChecks.Check(names[column], rows.Columns[column].Span, warnings);
        }
    }

    private static void ApplyTransform(Transform transform, List<string> names, ChainedRows rows, List<Warning> warnings)
    {
        for (int column = 0; column < names.Count && transform != Transform.None; column++)
        {
            warnings.Add(Transforms.Note(transform, names[column], rows.Columns[column].Span));
            foreach (Range chain in rows.Ranges)
            {
                Transforms.Apply(transform, rows.Columns[column].Span[chain]);
            }
        }

        if (Transforms.TakesChanges(transform))
        {
            rows.Keep(skip: 1);
        }
    }
}
