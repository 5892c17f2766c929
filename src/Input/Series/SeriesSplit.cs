using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>
/// Parts the rows that were read into series that stand alone: one for each column, or for each label of a long table. A gap or
/// a bad cell is then a fault of its own series only. Until here both are NaN.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="loader">What read the rows.</param>
/// <param name="rows">The chosen columns, each row's line, and last its time if it has one.</param>
/// <param name="options">The options.</param>
internal sealed class SeriesSplit(TableSource source, TableLoader loader, ChainedRows rows, ReadOptions options)
{
    private readonly Range[] _ranges = rows.Ranges;
    private readonly TimeAxis? _axis = loader.Axis(rows);
    private readonly List<Warning> _transformNotes = [];

    private Memory<double> Lines => rows.Columns[loader.Chosen.Count];

    /// <param name="areTogether">Whether all the chosen columns go into one statistic.</param>
    /// <param name="warnings">Those of the whole file.</param>
    /// <param name="selection">Which rows were chosen.</param>
    public DataSet Build(bool areTogether, List<Warning> warnings, string? selection)
    {
        int[] all = [.. Enumerable.Range(0, loader.Chosen.Count)];
        int[][] columnSets = areTogether ? [all] : Array.ConvertAll(all, column => new[] { column });
        int[] chains = [.. Enumerable.Range(0, _ranges.Length)];
        int[][] chainSets = options.By is null ? [chains] : Array.ConvertAll(chains, chain => new[] { chain });
        if ((long)columnSets.Length * chainSets.Length > DataSet.MaxSeries)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{source.Name} has {(long)columnSets.Length * chainSets.Length:N0} series; the limit is {DataSet.MaxSeries:N0}. "
                    + $"Choose fewer with {Mention.Column} or {Mention.Where}."
            );
        }

        string NameOf(int[] columns, int[] ofChains) =>
            options.By is null ? loader.Chosen[columns[0]].Name
            : columnSets.Length == 1 ? rows.Chains[ofChains[0]].Name
            : $"{rows.Chains[ofChains[0]].Name}: {loader.Chosen[columns[0]].Name}";
        Piece[] pieces = [.. chainSets.SelectMany(own => columnSets.Select(columns => Cut(NameOf(columns, own), columns, own)))];
        if (Array.TrueForAll(pieces, piece => piece.Series.Error is not null))
        {
            throw new JabInputException(InputFault.UnsuitableData, $"No series can be used. {pieces[0].Series.Error}");
        }

        warnings = WarningDigest.Of([.. warnings, .. _transformNotes]);
        bool shareRows = Array.TrueForAll(pieces, piece => piece.Series is { Error: null, Warnings: [] }) && options.By is null;
        return shareRows ? SideBySide(pieces, warnings, selection) : EndToEnd(pieces, columnSets[0], warnings, selection);
    }

    private static void Gather(ReadOnlySpan<double> column, List<Range> kept, Span<double> target)
    {
        foreach (Range stretch in kept)
        {
            column[stretch].CopyTo(target);
            target = target[column[stretch].Length..];
        }
    }

    private static ReadOnlyMemory<double> Gathered(Memory<double> column, Piece piece)
    {
        if (piece.Kept is [Range only])
        {
            return column[only];
        }

        double[] values = new double[piece.Series.Rows];
        Gather(column.Span, piece.Kept, values);
        return values;
    }

    private DataSet SideBySide(Piece[] pieces, List<Warning> warnings, string? selection)
    {
        DataColumn[] columns = Array.ConvertAll(pieces, piece => new DataColumn(
            piece.Series.Name,
            Gathered(rows.Columns[piece.Columns[0]], piece)
        ));
        TimeAxis? time = _axis is null ? null : _axis with { Values = Gathered(rows.Columns[^1], pieces[0]) };
        return new DataSet(columns, warnings, time) { Selection = selection }.WithChains(pieces[0].Series.Chains);
    }

    private DataSet EndToEnd(Piece[] pieces, int[] firstColumns, List<Warning> warnings, string? selection)
    {
        long total = pieces.Sum(piece => (long)piece.Series.Rows);
        if (total > options.MaxRows)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The series of {source.Name} have {total:N0} rows in all. Where they differ in their rows or "
                    + $"warnings, the limit "
                    + $"is {options.MaxRows:N0}. Choose fewer with {Mention.Column}."
            );
        }

        double[] Stacked(Func<Piece, Memory<double>> columnOf)
        {
            double[] values = new double[total];
            int filled = 0;
            foreach (Piece piece in pieces)
            {
                Gather(columnOf(piece).Span, piece.Kept, values.AsSpan(filled));
                filled += piece.Series.Rows;
            }

            return values;
        }

        DataColumn[] columns =
        [
            .. firstColumns.Select(
                (column, place) =>
                    new DataColumn(loader.Chosen[column].Name, Stacked(piece => rows.Columns[piece.Columns[place]]))
            ),
        ];
        TimeAxis? time = _axis is null ? null : _axis with { Values = Stacked(_ => rows.Columns[^1]) };
        var data = new DataSet(columns, warnings, time) { Selection = selection };
        return data.WithSeries([.. pieces.Select(piece => piece.Series)]);
    }

    private Piece Cut(string name, int[] columns, int[] chains)
    {
        try
        {
            if (columns.Select(column => loader.FaultOf(column, chains[0])).FirstOrDefault(fault => fault is not null) is { } bad)
            {
                throw bad;
            }

            var gaps = new Gaps();
            List<Range>[] kept = Array.ConvertAll(chains, chain => StretchesOf(columns, Wanted(_ranges[chain]), gaps));
            List<Warning> warnings = [.. Notes(gaps)];
            foreach (int column in columns)
            {
                Finish(column, kept, warnings);
            }

            kept = Transforms.TakesChanges(options.Transform) ? Array.ConvertAll(kept, WithoutFirstRow) : kept;
            DataChain[] parts =
            [
                .. chains
                    .Zip(kept, (chain, own) => rows.Chains[chain] with { Rows = own.Sum(LengthOf) })
                    .Where(chain => chain.Rows > 0),
            ];
            var series = new DataSeries(name, parts.Sum(chain => chain.Rows))
            {
                Chains = parts.Length > 1 ? parts : [],
                Warnings = warnings,
                Error = parts.Length == 0 ? $"{CellText.Quote(name)} has no values to analyse." : null,
            };
            return new Piece(series, columns, [.. kept.SelectMany(own => own)]);
        }
        catch (JabInputException problem)
        {
            return new Piece(new DataSeries(name, 0) { Error = problem.Wording.In(Terms.Command) }, columns, []);
        }
    }

    private static int LengthOf(Range stretch) => stretch.End.Value - stretch.Start.Value;

    private static List<Range> WithoutFirstRow(List<Range> stretches) =>
        stretches is [Range first, ..] ? [(first.Start.Value + 1)..first.End, .. stretches.Skip(1)] : [];

    /// <summary>The part of a chain that the options ask for.</summary>
    private Range Wanted(Range chain)
    {
        RowRange range = options.Rows ?? new RowRange();
        int end = chain.Start.Value + Math.Min(LengthOf(chain), range.Last ?? int.MaxValue);
        return (int)Math.Min(chain.Start.Value + (range.First - 1L), end)..end;
    }

    /// <summary>The unbroken stretches of rows that have a value in every column.</summary>
    private List<Range> StretchesOf(int[] columns, Range chain, Gaps gaps)
    {
        bool[] isGap = new bool[LengthOf(chain)];
        foreach (int column in columns)
        {
            ReadOnlySpan<double> values = rows.Columns[column].Span[chain];
            for (int row = 0; row < values.Length; row++)
            {
                isGap[row] |= double.IsNaN(values[row]);
            }
        }

        int origin = chain.Start.Value;
        List<Range> stretches = [];
        foreach (Range stretch in isGap.AsSpan().Split(true))
        {
            if (LengthOf(stretch) > 0)
            {
                stretches.Add((origin + stretch.Start.Value)..(origin + stretch.End.Value));
            }
        }

        foreach ((Range earlier, Range later) in stretches.Zip(stretches.Skip(1)))
        {
            long line = (long)Lines.Span[earlier.End.Value];
            gaps.Inner.Add(line, later.Start.Value - earlier.End.Value);
            if (options.Missing != MissingValues.Drop)
            {
                int column = Array.Find(columns, column => double.IsNaN(rows.Columns[column].Span[earlier.End.Value]));
                throw TableLoader.Gap(source, line, loader.Chosen[column].Column.Name, "the value is missing");
            }
        }

        gaps.AtEnds += isGap.Length - (stretches.Count == 0 ? 0 : stretches[^1].End.Value - stretches[0].Start.Value);
        return stretches;
    }

    private IEnumerable<Warning> Notes(Gaps gaps)
    {
        if (gaps.AtEnds > 0)
        {
            yield return WarningKind.EndsTrimmed.Saying(
                $"The series starts late or ends early, so {gaps.AtEnds:N0} of the file's rows have no value for it."
            );
        }

        if (gaps.Inner.Count > 0)
        {
            yield return TableLoader.Dropped(gaps.Inner, source);
        }
    }

    /// <summary>Checks one column's values, and transforms each chain of them in place.</summary>
    private void Finish(int column, List<Range>[] kept, List<Warning> warnings)
    {
        Span<double> stored = rows.Columns[column].Span;
        List<Range> stretches = [.. kept.SelectMany(own => own)];
        double[] values = new double[stretches.Sum(LengthOf)];
        if (values.Length == 0)
        {
            return;
        }

        Gather(stored, stretches, values);
        ValueChecks.Check(loader.Chosen[column].Name, values, warnings);
        if (options.Transform == Transform.None)
        {
            return;
        }

        _transformNotes.Add(Transforms.Note(options.Transform, loader.Chosen[column].Name, values));
        Span<double> rest = values;
        foreach (List<Range> chain in kept.Where(chain => chain.Count > 0))
        {
            Transforms.Apply(options.Transform, rest[..chain.Sum(LengthOf)]);
            foreach (Range stretch in chain)
            {
                rest[..LengthOf(stretch)].CopyTo(stored[stretch]);
                rest = rest[LengthOf(stretch)..];
            }
        }
    }

    /// <summary>One series, and where its values lie.</summary>
    private sealed record Piece(DataSeries Series, int[] Columns, List<Range> Kept);

    private sealed class Gaps
    {
        public LineTally Inner { get; } = new();

        public long AtEnds { get; set; }
    }
}
