using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>The blocks of a chunk of replicates, drawn once and summed over one tile after another.</summary>
internal sealed unsafe class SharedBlocks<TLanes>(BlockLayout layout, long seed, Scratch scratch)
    where TLanes : unmanaged, ILanes<TLanes>
{
    // Sums of this many replicates run side by side, so that none waits for its own last addition.
    private const int Abreast = 4;

    private readonly int _draws = layout.BlocksPerResample;

    // Where each drawn block's row starts in a tile.
    private readonly int* _offsets = scratch.Take<int>((long)ChunkFor(layout) * layout.BlocksPerResample);

    public int Count { get; private set; }

    /// <summary>Enough replicates to repay fetching a tile, and few enough that their draws stay in cache.</summary>
    public static int ChunkFor(BlockLayout layout) => Abreast * Math.Clamp(16_384 / layout.BlocksPerResample, 1, 64);

    public void Draw(long firstReplicate, int count)
    {
        Count = count;
        for (int replicate = 0; replicate < count; replicate++)
        {
            var blocks = new Span<int>(_offsets + ((long)replicate * _draws), _draws);
            BlockScheme.DrawIndices(seed, Purpose.Blocks, firstReplicate + replicate, layout.BlockCount, blocks);
            foreach (ref int block in blocks)
            {
                block *= Lanes.Count;
            }
        }
    }

    /// <summary>Each replicate's sum of the drawn rows. The output has room for a whole chunk.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Sum(Tile tile, double* sums)
    {
        KernelChecks.Require(tile.Rows == layout.BlockCount);
        double* table = tile.Start;
        nint draws = _draws;
        for (int replicate = 0; replicate < Count; replicate += Abreast)
        {
            TLanes sum0 = default;
            TLanes sum1 = default;
            TLanes sum2 = default;
            TLanes sum3 = default;
            int* drawn = _offsets + (replicate * draws);
            for (int* end = drawn + draws; drawn < end; drawn++)
            {
                sum0 += TLanes.Load(table + drawn[0]);
                sum1 += TLanes.Load(table + drawn[draws]);
                sum2 += TLanes.Load(table + drawn[2 * draws]);
                sum3 += TLanes.Load(table + drawn[3 * draws]);
            }

            StoreTwo(sums + (replicate * Lanes.Count), sum0, sum1);
            StoreTwo(sums + ((replicate + 2) * Lanes.Count), sum2, sum3);
        }
    }

    /// <summary>As <see cref="Sum"/>, with the sums of their squares too.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SumWithSquares(Tile tile, double* sums, double* squares)
    {
        KernelChecks.Require(tile.Rows == layout.BlockCount);
        double* table = tile.Start;
        nint draws = _draws;

        // With the squares, two replicates fill the sixteen registers of AVX2.
        for (int replicate = 0; replicate < Count; replicate += 2)
        {
            (TLanes sum0, TLanes sum1, TLanes square0, TLanes square1) = (default, default, default, default);
            int* drawn = _offsets + (replicate * draws);
            for (int* end = drawn + draws; drawn < end; drawn++)
            {
                Add(table + drawn[0], ref sum0, ref square0);
                Add(table + drawn[draws], ref sum1, ref square1);
            }

            StoreTwo(sums + (replicate * Lanes.Count), sum0, sum1);
            StoreTwo(squares + (replicate * Lanes.Count), square0, square1);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Add(double* row, ref TLanes sum, ref TLanes squares)
    {
        TLanes value = TLanes.Load(row);
        sum += value;
        squares = TLanes.AddSquare(squares, value);
    }

    [MethodImpl(Lanes.Inline)]
    private static void StoreTwo(double* target, TLanes first, TLanes second)
    {
        TLanes.Store(target, first);
        TLanes.Store(target + Lanes.Count, second);
    }
}
