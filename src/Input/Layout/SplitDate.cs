using System.Globalization;

namespace JabCluster.Input;

/// <summary>A date that is spread over columns for the year, the month and perhaps the day, hour, minute and second.</summary>
internal sealed class SplitDate
{
    private static readonly string[][] PartNames =
    [
        ["year", "yr", "yy", "yyyy"],
        ["month", "mon", "mo", "mm"],
        ["day", "dy", "dd"],
        ["hour", "hr", "hh"],
        ["minute", "mn", "mm"],
        ["second", "ss"],
    ];

    private SplitDate(List<FileColumn> parts) => Parts = parts;

    /// <summary>The columns, from the year down.</summary>
    public List<FileColumn> Parts { get; }

    /// <returns>Null unless there are such columns, and they give nearly every row a date.</returns>
    public static SplitDate? Find(List<FileColumn> columns, List<SampleRow> rows)
    {
        var parts = new List<FileColumn>();
        foreach (string[] names in PartNames)
        {
            if (columns.Find(column => !parts.Contains(column) && CellText.IsOneOf(column.Name, names)) is not FileColumn part)
            {
                break;
            }

            parts.Add(part);
        }

        bool IsDated(SampleRow row) => TryJoin([.. parts.Select(part => NumberIn(row[part.Index]))], out _);
        if (parts.Count < 2 || rows.Count(IsDated) < 0.95 * rows.Count)
        {
            return null;
        }

        parts.ForEach(part => part.IsDatePart = true);
        return new SplitDate(parts);
    }

    public bool TryRead(RowReader row, out DateTime date)
    {
        Span<int> numbers = stackalloc int[Parts.Count];
        for (int part = 0; part < numbers.Length; part++)
        {
            numbers[part] = NumberIn(row[Parts[part].Index]);
        }

        return TryJoin(numbers, out date);
    }

    private static int NumberIn(ReadOnlySpan<char> cell) =>
        int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
        : DateText.MonthNamed(cell) is int month and > 0 ? month
        : -1;

    private static bool TryJoin(ReadOnlySpan<int> numbers, out DateTime date)
    {
        Span<int> all = [0, 0, 1, 0, 0, 0];
        numbers.CopyTo(all);
        bool exists =
            all is [>= 1000 and <= 9000, >= 1 and <= 12, >= 1, >= 0 and <= 24, >= 0 and < 60, >= 0 and <= 60]
            && all[2] <= DateTime.DaysInMonth(all[0], all[1]);
        date = exists
            ? new DateTime(all[0], all[1], all[2], 0, 0, 0, DateTimeKind.Utc) + new TimeSpan(all[3], all[4], all[5])
            : default;
        return exists;
    }
}
