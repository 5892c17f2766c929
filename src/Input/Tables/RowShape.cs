namespace JabCluster.Input;

/// <summary>What a line is made of, which tells a table's row from a heading and from prose.</summary>
internal readonly struct RowShape
{
    public RowShape(RowReader row)
    {
        Cells = row.Count;
        for (int column = 0; column < row.Count; column++)
        {
            ReadOnlySpan<char> cell = row[column];
            if (cell.IsEmpty)
            {
                continue;
            }

            double? number = NumberText.ValueOf(cell);
            bool isValue = number is not null || DateText.IsDate(cell);
            if (Filled == 0)
            {
                (KeyColumn, Key, StartsWithValue) = (column, number, isValue);
            }

            Filled++;
            Extent = column + 1;
            Values += isValue ? 1 : 0;
            Gaps += !isValue && CellText.IsMissing(cell) ? 1 : 0;
            HasContent |= !CellText.IsRule(cell);
        }
    }

    public int Cells { get; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Extent { get; }

    public int Filled { get; }

    /// <summary>The numbers and dates.</summary>
    public int Values { get; }

    public int Gaps { get; }

    /// <summary>Whether it is more than a blank or ruled line.</summary>
    public bool HasContent { get; }

    /// <summary>The first cell that is not empty.</summary>
    public int KeyColumn { get; }

    /// <summary>That cell's number.</summary>
    public double? Key { get; }

    public bool StartsWithValue { get; }

    public bool IsAllValues => Values > 0 && Values + Gaps == Filled;

    /// <summary>Whether it has as many values as words.</summary>
    public bool IsMostlyValues => Values > 0 && 2 * Values >= Filled - Gaps;

    /// <summary>Whether it could be a row of a table with this many columns.</summary>
    public bool Fits(int width) => Extent <= width && Cells >= width;
}
