namespace JabCluster.Statistics;

/// <summary>
/// Up to eight series side by side, so that one aligned vector holds a row of them all. What is missing is zero.
/// </summary>
internal sealed unsafe class Tile
{
    private readonly double[] _pinned;

    public Tile(IReadOnlyList<double[]> series)
    {
        Rows = series.Max(values => values.Length);
        _pinned = GC.AllocateArray<double>((Rows + 1) * Lanes.Count, pinned: true);
        double* start = Start;
        for (int lane = 0; lane < series.Count; lane++)
        {
            double[] values = series[lane];
            for (int row = 0; row < values.Length; row++)
            {
                start[((long)row * Lanes.Count) + lane] = values[row];
            }
        }
    }

    public int Rows { get; }

    /// <summary>It is valid while the tile can be reached.</summary>
    public double* Start => Scratch.Aligned(_pinned);

    public double* Row(int row) => Start + (row * Lanes.Count);
}
