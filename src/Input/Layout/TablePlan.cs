using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>A table's layout, with the parts that the options give its columns.</summary>
internal sealed class TablePlan
{
    private readonly SplitDate? _splitDate;

    public TablePlan(TableSource source, ReadOptions options, IReadOnlyList<string> wanted)
    {
        Layout = new TableLayout(source, options, wanted);
        Choice = new ColumnChoice(source.Name, Layout.Columns);
        Filter = new RowFilter(source, Choice, options);
        OneChain = Filter.OneChainOf(Layout.Body);
        _splitDate = SplitDate.Find(Layout.Columns, OneChain);
        Counters.Mark(Layout.Columns, OneChain);
    }

    public TableLayout Layout { get; }

    public ColumnChoice Choice { get; }

    public RowFilter Filter { get; }

    /// <summary>The sample's wanted rows of the first chain.</summary>
    public List<SampleRow> OneChain { get; }

    /// <summary>What dates the rows; null if nothing does.</summary>
    /// <param name="requested">The column that the options name, or <c>none</c>.</param>
    /// <param name="series">The columns to analyse, which are not taken for the time unasked.</param>
    public TimeChoice? Time(string? requested, List<ChosenColumn> series)
    {
        if (requested is not null)
        {
            return ColumnChoice.SameName(requested, "none")
                ? null
                : Beside(Choice.Find(requested, Mention.Time), null) with
                {
                    WasAskedFor = true,
                };
        }

        HashSet<FileColumn> taken = [.. series.Select(chosen => chosen.Column)];
        List<FileColumn> free = Layout.Columns.FindAll(column => !Filter.Fixes(column) && !taken.Contains(column));
        FileColumn? dates = free.Find(column => column.Kind == CellKind.Date);
        if (
            dates is null
            && _splitDate is { Parts: [FileColumn year, ..] }
            && series.TrueForAll(chosen => !chosen.Column.IsDatePart)
        )
        {
            return Beside(year, _splitDate);
        }

        FileColumn? time = dates ?? free.Find(column => column.IsTime);
        FileColumn? counter = free.Where(column => column.Counter is not null)
            .MinBy(column => (column.Counter, column.IsRowNumber));

        // Beside a counter, a "time" that goes up and down is how long each step took.
        bool isDuration = time is { Kind: CellKind.Number } && IsCalledTime(time) && !Counters.RunsOneWay(time, OneChain);
        FileColumn? best = isDuration ? counter ?? time : time ?? counter;
        return best is null ? null : Beside(best, null);
    }

    private static bool IsCalledTime(FileColumn column) => ColumnChoice.SameName(column.Name, "time");

    private TimeChoice Beside(FileColumn time, SplitDate? split)
    {
        bool Divides(FileColumn column) =>
            column != time
            && time.Counter is not (CounterKind.Named or CounterKind.Even)
            && !Filter.Fixes(column)
            && !(split is not null && column.IsDatePart)
            && (column.IsCalendarPart || column.IsDatePart || IsCalledTime(column));
        return new TimeChoice(time, split, Layout.Columns.FindAll(Divides));
    }
}
