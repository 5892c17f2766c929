using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Checks that each chain runs forwards in time, or puts it so: blocks of rows must be stretches of time.</summary>
/// <param name="file">The file's name.</param>
/// <param name="time">The time column, read to its end.</param>
/// <param name="options">The options.</param>
/// <param name="warnings">Gets what was noticed.</param>
internal sealed class RowOrder(string file, TimeColumn? time, ReadOptions options, List<Warning> warnings)
{
    /// <param name="rows">The series and then the times, which are reordered in place on request.</param>
    /// <param name="suspicion">What was seen of labels while the rows were read.</param>
    public void Settle(ChainedRows rows, ChainSuspicion? suspicion)
    {
        Wording? mixed = suspicion?.Finding(time is null ? default : rows.Columns[^1].Span);
        if (mixed is not null && Transforms.TakesChanges(options.Transform))
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"{file}: changes would be taken from one series to another. {mixed} "
                    + $"If they are one series, pass {Mention.Time.Set("none")}."
            );
        }

        if (mixed is not null)
        {
            warnings.Add(WarningKind.ChainsSuspected.Saying(mixed));
        }

        if (options.Sort)
        {
            Sort(rows);
        }

        if (time is not null && mixed is null)
        {
            Check(time, rows);
        }

        if (time?.Unreadable is string cell)
        {
            warnings.Add(
                WarningKind.TimeUnreadable.Saying(
                    $"The order of the rows was checked only where they have a time: {cell}. "
                        + $"Make sure that this row belongs to the series."
                )
            );
        }
    }

    private void Check(TimeColumn column, ChainedRows rows)
    {
        var steps = new Steps(rows.Columns[^1].Span, rows.Ranges);
        string name = CellText.Quote(column.Name);
        if (steps.Back > 0)
        {
            string fault =
                $"{name} {(steps.Forward == 0 ? "runs backwards" : "is not in order")}: "
                + $"{column.Show(steps.FirstBack.To)} comes after {column.Show(steps.FirstBack.From)}";
            Wording remedy = Remedy(column, steps);
            if (Transforms.TakesChanges(options.Transform))
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"{file}: {fault}, so the changes from row to row would be wrong. "
                        + $"{remedy}, or pass {Mention.Time.Set("none")} to keep the file's order."
                );
            }

            WarningKind kind = steps.Forward == 0 ? WarningKind.TimeBackwards : WarningKind.TimeUnsorted;
            warnings.Add(kind.Saying($"{fault}. Blocks and lags follow the file's order. {remedy}."));
        }

        if (steps.Still > 0 && !column.HasFinerColumn)
        {
            warnings.Add(
                WarningKind.TimeDuplicates.Saying(
                    $"{name} repeats {(steps.Still == 1 ? "once" : $"{steps.Still:N0} times")}, "
                        + $"first at {column.Show(steps.FirstStill)}. Each row was taken as one step in time: check for copied "
                        + $"rows, or for several series in one column, which {Mention.Where} or {Mention.Chain} can part."
                )
            );
        }
    }

    // Sorting would shuffle together two series that follow one another, and cannot place a row that has no time.
    private Wording Remedy(TimeColumn column, Steps steps)
    {
        Wording sort = $"Pass {Mention.Sort} to put the oldest row first";
        if (steps.Forward == 0)
        {
            return sort;
        }

        if (column.Unreadable is not null || column.HasFinerColumn)
        {
            sort = "Put the file in order";
        }

        if (steps.Back * 4 > steps.Forward || options.Chain is not null)
        {
            return sort;
        }

        int first = options.Rows?.First ?? 1;
        int last = first - 1 + steps.RowsBeforeBack;
        return $"{sort}; or if another series starts there, keep the first with {Mention.Rows} {first}:{last}";
    }

    private void Sort(ChainedRows rows)
    {
        // Row numbers that are in order say nothing of time.
        Steps all = time is null ? default : new Steps(rows.Columns[^1].Span, rows.Ranges);
        if (time is null || (time.IsRowNumber && all.Back == 0))
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Sort} needs a time column, and none was found in {file}. Name it with {Mention.Time}."
            );
        }

        string name = CellText.Quote(time.Name);
        foreach (Range chain in rows.Ranges)
        {
            var steps = new Steps(rows.Columns[^1].Span, [chain]);
            bool isShuffled = steps.Back > 0 && steps.Forward > 0;
            if (time.Unreadable is not null && (isShuffled || steps.Back + steps.Forward == 0))
            {
                throw new JabInputException(InputFault.Malformed, Mention.Sort, $"{file} cannot be sorted: {time.Unreadable}.");
            }

            if (isShuffled && time.HasFinerColumn)
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"{file} cannot be sorted by {name} alone, since another column divides its steps. "
                        + $"Sort the file, or name a column of full dates with {Mention.Time}."
                );
            }

            if (steps.Back > 0)
            {
                Reorder(Array.ConvertAll(rows.Columns, column => column[chain]), reverse: !isShuffled);
            }
        }

        if (all.Back > 0)
        {
            warnings.Add(WarningKind.Sorted.Saying($"The rows were sorted by {name}, oldest first."));
        }
    }

    // Rows that share a time keep their order, or are turned round with the rest.
    private static void Reorder(Memory<double>[] columns, bool reverse)
    {
        Memory<double> times = columns[^1];
        int[] order = reverse ? [] : [.. Enumerable.Range(0, times.Length).OrderBy(row => times.Span[row])];
        foreach (Memory<double> column in columns)
        {
            if (reverse)
            {
                column.Span.Reverse();
            }
            else
            {
                Array.ConvertAll(order, row => column.Span[row]).CopyTo(column);
            }
        }
    }

    /// <summary>The steps within chains, passing over rows that have no time.</summary>
    private readonly struct Steps
    {
        public Steps(ReadOnlySpan<double> times, Range[] chains)
        {
            foreach (Range chain in chains)
            {
                double before = double.NaN;
                ReadOnlySpan<double> own = times[chain];
                for (int row = 0; row < own.Length; row++)
                {
                    double now = own[row];
                    if (now > before)
                    {
                        Forward++;
                    }
                    else if (now < before && Back++ == 0)
                    {
                        (FirstBack, RowsBeforeBack) = ((before, now), row);
                    }
                    else if (now == before && Still++ == 0)
                    {
                        FirstStill = now;
                    }

                    before = double.IsNaN(now) ? before : now;
                }
            }
        }

        public int Forward { get; }

        public int Back { get; }

        public int Still { get; }

        public (double From, double To) FirstBack { get; }

        public int RowsBeforeBack { get; }

        public double FirstStill { get; }
    }
}
