namespace JabCluster.Input;

/// <summary>A column as the sample shows it.</summary>
internal sealed class FileColumn
{
    private static readonly string[] TimeNames =
    [
        "year",
        "yr",
        "date",
        "time",
        "datetime",
        "timestamp",
        "period",
        "epoch",
        "yyyymm",
        "yyyymmdd",
        "jahr",
        "datum",
        "année",
        "annee",
        "año",
        "ano",
        "anno",
        "fecha",
    ];
    private static readonly string[] CalendarParts =
    [
        "quarter",
        "qtr",
        "month",
        "mon",
        "week",
        "day",
        "hour",
        "minute",
        "hr",
        "doy",
        "season",
        "seas",
        "monat",
        "mois",
        "mes",
    ];
    private static readonly string[] RowNames = ["", "#", "index", "id", "row", "rownames", "obs", "no", "t", "unnamed: 0"];

    public FileColumn(int index, string heading, List<SampleRow> body)
    {
        Index = index;
        HasHeading = heading.Length > 0;
        Name = HasHeading ? heading : $"column{index + 1}";
        int[] cells = new int[(int)CellKind.Word + 1];
        body.ForEach(row => cells[(int)row.Kind(index)]++);
        int numbers = cells[(int)CellKind.Number],
            dates = cells[(int)CellKind.Date],
            others = cells[(int)CellKind.Word] + cells[(int)CellKind.Garbled];
        Kind =
            dates > numbers && dates >= others ? CellKind.Date
            : numbers > 0 && 4 * numbers >= others ? CellKind.Number
            : others > 0 ? CellKind.Word
            : CellKind.Empty;

        string key = heading.ToLowerInvariant();
        IsCalendarPart = Array.IndexOf(CalendarParts, key) >= 0;
        bool counts = Kind == CellKind.Number && body.Count > 2 && CountsUp(body, index);
        IsTime =
            Kind == CellKind.Date
            || (Kind == CellKind.Number && (IsTimeName(heading) || (counts && body[0][index] is ['1' or '2', _, _, _])));
        bool rowNamed = Array.IndexOf(RowNames, key) >= 0 && (key.Length > 0 || index == 0);
        IsRowNumber =
            !IsTime && Kind == CellKind.Number && ((counts && body[0][index] is "0" or "1") || (rowNamed && Rises(body, index)));
    }

    public int Index { get; }

    /// <summary>Its heading, or "column3" where it has none.</summary>
    public string Name { get; }

    public bool HasHeading { get; }

    /// <summary>Number, Date, Word or Empty.</summary>
    public CellKind Kind { get; }

    public bool IsTime { get; }

    /// <summary>A month, day or the like, which divides the time column's steps.</summary>
    public bool IsCalendarPart { get; }

    public bool IsRowNumber { get; }

    /// <summary>Whether its labels choose rows or part them into chains.</summary>
    public bool Selects { get; set; }

    /// <summary>Whether it is one of several columns that make up a date.</summary>
    public bool IsDatePart { get; set; }

    /// <summary>How it counts the rows, if it does so without being a time by its name or its cells' form.</summary>
    public CounterKind? Counter { get; set; }

    public bool LabelsRows => IsTime || IsCalendarPart || IsRowNumber || Selects || IsDatePart || Counter is not null;

    public bool IsSeries => Kind == CellKind.Number && !LabelsRows;

    public static bool IsTimeName(string heading)
    {
        string key = heading.ToLowerInvariant();
        return Array.IndexOf(TimeNames, key) >= 0
            || key.EndsWith("_date", StringComparison.Ordinal)
            || key.EndsWith(" date", StringComparison.Ordinal);
    }

    /// <summary>
    /// Whether nearly every row's cell is a whole number one above the last, which allows for a total or a gap.
    /// </summary>
    public static bool CountsUp(List<SampleRow> rows, int column) =>
        Steps(rows, column, onlyByOne: true) >= Math.Max(2, 0.9 * (rows.Count - 2));

    private static bool Rises(List<SampleRow> rows, int column) =>
        Steps(rows, column, onlyByOne: false) >= Math.Max(1, rows.Count - 2);

    private static int Steps(List<SampleRow> rows, int column, bool onlyByOne)
    {
        int steps = 0;
        for (int row = 1; row < rows.Count; row++)
        {
            steps +=
                long.TryParse(rows[row - 1][column], out long before)
                && long.TryParse(rows[row][column], out long after)
                && (onlyByOne ? after == before + 1 : after > before)
                    ? 1
                    : 0;
        }

        return steps;
    }
}
