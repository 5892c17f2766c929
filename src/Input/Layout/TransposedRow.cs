namespace JabCluster.Input;

/// <summary>A list of numbers typed on one line, read as a column.</summary>
internal sealed class TransposedRow(SampleRow list) : RowReader
{
    private int _position = -1;

    public override ReadOnlySpan<char> this[int column] => column == 0 ? list[_position] : default;

    /// <summary>The source as one column if all that it holds is one line of numbers; else the source itself.</summary>
    public static TableSource IfList(TableSource source)
    {
        if (
            source.IsSheet
            || source.Sample.Count >= 20
            || source.Sample.FindAll(row => row.HasContent) is not [{ Extent: > 2 } line]
        )
        {
            return source;
        }

        // As Python prints it.
        SampleRow list = line.Cells is [['[', .. var first], .. var middle, [.. var last, ']']]
            ? new SampleRow(line.Line, [first, .. middle, last])
            : line;
        if (list.Kind(0) != CellKind.Number)
        {
            return source;
        }

        source.Dispose();
        using var sampled = new TransposedRow(list);
        return new TableSource(source.Name, sampled.Sample(), new TransposedRow(list))
        {
            Delimiter = source.Delimiter,
            ExpectedRows = list.Extent,
            Unit = "value",
        };
    }

    public override bool MoveNext()
    {
        (Line, Count) = (++_position + 1, 1);
        return _position < list.Extent;
    }

    public override void Dispose() { }
}
