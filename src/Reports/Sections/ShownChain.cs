using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A chain of the data as a result used it. A plain series is one chain.</summary>
/// <param name="Name">What it is called; empty for a plain series.</param>
/// <param name="Start">Its first row in the data's columns.</param>
/// <param name="Dropped">The rows of its burn-in.</param>
/// <param name="Timeline">All its rows, the burn-in too.</param>
internal sealed record ShownChain(string Name, int Start, int Dropped, Timeline Timeline)
{
    public int Rows => Timeline.Rows;

    public int Kept => Rows - Dropped;

    /// <param name="result">Says how long each chain is, and what it lost.</param>
    /// <param name="time">The times of the data's rows, if they are at hand.</param>
    public static ShownChain[] AllOf(AnalysisResult result, TimeAxis? time)
    {
        int keptRows = result.Input is [InputColumn first, ..] ? first.Rows : result.N;
        IReadOnlyList<InputChain> used = result.ByChain ?? [new InputChain("", keptRows, result.BurnIn ?? 0)];
        var rows = new ChainSet(used.Select(chain => chain.BurnIn + chain.Rows));
        TimeAxis? TimeOf(int chain) => time is null ? null : time with { Values = time.Values[rows.RangeOf(chain)] };

        // The chains share an axis, so all of them go by their times or none does.
        bool hasTimes =
            time?.Values.Length == rows.Total && Enumerable.Range(0, rows.Count).All(chain => Timeline.CanPlace(TimeOf(chain)!));
        return
        [
            .. used.Select(
                (chain, i) =>
                    new ShownChain(
                        chain.Name,
                        rows.StartOf(i),
                        chain.BurnIn,
                        new Timeline(hasTimes ? TimeOf(i) : null, rows.Lengths[i])
                    )
            ),
        ];
    }

    public ReadOnlySpan<double> RowsOf(DataColumn column) => column.Values.Span.Slice(Start, Rows);

    public ReadOnlySpan<double> KeptOf(DataColumn column) => RowsOf(column)[Dropped..];

    public double MeanOf(DataColumn column) => Sums.Mean(KeptOf(column));
}
