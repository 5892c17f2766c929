using System.Globalization;

namespace JabCluster.Input;

/// <summary>Reads dates and times. A time without an offset is taken as it stands, never as the machine's local time.</summary>
internal static class DateText
{
    private const DateTimeStyles Styles =
        DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    public static bool IsDate(ReadOnlySpan<char> cell) => TryParse(cell, out _, out _);

    /// <param name="cell">The cell, trimmed.</param>
    /// <param name="date">The date; month first where 01/02/2024 could be either.</param>
    /// <param name="order">What the cell shows of the order of day and month.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, out DateTime date, out DayOrder order)
    {
        (date, order) = (default, DayOrder.Plain);
        if (cell.Length is < 6 or > 40 || !cell.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        cell = cell.EndsWith(" UTC") ? cell[..^4] : cell;
        if (
            cell is [_, _, _, _, '-', _, _, '-', _, _]
            && DateOnly.TryParseExact(cell, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly iso)
        )
        {
            date = iso.ToDateTime(default);
            return true;
        }

        int lead = cell.IndexOfAnyExceptInRange('0', '9');
        if (
            lead is 1 or 2
            && cell[lead] is '/' or '.' or '-'
            && cell[(lead + 1)..].IndexOf(cell[lead]) is int length and (1 or 2)
            && int.TryParse(cell.Slice(lead + 1, length), NumberStyles.None, CultureInfo.InvariantCulture, out int second)
        )
        {
            int first = int.Parse(cell[..lead], CultureInfo.InvariantCulture);
            order =
                first > 12 || cell[lead] == '.' ? DayOrder.DayFirst
                : second > 12 ? DayOrder.MonthFirst
                : DayOrder.Either;
            ReadOnlySpan<char> rest = cell[(lead + length + 2)..];
            return DateTime.TryParse(
                order == DayOrder.DayFirst ? $"{second}/{first}/{rest}" : $"{first}/{second}/{rest}",
                CultureInfo.InvariantCulture,
                Styles,
                out date
            );
        }

        // The parser would take two numbers with a space between for a month, and would supply this year where there is none.
        return lead >= 0
            && (cell[lead] is '-' or '/' || cell.Count('.') >= 2 || cell.ContainsAnyExceptInRange(' ', ':'))
            && (
                TryParsePeriod(cell, lead, out date)
                || (HasYear(cell) && DateTime.TryParse(cell, CultureInfo.InvariantCulture, Styles, out date))
            );
    }

    // 2024Q1, 2024-Q1 and 2024M01.
    private static bool TryParsePeriod(ReadOnlySpan<char> cell, int lead, out DateTime date)
    {
        date = default;
        if (
            lead != 4
            || cell[0] == '0'
            || cell[4..].TrimStart(" -:") is not [('Q' or 'q' or 'M' or 'm') and char unit, .. var digits]
            || !byte.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out byte period)
            || (unit is 'Q' or 'q' ? (3 * period) - 2 : period) is not (>= 1 and <= 12 and int month)
        )
        {
            return false;
        }

        date = new DateTime(int.Parse(cell[..4], CultureInfo.InvariantCulture), month, 1, 0, 0, 0, DateTimeKind.Utc);
        return true;
    }

    // Four digits in a row, or the form 5-Jan-24.
    private static bool HasYear(ReadOnlySpan<char> cell)
    {
        int run = 0;
        for (int at = 0; at < cell.Length && run < 4; at++)
        {
            run = char.IsAsciiDigit(cell[at]) ? run + 1 : 0;
        }

        return run == 4 || cell.Count('-') == 2;
    }
}

internal enum DayOrder
{
    /// <summary>The year comes first or the month is named.</summary>
    Plain,
    Either,
    DayFirst,
    MonthFirst,
}
