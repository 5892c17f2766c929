using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>An open text file or sheet: a sample of its first rows, and a reader that stands before those same rows.</summary>
internal sealed class TableSource(string name, List<SampleRow> sample, RowReader rows) : IDisposable
{
    public string Name => name;

    public List<SampleRow> Sample => sample;

    public RowReader Rows => rows;

    public bool IsSheet { get; init; }

    /// <summary>What messages call a row.</summary>
    public string Unit { get; init; } = "line";

    /// <summary>Null for a sheet and for a file of one column.</summary>
    public Delimiter? Delimiter { get; init; }

    public bool EncodingIsGuessed { get; init; }

    /// <summary>About how many rows there are, to size the columns once.</summary>
    public long ExpectedRows { get; init; }

    /// <summary>"line 7", or "row 7" in a sheet.</summary>
    public string Place(long line) => $"{Unit} {line}";

    public JabInputException Problem(long line, Wording message, string code = InputFault.Malformed) =>
        new(code, $"{Name}, {Place(line)}: {message}");

    public JabInputException Problem(long line, string column, Wording message, string code = InputFault.Malformed) =>
        new(code, $"{Name}, {Place(line)}, column {CellText.Quote(column)}: {message}");

    public JabInputException SurplusCells(long line, int cells, int columns) =>
        Problem(
            line,
            $"{cells} cells, but the table has {columns}. Quote any cell that holds the separator, "
                + $"as a decimal comma does, or set {Mention.Delimiter} or {Mention.Skip}."
        );

    public void Dispose() => rows.Dispose();
}
