namespace JabCluster.Input;

/// <summary>A column of dates such as Jun-23, which lack either the century or the year.</summary>
internal sealed class ShortDates
{
    // A leap year, so that every day of a month exists.
    private const int AnyYear = 2000;

    private ShortDates(bool lacksYears) => LacksYears = lacksYears;

    /// <summary>Whether the number is the day of the month, not the year.</summary>
    public bool LacksYears { get; }

    /// <returns>Null if most of the cells have another form.</returns>
    public static ShortDates? Of(List<string> cells)
    {
        var parts = new List<(int Month, int Number)>();
        foreach (string cell in cells)
        {
            if (DateText.TrySplitMonthAndNumber(cell, out int month, out int number))
            {
                parts.Add((month, number));
            }
        }

        // Days change more often than months do, and years less often.
        int monthChanges = parts.Zip(parts.Skip(1)).Count(pair => pair.First.Month != pair.Second.Month);
        int numberChanges = parts.Zip(parts.Skip(1)).Count(pair => pair.First.Number != pair.Second.Number);
        bool areDays = numberChanges > monthChanges && parts.TrueForAll(part => part.Number is >= 1 and <= 31);
        return 2 * parts.Count > cells.Count ? new ShortDates(areDays) : null;
    }

    public bool TryParse(ReadOnlySpan<char> cell, out DateTime date)
    {
        if (!LacksYears)
        {
            return DateText.TryParse(cell, out date, out _);
        }

        bool exists =
            DateText.TrySplitMonthAndNumber(cell, out int month, out int day)
            && day >= 1
            && day <= DateTime.DaysInMonth(AnyYear, month);
        date = exists ? new DateTime(AnyYear, month, day, 0, 0, 0, DateTimeKind.Utc) : default;
        return exists;
    }

    /// <summary>Carries the dates over the turn of each year or century, where they leap nearly all of one.</summary>
    public void Complete(Span<double> days, Range[] chains)
    {
        int cycle = LacksYears ? 1 : 100;
        double leap = 0.9 * 365 * cycle;
        foreach (Range chain in chains)
        {
            Span<double> own = days[chain];
            int[] turns = new int[own.Length];
            (double before, int turn) = (double.NaN, 0);
            for (int row = 0; row < own.Length; row++)
            {
                turn +=
                    own[row] < before - leap ? 1
                    : own[row] > before + leap ? -1
                    : 0;
                turns[row] = turn;
                before = double.IsNaN(own[row]) ? before : own[row];
            }

            // The latest dates are those that were read in the right century.
            int latest = turns.Max();
            for (int row = 0; row < own.Length; row++)
            {
                if (turns[row] < latest && !double.IsNaN(own[row]))
                {
                    DateTime date = DateText.FromDays(own[row]);
                    own[row] = DateText.Days(date.AddYears(-(int)Math.Min((long)(latest - turns[row]) * cycle, date.Year - 1)));
                }
            }
        }
    }
}
