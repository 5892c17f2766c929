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
        if (cell.Length is < 5 or > 40 || !cell.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        if (TrySplitMonthAndNumber(cell, out int month, out int year))
        {
            date = new DateTime(CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year), month, 1, 0, 0, 0, DateTimeKind.Utc);
            return true;
        }

        if (cell.Length < 6)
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
                || TryParseWeek(cell, lead, out date)
                || TryParseQuarterFirst(cell, out date)
                || (HasYear(cell) && DateTime.TryParse(cell, CultureInfo.InvariantCulture, Styles, out date))
            );
    }

    /// <summary>Days since 1970-01-01.</summary>
    public static double Days(DateTime date) => (date - DateTime.UnixEpoch).TotalDays;

    public static DateTime FromDays(double days) =>
        days < Days(DateTime.MaxValue.Date) ? DateTime.UnixEpoch.AddDays(days) : DateTime.MaxValue.Date;

    /// <summary>Reads 20240131, 202401 or 2024, each as its first day.</summary>
    public static bool TryParseDigits(ReadOnlySpan<char> cell, out DateTime date)
    {
        date = default;
        if (
            cell.Length is not (4 or 6 or 8)
            || !int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int digits)
        )
        {
            return false;
        }

        (int year, int month, int day) = cell.Length switch
        {
            4 => (digits, 1, 1),
            6 => (digits / 100, digits % 100, 1),
            _ => (digits / 10_000, digits / 100 % 100, digits % 100),
        };
        bool exists = year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = exists ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc) : default;
        return exists;
    }

    /// <summary>Takes apart Jun-23 or 23-Jun, whose number is a year or a day.</summary>
    public static bool TrySplitMonthAndNumber(ReadOnlySpan<char> cell, out int month, out int number)
    {
        (month, number) = (0, 0);
        int joint = cell.IndexOfAny("- /");
        if (joint < 0 || cell.Length > "September-23".Length)
        {
            return false;
        }

        bool monthLeads = char.IsAsciiLetter(cell[0]);
        ReadOnlySpan<char> digits = monthLeads ? cell[(joint + 1)..] : cell[..joint];
        month = digits.Length <= 2 ? MonthNamed(monthLeads ? cell[..joint] : cell[(joint + 1)..]) : 0;
        return month > 0 && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out number);
    }

    /// <summary>The month from 1 that an English name or its first letters stand for; 0 for none.</summary>
    public static int MonthNamed(ReadOnlySpan<char> name)
    {
        for (int month = 1; month <= 12 && name.Length >= 3; month++)
        {
            if (
                DateTimeFormatInfo.InvariantInfo.GetMonthName(month).AsSpan().StartsWith(name, StringComparison.OrdinalIgnoreCase)
            )
            {
                return month;
            }
        }

        return 0;
    }

    // 2024-W05 and 2024W05.
    private static bool TryParseWeek(ReadOnlySpan<char> cell, int lead, out DateTime date)
    {
        date = default;
        if (
            lead != 4
            || cell[0] is not ('1' or '2')
            || cell[4..].TrimStart(" -") is not ['W', .. var digits]
            || !byte.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out byte week)
            || week is < 1 or > 53
        )
        {
            return false;
        }

        date = ISOWeek.ToDateTime(int.Parse(cell[..4], CultureInfo.InvariantCulture), week, DayOfWeek.Monday);
        return true;
    }

    // Q1 2024 and Q1-2024.
    private static bool TryParseQuarterFirst(ReadOnlySpan<char> cell, out DateTime date)
    {
        date = default;
        return cell is ['Q', char quarter, ' ' or '-' or '/', _, _, _, _]
            && !cell[3..].ContainsAnyExceptInRange('0', '9')
            && TryParsePeriod($"{cell[3..]}Q{quarter}", lead: 4, out date);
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
