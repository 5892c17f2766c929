namespace JabCluster.Statistics;

/// <summary>A data set without its burn-in.</summary>
/// <param name="Kept">What remains.</param>
/// <param name="Dropped">The rows that each chain lost.</param>
internal sealed record StartCut(DataSet Kept, IReadOnlyList<int> Dropped)
{
    private const int LeastKept = 2;

    /// <summary>The chains that were still moving half way through, where an automatic cut stops.</summary>
    public IReadOnlyList<int> Unsettled { get; private init; } = [];

    /// <exception cref="JabInputException">A chain is too short for the burn-in.</exception>
    public static StartCut Of(AnalysisRequest request, DataSet data)
    {
        ChainSet chains = data.ChainSet;
        if (request.BurnIn is null)
        {
            return new StartCut(data, new int[chains.Count]);
        }

        int shortest = Enumerable.Range(0, chains.Count).MinBy(chain => chains.Lengths[chain]);
        Require(request.BurnIn, chains.Shortest, chains.IsSingle ? "the series" : $"chain '{data.Chains[shortest].Name}'");
        return request.BurnIn.Rows is int rows ? Cut(data, [.. Enumerable.Repeat(rows, chains.Count)]) : Automatic(request, data);
    }

    /// <summary>The most rows that a series of this length keeps.</summary>
    /// <exception cref="JabInputException">It is too short for the burn-in.</exception>
    public static int RowsLeft(AnalysisRequest request, int rows)
    {
        if (request.BurnIn is not null)
        {
            Require(request.BurnIn, rows, "the series");
        }

        return rows - (request.BurnIn?.Rows ?? 0);
    }

    private static void Require(BurnIn burnIn, int rows, string subject)
    {
        Limits.RequireRange(
            $"{Mention.BurnIn}",
            burnIn.Rows,
            0,
            Math.Max(0, rows - LeastKept),
            $", since it counts rows and {subject} has {rows:N0}"
        );
        if (burnIn.Rows is null && rows < Settling.LeastRows)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"{Mention.BurnIn.Set(BurnIn.AutoName)} needs {Settling.LeastRows} rows to judge by, but {subject} has {rows}. "
                    + $"Give the number of rows to drop instead."
            );
        }
    }

    /// <summary>Each chain is cut where the last of the statistic's columns has settled.</summary>
    private static StartCut Automatic(AnalysisRequest request, DataSet data)
    {
        ChainSet chains = data.ChainSet;

        // A statistic that is missing or unknown is refused when it is bound.
        string text = request.Statistic ?? "";
        Formula? formula = BoundStatistic.IsFormula(text) ? new Formula(text) : null;
        BuiltInStatistic? builtIn = formula is null ? BuiltInStatistic.Parse(text) : null;
        IReadOnlyList<DataColumn> columns = BoundStatistic.ColumnsUsed(request, data, formula);
        if (builtIn is { UsesTime: true })
        {
            // Chains lose unlike numbers of rows, so a trend over the rows must keep their first numbering.
            DataColumn time = TrendTime.Of(data).Column;
            columns = [.. columns, time];
            if (data.Time is null && !chains.IsSingle)
            {
                data = Rebuilt(data, data.Columns, new TimeAxis(time.Name, time.Values, IsDate: false), data.Chains);
            }
        }

        Settling[][] found =
        [
            .. WatchedSeries.Of(columns, BoundStatistic.Regresses(builtIn), request.Period).Select(Transients.ToCut),
        ];
        IEnumerable<int> each = Enumerable.Range(0, chains.Count);
        return Cut(data, [.. each.Select(chain => found.Max(ofColumn => ofColumn[chain].Rows))]) with
        {
            Unsettled = [.. each.Where(chain => found.Any(ofColumn => ofColumn[chain].IsAtLimit))],
        };
    }

    private static StartCut Cut(DataSet data, int[] dropped)
    {
        if (!dropped.AsSpan().ContainsAnyExcept(0))
        {
            return new StartCut(data, dropped);
        }

        ChainSet chains = data.ChainSet;
        DataSet kept = Rebuilt(
            data,
            [.. data.Columns.Select(column => new DataColumn(column.Name, Without(column.Values, chains, dropped)))],
            data.Time is TimeAxis time ? time with { Values = Without(time.Values, chains, dropped) } : null,
            [.. data.Chains.Zip(dropped, (chain, rows) => chain with { Rows = chain.Rows - rows })]
        );
        return new StartCut(kept, dropped);
    }

    private static DataSet Rebuilt(
        DataSet data,
        IReadOnlyList<DataColumn> columns,
        TimeAxis? time,
        IReadOnlyList<DataChain> chains
    ) => new DataSet(columns, data.Warnings, time) { Selection = data.Selection }.WithChains(chains);

    /// <summary>A slice where the rows that remain lie together, and otherwise a copy.</summary>
    private static ReadOnlyMemory<double> Without(ReadOnlyMemory<double> values, ChainSet chains, int[] dropped)
    {
        if (!dropped.AsSpan(1).ContainsAnyExcept(0))
        {
            return values[dropped[0]..];
        }

        double[] kept = new double[values.Length - dropped.Sum()];
        int filled = 0;
        foreach ((int chain, Range range) in chains.Ranges.Index())
        {
            ReadOnlySpan<double> rows = values.Span[range][dropped[chain]..];
            rows.CopyTo(kept.AsSpan(filled));
            filled += rows.Length;
        }

        return kept;
    }
}
