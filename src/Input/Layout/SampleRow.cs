namespace JabCluster.Input;

/// <summary>One of the first rows of a file, kept to find the table's layout.</summary>
internal sealed class SampleRow
{
    private readonly CellKind[] _kinds;

    public SampleRow(long line, string[] cells, MissingCodes? codes = null)
    {
        Line = line;
        Cells = cells;
        IsComment = cells.Length > 0 && CellText.StartsComment(cells[0]);
        _kinds = new CellKind[cells.Length];
        for (int column = 0; column < cells.Length; column++)
        {
            CellKind kind = CellText.KindOf(cells[column]);
            _kinds[column] =
                kind is CellKind.Word or CellKind.Garbled && codes?.Match(cells[column]) == true ? CellKind.Missing : kind;
            if (_kinds[column] != CellKind.Empty)
            {
                Filled++;
                Extent = column + 1;
                HasNumber |= _kinds[column] == CellKind.Number && !IsComment;
                HasText |= _kinds[column] is CellKind.Word or CellKind.Garbled;
                HasContent |= !IsComment && !CellText.IsRule(cells[column]);
            }
        }
    }

    public long Line { get; }

    public string[] Cells { get; }

    public bool IsComment { get; }

    public bool StartsQuoted { get; init; }

    /// <summary>The cells with spaces between them.</summary>
    public string Text => string.Join(' ', Cells).Trim();

    /// <summary>Whether it is more than a blank line, a comment or a ruled line.</summary>
    public bool HasContent { get; }

    public bool HasNumber { get; }

    public bool HasText { get; }

    /// <summary>The cells that are not empty.</summary>
    public int Filled { get; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Extent { get; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellKind Kind(int column) => column < _kinds.Length ? _kinds[column] : CellKind.Empty;

    /// <summary>The most common number of cells among the rows with a number in them; 0 when there are none.</summary>
    public static int UsualWidth(List<SampleRow> rows)
    {
        int[] rowsOfWidth = new int[rows.Select(row => row.Cells.Length).Append(0).Max() + 1];
        int usual = 0;
        foreach (SampleRow row in rows)
        {
            if (row.HasNumber && ++rowsOfWidth[row.Cells.Length] >= rowsOfWidth[usual])
            {
                usual = row.Cells.Length;
            }
        }

        return usual;
    }
}
