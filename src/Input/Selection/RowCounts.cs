using System.Globalization;

namespace JabCluster.Input;

/// <summary>How many rows of one or more files were kept, and how many each option left out.</summary>
internal sealed record RowCounts
{
    public long Kept { get; init; }

    public long InOtherTables { get; init; }

    public long Unmatched { get; init; }

    public long WithGaps { get; init; }

    public long OutOfRange { get; init; }

    /// <summary>The table that was read; null if the files differ in that, or have but one.</summary>
    public int? Table { get; init; }

    /// <summary>What is true of the unmatched rows.</summary>
    public string Mismatch { get; init; } = "";

    public RowCounts Plus(RowCounts other) =>
        this with
        {
            Kept = Kept + other.Kept,
            InOtherTables = InOtherTables + other.InOtherTables,
            Unmatched = Unmatched + other.Unmatched,
            WithGaps = WithGaps + other.WithGaps,
            OutOfRange = OutOfRange + other.OutOfRange,
            Table = Table == other.Table ? Table : null,
        };

    /// <summary>The sentence for a report; null if no row was left out by choice.</summary>
    public string? Describe(RowRange? range, bool hasChains)
    {
        long unchosen = InOtherTables + Unmatched + OutOfRange;
        if (unchosen == 0)
        {
            return null;
        }

        string span = range?.Last is int last ? $"outside rows {range.First} to {last}" : $"before row {range?.First}";
        (long Rows, string Why)[] causes =
        [
            (InOtherTables, Table is null ? "in other tables" : $"outside table {Table}"),
            (Unmatched, $"where {Mismatch}"),
            (WithGaps, "with a missing value"),
            (OutOfRange, hasChains ? $"{span} of each chain" : span),
        ];
        string[] parts = [.. causes.Where(cause => cause.Rows > 0).Select(cause => $"{Count(cause.Rows)} {cause.Why}")];
        string all = parts.Length == 1 ? parts[0] : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";
        return $"Kept {Count(Kept)} of {Count(Kept + WithGaps + unchosen)} rows, leaving out {all}.";
    }

    private static string Count(long rows) => rows.ToString("N0", CultureInfo.InvariantCulture);
}
