using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Reads the column that dates the rows. A cell it cannot read costs the time axis, not the analysis.</summary>
internal sealed class TimeColumn
{
    private const double HalfSecond = 0.5 / 86_400;

    private readonly TableSource _source;
    private readonly FileColumn _column;
    private readonly GrowingArray _values;
    private readonly bool _isPeriod;
    private readonly SplitDate? _split;
    private readonly ShortDates? _shortDates;
    private readonly DecimalMark _mark;
    private DayOrder _order = DayOrder.Plain;
    private double _last = double.NaN;

    public TimeColumn(TableSource source, List<SampleRow> sample, TimeChoice time, long expectedRows)
    {
        FileColumn column = time.Column;
        (_split, HasFinerColumn) = (time.Split, time.Finer.Count > 0);
        (_source, _column, _values) = (source, column, new GrowingArray(expectedRows));
        _isPeriod =
            column.Kind == CellKind.Number && column.Counter is null or CounterKind.Period && Counters.IsPeriod(column, sample);
        IsRowNumber = !time.WasAskedFor && column.IsRowNumber && !_isPeriod && FileColumn.CountsUp(sample, column.Index);
        _shortDates = column.Kind == CellKind.Date ? ShortDates.Of(sample.ConvertAll(row => row[column.Index])) : null;
        _mark = sample.Exists(row => row[column.Index].Contains(',')) ? DecimalMark.Comma : DecimalMark.Point;
    }

    public string Name => _split is null ? _column.Name : string.Join(' ', _split.Parts.Select(part => part.Name));

    /// <summary>Whether it was found for want of a better one, and only numbers the rows.</summary>
    public bool IsRowNumber { get; }

    /// <summary>A month or the like tells apart the rows that share a time.</summary>
    public bool HasFinerColumn { get; }

    /// <summary>The times, NaN where a cell has none. The caller may reorder them.</summary>
    public Memory<double> Values => _values.Values;

    /// <summary>The first cell that is not a time, in words; null while all is well.</summary>
    public string? Unreadable { get; private set; }

    private bool IsDate => _isPeriod || _split is not null || _column.Kind == CellKind.Date;

    /// <returns>How far the row's time is from the one before; NaN if either is unknown.</returns>
    public double Read(RowReader row)
    {
        ReadOnlySpan<char> cell = row[_column.Index];
        if (!(IsDate ? TryReadDate(row, cell, out double value) : NumberText.TryParse(cell, _mark, out value, out _)))
        {
            value = double.NaN;
            Unreadable ??=
                $"{Describe(cell)} on {_source.Place(row.Line)} does not fit " + $"the other times in {CellText.Quote(Name)}";
        }

        _values.Add(value);
        (double step, _last) = (value - _last, value);
        return step;
    }

    /// <summary>Settles what only all the times together can tell.</summary>
    public void Finish(Range[] chains)
    {
        _shortDates?.Complete(Values.Span, chains);

        // With no day past the twelfth, 01/02, 01/03, ... are the days or the months, whichever are the more evenly spaced.
        if (_order == DayOrder.Either)
        {
            double monthFirst = chains.Max(LargestStep);
            SwapDaysAndMonths();
            if (chains.Max(LargestStep) >= monthFirst)
            {
                SwapDaysAndMonths();
            }
        }
    }

    /// <summary>The labels for these times; null where they are incomplete.</summary>
    public TimeAxis? Axis(Memory<double> times) =>
        Unreadable is not null || _shortDates is { LacksYears: true } ? null : new TimeAxis(Name, times, IsDate);

    public string Show(double time)
    {
        string format =
            _shortDates is { LacksYears: true } ? "d MMM"
            : time == Math.Floor(time) ? "yyyy-MM-dd"
            : "yyyy-MM-dd HH:mm:ss";
        return IsDate
            ? DateText.FromDays(time + HalfSecond).ToString(format, CultureInfo.InvariantCulture)
            : time.ToString(CultureInfo.InvariantCulture);
    }

    private static DateTime Swapped(DateTime date) =>
        date.Day > 12 ? date : new DateTime(date.Year, date.Day, date.Month, 0, 0, 0, DateTimeKind.Utc) + date.TimeOfDay;

    private string Describe(ReadOnlySpan<char> cell) =>
        _split is not null ? "the date"
        : cell.IsEmpty ? "an empty cell"
        : CellText.Quote(cell);

    private bool TryReadDate(RowReader row, ReadOnlySpan<char> cell, out double days)
    {
        days = 0;
        DayOrder order = DayOrder.Plain;
        DateTime date;
        bool isDate =
            _split is not null ? _split.TryRead(row, out date)
            : _isPeriod ? DateText.TryParseDigits(cell, out date)
            : _shortDates is not null ? _shortDates.TryParse(cell, out date)
            : DateText.TryParse(cell, out date, out order);
        if (!isDate)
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

        days = DateText.Days(order == DayOrder.Either && _order == DayOrder.DayFirst ? Swapped(date) : date);
        return order is DayOrder.Plain or DayOrder.Either || order == _order;
    }

    private void SwapDaysAndMonths()
    {
        foreach (ref double days in Values.Span)
        {
            double whole = Math.Floor(days);
            days = double.IsNaN(days) ? days : DateText.Days(Swapped(DateText.FromDays(whole))) + (days - whole);
        }
    }

    private double LargestStep(Range chain)
    {
        Span<double> days = Values.Span[chain];
        double largest = 0;
        for (int row = 1; row < days.Length; row++)
        {
            largest = double.MaxNumber(largest, Math.Abs(days[row] - days[row - 1]));
        }

        return largest;
    }
}
