using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>How to read a file. A null option is found from the file, or asked for where the file is ambiguous.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The columns wanted, by name or position from 1. Empty: those a formula names, or the only series in the file.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The statistic that the columns are for.</summary>
    public string Statistic { get; init; } = "mean";

    /// <summary>A workbook's sheet, by name or position from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>A code page such as <c>windows-1251</c>, for a file with no byte-order mark.</summary>
    public string? Encoding { get; init; }

    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Whether the table's first line names its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>The lines above the table.</summary>
    public int? Skip { get; init; }

    /// <summary>Which of the file's tables to read, from 1.</summary>
    public int? Table { get; init; }

    /// <summary>The cells that a row must have. Those for one column are alternatives.</summary>
    public IReadOnlyList<CellCondition> Where { get; init; } = [];

    /// <summary>The column whose labels part the rows into independent runs.</summary>
    public string? Chain { get; init; }

    /// <summary>The column whose labels part a long table into series, for an <see cref="EachRequest"/>.</summary>
    public string? By { get; init; }

    /// <summary>The rows to keep of each chain, counted after gaps are dropped and rows sorted, and before a transform.</summary>
    public RowRange? Rows { get; init; }

    /// <summary>Cells that stand for a gap. A number matches however it is written.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>The column that dates the rows, or <c>none</c>.</summary>
    public string? Time { get; init; }

    /// <summary>Put the rows in the order of the time column, oldest first.</summary>
    public bool Sort { get; init; }

    public MissingValues Missing { get; init; }

    public Transform Transform { get; init; }

    /// <summary>A longer table is refused.</summary>
    public int MaxRows { get; init; } = DataSet.MaxRows;

    /// <summary>A gzip file that expands to more is refused.</summary>
    public long MaxUnpackedBytes { get; init; } = Limits.UnpackedGzipBytes;

    /// <summary>The request that the file is read for, where that is known.</summary>
    internal AnalysisRequest? Job { get; init; }

    /// <summary>Whether each series is read for itself, so that a gap or a bad cell in one leaves the others whole.</summary>
    internal bool PartsSeries { get; init; }

    /// <summary>
    /// These options with the request's statistic and columns. A comparison or a run on each series takes every series unless
    /// it names some, and <c>*</c> in a name stands for any text. <see cref="FileData.Fit"/> then completes the request.
    /// </summary>
    public ReadOptions For(AnalysisRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        return this with
        {
            Columns = [.. request.Columns?.Select(column => column ?? "") ?? []],
            Statistic = request.Statistic,
            Job = request,
            PartsSeries = request is EachRequest,
        };
    }
}

/// <summary>A column, by name or position from 1, and the text or number that its cell must hold.</summary>
public sealed record CellCondition(string Column, string Value);

/// <summary>Rows counted from 1, with both ends included.</summary>
/// <param name="First">The first row kept.</param>
/// <param name="Last">The last row kept; null for the last that there is.</param>
public sealed record RowRange(int First = 1, int? Last = null);

public enum Delimiter
{
    Comma,
    Semicolon,
    Tab,
    Pipe,

    /// <summary>Runs of spaces, as in aligned columns.</summary>
    Space,
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum MissingValues
{
    Error,

    /// <summary>Leave out each row with a gap, and warn.</summary>
    Drop,
}

public enum Transform
{
    None,
    Diff,
    Log,
    LogReturn,
}
