namespace JabCluster.Statistics;

/// <summary>
/// What each block does to a path that stands g below its peak: it ends max(g − S, H − S) below the peak, and on the way
/// falls to max(g − L, D) below. A row is (−S, −L, H − S, D), so both come from one addition and one maximum of pairs.
/// </summary>
/// <remarks>The blocks come first; then a row of zeros, which pads an odd number of draws; then the blocks cut short.</remarks>
internal sealed unsafe class PathTable
{
    public const int RowSize = 4;

    private readonly double[] _rows;

    public PathTable(Drawdown statistic, BlockLayout layout)
    {
        int length = layout.BlockLength;
        int lastLength = layout.ResampleRows - ((layout.BlocksPerResample - 1) * length);
        Blocks = layout.BlockCount;
        LastOffset = lastLength == length ? 0 : Blocks + 1;
        _rows = GC.AllocateArray<double>(checked(((LastOffset + Blocks + 1) * RowSize) + Lanes.Count), pinned: true);

        var resample = new RunsResample(layout.SampleSize);
        double[] rows = new double[2 * length];
        var pieces = new PathPiece[length];
        for (int first = 0, count; first < Blocks; first += count)
        {
            // Each of these blocks is the one before, moved on by a row, so the first and the last hold all their rows.
            count = NeighboursFrom(first, layout, statistic.Chains);
            CopyBlock(first, rows);
            CopyBlock(first + count - 1, rows.AsSpan(count - 1));
            Fill(first, rows, length, pieces.AsSpan(0, count));
            if (LastOffset > 0)
            {
                Fill(LastOffset + first, rows, lastLength, pieces.AsSpan(0, count));
            }
        }

        void CopyBlock(int block, Span<double> target)
        {
            layout.Blocks.Assemble([block], resample);
            resample.Series([statistic.Returns])[0].Values.Span.CopyTo(target);
        }
    }

    public int Blocks { get; }

    /// <summary>What is added to a path's last draw to find its row.</summary>
    public int LastOffset { get; }

    /// <summary>Valid for as long as this table is reachable.</summary>
    public double* Rows => Scratch.Aligned(_rows);

    /// <summary>How many blocks, at most a block's length, start on consecutive rows of one chain.</summary>
    private static int NeighboursFrom(int first, BlockLayout layout, ChainSet chains)
    {
        int start = layout.Blocks.StartOf(first);
        int inChain = chains.EndOf(chains.ChainAt(start)) - start;
        int most = Math.Min(layout.BlockLength, Math.Min(inChain, layout.BlockCount - first));
        int count = 1;
        while (count < most && layout.Blocks.StartOf(first + count) == start + count)
        {
            count++;
        }

        return count;
    }

    private void Fill(int firstRow, double[] returns, int length, Span<PathPiece> pieces)
    {
        PathPiece.Slide(returns, length, pieces);
        double* row = Rows + ((nint)firstRow * RowSize);
        foreach (PathPiece piece in pieces)
        {
            row[0] = -piece.Sum;
            row[1] = -piece.Lowest;
            row[2] = piece.Highest - piece.Sum;
            row[3] = piece.Fall;
            row += RowSize;
        }
    }
}
