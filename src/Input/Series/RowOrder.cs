using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Checks that the rows run forwards in time, or puts them so: blocks of rows must be stretches of time.</summary>
internal static class RowOrder
{
    /// <param name="file">The file's name.</param>
    /// <param name="time">The time column, read to its end.</param>
    /// <param name="hasFinerColumn">A month or the like tells apart the rows that share a time.</param>
    /// <param name="series">The columns, which are reordered in place on request.</param>
    /// <param name="options">The options.</param>
    /// <param name="warnings">Gets what was noticed.</param>
    public static TimeAxis? Settle(
        string file,
        TimeColumn? time,
        bool hasFinerColumn,
        Memory<double>[] series,
        ReadOptions options,
        List<Warning> warnings
    )
    {
        if (time is null || time.Unreadable is not null)
        {
            if (options.Sort)
            {
                throw time is null
                    ? new JabInputException(
                        InputFault.ConflictingOptions,
                        $"{Mention.Sort} needs a time column, and none was found in {file}. Name it with {Mention.Time}."
                    )
                    : new JabInputException(InputFault.Malformed, Mention.Sort, $"{file} cannot be sorted: {time.Unreadable}.");
            }

            if (time is not null)
            {
                warnings.Add(
                    WarningKind.TimeUnreadable.Saying(
                        $"The order of the rows was not checked: {time.Unreadable}. "
                            + $"Make sure that this row belongs to the series."
                    )
                );
            }

            return null;
        }

        (Memory<double> times, bool isDate) = time.Finish();
        string name = CellText.Quote(time.Name);
        var steps = new Steps(times.Span);
        if (steps.Back > 0 && options.Sort)
        {
            if (steps.Forward > 0 && hasFinerColumn)
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"{file} cannot be sorted by {name} alone, since another column divides its steps. "
                        + $"Sort the file, or name a column of full dates with {Mention.Time}."
                );
            }

            Sort(times, series, reverse: steps.Forward == 0);
            warnings.Add(WarningKind.Sorted.Saying($"The rows were sorted by {name}, oldest first."));
            steps = new Steps(times.Span);
        }

        if (steps.Back > 0)
        {
            Span<double> at = times.Span[(steps.FirstBack - 1)..];
            string fault =
                $"{name} {(steps.Forward == 0 ? "runs backwards" : "is not in order")}: "
                + $"{Show(at[1], isDate)} comes after {Show(at[0], isDate)}";
            if (options.Transform is Transform.Diff or Transform.LogReturn)
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"{file}: {fault}, so the changes from row to row would be wrong. "
                        + $"Pass {Mention.Sort}, or {Mention.Time.Set("none")} to keep the file's order."
                );
            }

            warnings.Add(
                (steps.Forward == 0 ? WarningKind.TimeBackwards : WarningKind.TimeUnsorted).Saying(
                    $"{fault}. Blocks and lags follow the file's order; pass {Mention.Sort} to put the oldest row first."
                )
            );
        }

        if (steps.Still > 0 && !hasFinerColumn)
        {
            warnings.Add(
                WarningKind.TimeDuplicates.Saying(
                    $"{name} repeats {(steps.Still == 1 ? "once" : $"{steps.Still:N0} times")}, "
                        + $"first at {Show(times.Span[steps.FirstStill], isDate)}. "
                        + "Each row was taken as one step in time: check for copied rows, or for several series in one column."
                )
            );
        }

        return new TimeAxis(time.Name, times, isDate);
    }

    private static string Show(double time, bool isDate) =>
        isDate
            ? DateTime
                .UnixEpoch.AddSeconds(Math.Round(time * 86_400))
                .ToString(time == Math.Floor(time) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            : time.ToString(CultureInfo.InvariantCulture);

    // Rows that share a time keep their order, or are turned round with the rest.
    private static void Sort(Memory<double> times, Memory<double>[] series, bool reverse)
    {
        int[] order = reverse ? [] : [.. Enumerable.Range(0, times.Length).OrderBy(row => times.Span[row])];
        foreach (Memory<double> column in series.Append(times))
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

    private readonly struct Steps
    {
        public Steps(ReadOnlySpan<double> times)
        {
            for (int row = times.Length - 1; row > 0; row--)
            {
                if (times[row] > times[row - 1])
                {
                    Forward++;
                }
                else if (times[row] < times[row - 1])
                {
                    (Back, FirstBack) = (Back + 1, row);
                }
                else
                {
                    (Still, FirstStill) = (Still + 1, row);
                }
            }
        }

        public int Forward { get; }

        public int Back { get; }

        public int Still { get; }

        public int FirstBack { get; }

        public int FirstStill { get; }
    }
}
