namespace JabCluster.Input;

/// <summary>A table's layout, with the parts that the options give its columns.</summary>
internal sealed class TablePlan
{
    public TablePlan(TableSource source, ReadOptions options, IReadOnlyList<string> wanted)
    {
        Layout = new TableLayout(source, options, wanted);
        Choice = new ColumnChoice(source.Name, Layout.Columns);
        Filter = new RowFilter(source, Choice, options);
        OneChain = Filter.OneChainOf(Layout.Body);
        Counters.Mark(Layout.Columns, OneChain);
    }

    public TableLayout Layout { get; }

    public ColumnChoice Choice { get; }

    public RowFilter Filter { get; }

    /// <summary>The sample's wanted rows of the first chain.</summary>
    public List<SampleRow> OneChain { get; }
}
