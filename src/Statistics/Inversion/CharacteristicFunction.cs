using System.Numerics;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// E exp(isS₁ + it(S₂ − b)) on one collection after another: the mean of its blocks' waves, to the power b. There is a row for
/// each t, in the order of a discrete Fourier transform.
/// </summary>
internal sealed unsafe class CharacteristicFunction<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly FrequencyGrid _grid;
    private readonly LinearBlocks _blocks;
    private readonly WaveSums<TLanes> _deleted;
    private readonly double* _whole;
    private readonly double* _baseReal;
    private readonly double* _baseImaginary;
    private readonly Complex[] _twiddles;

    /// <param name="grid">The frequencies.</param>
    /// <param name="blocks">The values and their collections.</param>
    /// <param name="whole">The <see cref="WaveSums{TLanes}"/> of all blocks.</param>
    /// <param name="scratch">The shard's memory.</param>
    public CharacteristicFunction(FrequencyGrid grid, LinearBlocks blocks, double[] whole, Scratch scratch)
    {
        KernelChecks.Require(whole.Length == grid.Size && int.IsPow2(grid.Cells));
        _grid = grid;
        _blocks = blocks;
        _deleted = new WaveSums<TLanes>(grid, blocks.Values, scratch);
        _whole = scratch.Copy<double>(whole);
        Real = scratch.Take<double>(Points);
        Imaginary = scratch.Take<double>(Points);
        _baseReal = scratch.Take<double>(Points);
        _baseImaginary = scratch.Take<double>(Points);
        _twiddles = [.. Enumerable.Range(0, grid.Cells / 2).Select(step => UnitCircle.At(-(double)step / grid.Cells))];
    }

    public double* Real { get; }

    public double* Imaginary { get; }

    /// <summary>The size of the function of S₁ alone at the grid's last frequency, by which it should have died out.</summary>
    public double Remainder { get; private set; }

    private int Points => _grid.Cells * _grid.Frequencies;

    public void MoveTo(int collection)
    {
        (int first, int count) = _blocks.Deletions.Deleted(collection);
        _deleted.MoveTo(first, count);
        FillBase();
        RaiseToPower(_blocks.Draws);
        int last = _grid.Frequencies - 1;
        Remainder = Math.Sqrt((Real[last] * Real[last]) + (Imaginary[last] * Imaginary[last]));
    }

    /// <summary>Inverts along t. A row is then G · E[exp(isS₁); S₂ in a cell], for the cell <see cref="CellOfRow"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SplitIntoCells()
    {
        int width = _grid.Frequencies;
        for (int span = _grid.Cells / 2; span > 0; span /= 2)
        {
            int stride = _grid.Cells / (2 * span);
            for (int start = 0; start < _grid.Cells; start += 2 * span)
            {
                for (int offset = 0; offset < span; offset++)
                {
                    int row = (start + offset) * width;
                    Butterfly(Real + row, Imaginary + row, span * width, width, _twiddles[offset * stride]);
                }
            }
        }
    }

    /// <summary>The transform leaves its rows with their numbers' bits reversed.</summary>
    public int CellOfRow(int row)
    {
        int cell = 0;
        for (int bit = 1; bit < _grid.Cells; bit *= 2)
        {
            cell = (2 * cell) + ((row & bit) == 0 ? 0 : 1);
        }

        return cell;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Butterfly(double* real, double* imaginary, nint partner, nint width, Complex twiddle)
    {
        TLanes cosine = TLanes.Broadcast(twiddle.Real);
        TLanes sine = TLanes.Broadcast(twiddle.Imaginary);
        for (double* end = real + width; real < end; real += Lanes.Count, imaginary += Lanes.Count)
        {
            TLanes x = TLanes.Load(real) - TLanes.Load(real + partner);
            TLanes y = TLanes.Load(imaginary) - TLanes.Load(imaginary + partner);
            TLanes.Store(real, TLanes.Load(real) + TLanes.Load(real + partner));
            TLanes.Store(imaginary, TLanes.Load(imaginary) + TLanes.Load(imaginary + partner));
            TLanes.Store(real + partner, (x * cosine) - (y * sine));
            TLanes.Store(imaginary + partner, (x * sine) + (y * cosine));
        }
    }

    /// <summary>
    /// One block's function, less one: with a million draws, its rounding near one would swamp a window's effect.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void FillBase()
    {
        int width = _grid.Frequencies;
        int cells = _grid.Cells;
        int sineRows = _grid.Harmonics * 2 * width;
        double* whole = _whole;
        double* deleted = _deleted.Sums;
        TLanes allBlocks = TLanes.Broadcast(_blocks.Values.Length);
        TLanes deletedBlocks = TLanes.Broadcast(_deleted.Count);
        TLanes share = TLanes.Broadcast(1.0 / (_blocks.Values.Length - _deleted.Count));
        for (int row = 0; row < cells; row++)
        {
            bool isNegative = 2 * row > cells;
            TLanes sign = TLanes.Broadcast(isNegative ? -1 : 1);
            int cosineRow = (isNegative ? cells - row : row) * 2 * width;
            for (int column = 0; column < width; column += Lanes.Count)
            {
                int at = cosineRow + column;
                TLanes cosCos = TLanes.Load(whole + at) - allBlocks - (TLanes.Load(deleted + at) - deletedBlocks);
                TLanes cosSin = TLanes.Load(whole + at + width) - TLanes.Load(deleted + at + width);
                at += sineRows;
                TLanes sinCos = TLanes.Load(whole + at) - TLanes.Load(deleted + at);
                TLanes sinSin = TLanes.Load(whole + at + width) - TLanes.Load(deleted + at + width);
                TLanes.Store(_baseReal + (row * width) + column, share * (cosCos - (sign * sinSin)));
                TLanes.Store(_baseImaginary + (row * width) + column, share * (cosSin + (sign * sinCos)));
            }
        }
    }

    /// <summary>
    /// By squaring, on powers less one. Each sweep covers all points, so that no product waits for the one before.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void RaiseToPower(int exponent)
    {
        new Span<double>(_baseReal, Points).CopyTo(new Span<double>(Real, Points));
        new Span<double>(_baseImaginary, Points).CopyTo(new Span<double>(Imaginary, Points));
        for (int bit = int.Log2(exponent) - 1; bit >= 0; bit--)
        {
            Square();
            if ((exponent >> bit) % 2 == 1)
            {
                MultiplyByBase();
            }
        }

        for (double* real = Real, end = Real + Points; real < end; real += Lanes.Count)
        {
            TLanes.Store(real, TLanes.Load(real) + TLanes.Broadcast(1));
        }
    }

    /// <summary>(1 + w)² − 1 = 2w + w².</summary>
    [MethodImpl(Lanes.Hot)]
    private void Square()
    {
        double* real = Real;
        double* imaginary = Imaginary;
        TLanes two = TLanes.Broadcast(2);
        for (nint at = 0, points = Points; at < points; at += Lanes.Count)
        {
            TLanes x = TLanes.Load(real + at);
            TLanes y = TLanes.Load(imaginary + at);
            TLanes shifted = x + two;
            TLanes.Store(real + at, (x * shifted) - (y * y));
            TLanes.Store(imaginary + at, y * (x + shifted));
        }
    }

    /// <summary>(1 + w)(1 + v) − 1 = w + (1 + w)v.</summary>
    [MethodImpl(Lanes.Hot)]
    private void MultiplyByBase()
    {
        double* real = Real;
        double* imaginary = Imaginary;
        double* baseReal = _baseReal;
        double* baseImaginary = _baseImaginary;
        TLanes one = TLanes.Broadcast(1);
        for (nint at = 0, points = Points; at < points; at += Lanes.Count)
        {
            TLanes x = TLanes.Load(real + at);
            TLanes y = TLanes.Load(imaginary + at);
            TLanes baseX = TLanes.Load(baseReal + at);
            TLanes baseY = TLanes.Load(baseImaginary + at);
            TLanes shifted = x + one;
            TLanes.Store(real + at, x + ((shifted * baseX) - (y * baseY)));
            TLanes.Store(imaginary + at, y + ((shifted * baseY) + (y * baseX)));
        }
    }
}
