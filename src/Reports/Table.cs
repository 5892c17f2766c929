namespace JabCluster.Reports;

/// <summary>Rows of plain text that the terminal and the HTML report each lay out in their own way.</summary>
public sealed class Table(params TableColumn[] columns)
{
    private readonly List<string[]> _rows = [];

    public IReadOnlyList<TableColumn> Columns => columns;

    public IReadOnlyList<string[]> Rows => _rows;

    public void Add(params string[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, columns.Length);
        _rows.Add(cells);
    }

    /// <summary>This table without the columns that have nothing in them.</summary>
    public Table WithoutEmptyColumns()
    {
        var kept = new List<TableColumn>();
        bool[] used = new bool[columns.Length];
        for (int column = 0; column < columns.Length; column++)
        {
            used[column] = _rows.Exists(row => row[column].Length > 0);
            if (used[column])
            {
                kept.Add(columns[column]);
            }
        }

        var table = new Table([.. kept]);
        _rows.ForEach(row => table.Add([.. row.Where((_, column) => used[column])]));
        return table;
    }
}

/// <summary>A column's heading; numbers are aligned to the right.</summary>
public sealed record TableColumn(string Heading, bool IsNumeric)
{
    public static TableColumn Text(string heading) => new(heading, false);

    public static TableColumn Number(string heading) => new(heading, true);
}
