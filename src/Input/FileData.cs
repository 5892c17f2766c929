using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>What a file gave.</summary>
/// <param name="Data">The chosen columns, each once.</param>
/// <param name="Columns">Their names in the statistic's order, for <see cref="AnalysisRequest.Columns"/>.</param>
public sealed record FileData(DataSet Data, IReadOnlyList<string> Columns)
{
    /// <summary>What the data call a comparison's benchmark, which may have been given by position.</summary>
    internal string? Benchmark { get; init; }

    internal string? Actual { get; init; }

    /// <summary>The request that was given to <see cref="ReadOptions.For"/>, with the names that the data use.</summary>
    public AnalysisRequest Fit(AnalysisRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);

        // The data hold only what was chosen, so a request on thousands of columns need not list them.
        bool listsColumns = request.Columns is { Count: > 0 } && Columns.Count <= DataSet.MaxColumns && Data.Series.Count == 0;
        return request switch
        {
            CompareRequest compare => compare with
            {
                Columns = listsColumns ? Columns : null,
                Benchmark = Benchmark,
                Actual = Actual,
            },
            EachRequest each => each with { Columns = listsColumns ? Columns : null },
            RunRequest or VarianceRequest or BlockLengthRequest => request with { Columns = Columns },
            _ => throw new NotSupportedException($"A {request.GetType().Name} reads no file."),
        };
    }
}

/// <summary>A column as the start of its file shows it, for choosing among them.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Position">Its place from 1, which <see cref="ReadOptions.Columns"/> also takes.</param>
/// <param name="IsNumeric">Whether it holds numbers.</param>
/// <param name="IsSeries">Whether those are more than dates or row numbers.</param>
/// <param name="FirstCells">Its first few cells.</param>
public sealed record ColumnPreview(string Name, int Position, bool IsNumeric, bool IsSeries, IReadOnlyList<string> FirstCells);
