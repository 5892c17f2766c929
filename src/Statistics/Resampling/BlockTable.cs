using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>
/// One row for each block: the features' block means and, for studentizing, their products in pairs. A replicate is a sum of b
/// rows. A last row of zeros pads an odd number of draws.
/// </summary>
internal sealed unsafe class BlockTable
{
    /// <summary>Sums are kept two columns at a time: this many doubles hold one pair of columns for all lanes.</summary>
    public const int PairSize = 2 * Lanes.Count;

    public const long MostValues = 128 << 20;

    private const int MostColumns = 256;

    private readonly double* _scratchRows;
    private readonly double[]? _ownRows;

    /// <param name="blockMeans">Each feature's mean on each block.</param>
    /// <param name="withProducts">Whether replicates are studentized.</param>
    /// <param name="scratch">Where one shard's table lives; null for a table that shards share.</param>
    public BlockTable(double[][] blockMeans, bool withProducts, Scratch? scratch)
    {
        KernelChecks.Require(Array.TrueForAll(blockMeans, feature => feature.Length == blockMeans[0].Length));
        Blocks = blockMeans[0].Length;
        Columns = ColumnsFor(blockMeans.Length, withProducts);
        Stride = StrideFor(Columns);
        int entries = checked((Blocks + 1) * Stride);
        _ownRows = scratch is null ? GC.AllocateArray<double>(entries + Lanes.Count, pinned: true) : null;
        _scratchRows = scratch is null ? null : scratch.Take<double>(entries);
        for (int i = 0, column = blockMeans.Length; i < blockMeans.Length; i++)
        {
            Fill(i, blockMeans[i], null);
            for (int j = 0; j <= i && withProducts; j++)
            {
                Fill(column++, blockMeans[i], blockMeans[j]);
            }
        }
    }

    public int Blocks { get; }

    public int Columns { get; }

    public int Pairs => (Columns + 1) / 2;

    public int Stride { get; }

    /// <summary>Valid for as long as this table is reachable and its scratch is open.</summary>
    public double* Rows => _ownRows is null ? _scratchRows : Scratch.Aligned(_ownRows);

    public static int ColumnsFor(int features, bool withProducts) =>
        withProducts ? SmoothMap.ColumnsWithProducts(features) : features;

    public static int StrideFor(int columns) => columns <= 2 ? 2 : (columns + Lanes.Count - 1) / Lanes.Count * Lanes.Count;

    public static bool Fits(int features, int blocks, bool withProducts) =>
        ColumnsFor(features, withProducts) is <= MostColumns and int columns && (long)blocks * StrideFor(columns) <= MostValues;

    /// <summary>
    /// Where a lane's two columns lie in a pair, chosen so that <c>Evens</c> and <c>Odds</c> of its halves give the lanes in
    /// order.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static int OffsetInPair(int lane) => ((lane & 1) * Lanes.Count) + (lane & 6);

    /// <summary>Adds each lane's drawn rows to its sums.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add<TLanes>(uint* indices, int steps, double* sums)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        uint* end = indices + (steps * LaneDraws<TLanes>.StepSize);
        if (Stride == 2)
        {
            AddNarrow(Rows, indices, end, sums);
            return;
        }

        for (int column = 0; column < Columns; column += Lanes.Count)
        {
            for (int lane = 0; lane < Lanes.Count; lane += 4)
            {
                AddWide<TLanes>(column, lane, indices, end, sums);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    public static void AddPair(double* target, Vector128<double> pair) => (Vector128.Load(target) + pair).Store(target);

    // Plain loads beat gather instructions here, and eight separate sums hide the adder's latency.
    [MethodImpl(Lanes.Hot)]
    private static void AddNarrow(double* table, uint* indices, uint* end, double* sums)
    {
        var rows = (Vector128<double>*)table;
        Vector128<double> sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default,
            sum4 = default,
            sum5 = default,
            sum6 = default,
            sum7 = default;
        for (uint* at = indices; at < end; at += 2 * Lanes.Count)
        {
            sum0 += rows[at[0]] + rows[at[1]];
            sum1 += rows[at[2]] + rows[at[3]];
            sum2 += rows[at[4]] + rows[at[5]];
            sum3 += rows[at[6]] + rows[at[7]];
            sum4 += rows[at[8]] + rows[at[9]];
            sum5 += rows[at[10]] + rows[at[11]];
            sum6 += rows[at[12]] + rows[at[13]];
            sum7 += rows[at[14]] + rows[at[15]];
        }

        AddPair(sums + OffsetInPair(0), sum0);
        AddPair(sums + OffsetInPair(1), sum1);
        AddPair(sums + OffsetInPair(2), sum2);
        AddPair(sums + OffsetInPair(3), sum3);
        AddPair(sums + OffsetInPair(4), sum4);
        AddPair(sums + OffsetInPair(5), sum5);
        AddPair(sums + OffsetInPair(6), sum6);
        AddPair(sums + OffsetInPair(7), sum7);
    }

    /// <summary>Eight columns of four replicates; here a vector runs along a row.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private void AddWide<TLanes>(int column, int firstLane, uint* indices, uint* end, double* sums)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        double* rows = Rows + column,
            totals = stackalloc double[4 * Lanes.Count];
        nuint stride = (nuint)Stride;
        TLanes sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default;
        for (uint* at = indices + (2 * firstLane); at < end; at += 2 * Lanes.Count)
        {
            sum0 += TLanes.Load(rows + (at[0] * stride)) + TLanes.Load(rows + (at[1] * stride));
            sum1 += TLanes.Load(rows + (at[2] * stride)) + TLanes.Load(rows + (at[3] * stride));
            sum2 += TLanes.Load(rows + (at[4] * stride)) + TLanes.Load(rows + (at[5] * stride));
            sum3 += TLanes.Load(rows + (at[6] * stride)) + TLanes.Load(rows + (at[7] * stride));
        }

        TLanes.Store(totals, sum0);
        TLanes.Store(totals + Lanes.Count, sum1);
        TLanes.Store(totals + (2 * Lanes.Count), sum2);
        TLanes.Store(totals + (3 * Lanes.Count), sum3);
        for (int offset = 0; offset < Lanes.Count && column + offset < Columns; offset += 2)
        {
            for (int lane = 0; lane < 4; lane++)
            {
                AddPair(
                    sums + ((column + offset) / 2 * PairSize) + OffsetInPair(firstLane + lane),
                    Vector128.Load(totals + (lane * Lanes.Count) + offset)
                );
            }
        }
    }

    private void Fill(int column, double[] values, double[]? factors)
    {
        double* entry = Rows + column;
        for (int block = 0, stride = Stride; block < values.Length; block++, entry += stride)
        {
            *entry = factors is null ? values[block] : values[block] * factors[block];
        }
    }
}
