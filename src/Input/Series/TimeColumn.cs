using System.Globalization;

namespace JabCluster.Input;

/// <summary>Reads the column that dates the rows. A cell it cannot read costs the time axis, not the analysis.</summary>
internal sealed class TimeColumn
{
    private const string CompactDate = "yyyyMMdd";

    private readonly TableSource _source;
    private readonly FileColumn _column;
    private readonly GrowingArray _values;
    private readonly bool _isCompactDate;
    private readonly DecimalMark _mark;
    private DayOrder _order = DayOrder.Plain;

    public TimeColumn(TableSource source, TableLayout layout, FileColumn column, long expectedRows)
    {
        (_source, _column, _values) = (source, column, new GrowingArray(expectedRows));
        _isCompactDate =
            column.Kind == CellKind.Number
            && layout.Body.TrueForAll(row => row[column.Index] is ['1' or '2', _, _, _, '0' or '1', _, _, _]);
        _mark = layout.Body.Exists(row => row[column.Index].Contains(',')) ? DecimalMark.Comma : DecimalMark.Point;
    }

    public string Name => _column.Name;

    /// <summary>The first cell that is not a time, in words; null while all is well.</summary>
    public string? Unreadable { get; private set; }

    private bool IsDate => _isCompactDate || _column.Kind == CellKind.Date;

    public void Read(RowReader row)
    {
        if (Unreadable is not null)
        {
            return;
        }

        ReadOnlySpan<char> cell = row[_column.Index];
        if (IsDate ? TryReadDate(cell, out double value) : NumberText.TryParse(cell, _mark, out value, out _))
        {
            _values.Add(value);
        }
        else
        {
            Unreadable =
                $"{(cell.IsEmpty ? "an empty cell" : CellText.Quote(cell))} on {_source.Place(row.Line)} does not fit "
                + $"the other times in {CellText.Quote(Name)}";
        }
    }

    /// <summary>The times, which the caller may reorder.</summary>
    public (Memory<double> Values, bool IsDate) Finish()
    {
        // With no day past the twelfth, 01/02, 01/03, ... are the days or the months, whichever are the more evenly spaced.
        if (_order == DayOrder.Either)
        {
            double monthFirst = LargestStep();
            SwapDaysAndMonths();
            if (LargestStep() >= monthFirst)
            {
                SwapDaysAndMonths();
            }
        }

        return (_values.Values, IsDate);
    }

    private static double Days(DateTime date) => (date - DateTime.UnixEpoch).TotalDays;

    private static DateTime Swapped(DateTime date) =>
        date.Day > 12 ? date : new DateTime(date.Year, date.Day, date.Month, 0, 0, 0, DateTimeKind.Utc) + date.TimeOfDay;

    private bool TryReadDate(ReadOnlySpan<char> cell, out double days)
    {
        days = 0;
        DayOrder order = DayOrder.Plain;
        if (
            !(
                _isCompactDate
                    ? DateTime.TryParseExact(
                        cell,
                        CompactDate,
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out DateTime date
                    )
                    : DateText.TryParse(cell, out date, out order)
            )
        )
        {
            return false;
        }

        if (order != DayOrder.Plain && _order is DayOrder.Plain or DayOrder.Either)
        {
            if (_order == DayOrder.Either && order == DayOrder.DayFirst)
            {
                SwapDaysAndMonths();
            }

            _order = order;
        }

        days = Days(order == DayOrder.Either && _order == DayOrder.DayFirst ? Swapped(date) : date);
        return order is DayOrder.Plain or DayOrder.Either || order == _order;
    }

    private void SwapDaysAndMonths()
    {
        foreach (ref double days in _values.Values.Span)
        {
            double whole = Math.Floor(days);
            days = Days(Swapped(DateTime.UnixEpoch.AddDays(whole))) + (days - whole);
        }
    }

    private double LargestStep()
    {
        Span<double> days = _values.Values.Span;
        double largest = 0;
        for (int row = 1; row < days.Length; row++)
        {
            largest = Math.Max(largest, Math.Abs(days[row] - days[row - 1]));
        }

        return largest;
    }
}
