namespace JabCluster.Statistics;

/// <summary>All that a drawdown needs to know of consecutive log returns. The default is the piece of no rows.</summary>
/// <param name="Sum">Their total.</param>
/// <param name="Highest">The highest running sum, the empty one included.</param>
/// <param name="Lowest">The lowest.</param>
/// <param name="Fall">The largest fall within the piece.</param>
internal readonly record struct PathPiece(double Sum, double Highest, double Lowest, double Fall)
{
    public static PathPiece Of(double row) => new(row, Math.Max(row, 0), Math.Min(row, 0), Math.Max(-row, 0));

    /// <summary>The piece of this length that starts at each row, in time that does not grow with the length.</summary>
    public static void Slide(ReadOnlySpan<double> rows, int length, Span<PathPiece> pieces)
    {
        // Every piece that starts within a length before a cut is the rows up to that cut, and then some rows after it.
        for (int first = 0; first < pieces.Length; first += length)
        {
            int cut = first + length;
            int end = Math.Min(cut, pieces.Length);
            PathPiece before = default;
            for (int row = cut - 1; row >= first; row--)
            {
                before = Of(rows[row]).Then(before);
                if (row < end)
                {
                    pieces[row] = before;
                }
            }

            PathPiece after = default;
            for (int start = first + 1; start < end; start++)
            {
                after = after.Then(Of(rows[start + length - 1]));
                pieces[start] = pieces[start].Then(after);
            }
        }
    }

    public PathPiece Then(PathPiece next) =>
        new(
            Sum + next.Sum,
            Math.Max(Highest, Sum + next.Highest),
            Math.Min(Lowest, Sum + next.Lowest),
            Math.Max(Math.Max(Fall, next.Fall), Highest - Sum - next.Lowest)
        );
}
