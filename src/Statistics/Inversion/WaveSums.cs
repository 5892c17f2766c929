using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The sums over some blocks from which that of exp(isz + ity), y = z² − 1, follows at every point of a grid. Rows are cos ty for
/// each t ≥ 0 and then sin ty; columns are cos sz and then sin sz. So a block adds one outer product, for t and −t alike.
/// </summary>
internal sealed unsafe class WaveSums<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly FrequencyGrid _grid;
    private readonly double[] _values;
    private readonly double* _sums;
    private readonly double* _frequencies;
    private readonly double* _harmonics;
    private readonly double* _columns;
    private readonly double* _rows;
    private readonly int _paddedHarmonics;
    private int _first;
    private int _end;

    public WaveSums(FrequencyGrid grid, double[] values, Scratch scratch)
    {
        KernelChecks.Require(grid.Frequencies % Lanes.Count == 0);
        _grid = grid;
        _values = values;
        _paddedHarmonics = Lanes.Padded(grid.Harmonics);
        _sums = scratch.Take<double>(grid.Size);
        _frequencies = scratch.Copy<double>([.. Enumerable.Range(0, grid.Frequencies).Select(grid.Frequency)]);
        _harmonics = scratch.Copy<double>([.. Enumerable.Range(0, _paddedHarmonics).Select(turns => turns / grid.Squares.Width)]);

        // Two blocks' factors, since adding two at a time halves the traffic of the sums.
        _columns = scratch.Take<double>(4 * grid.Frequencies);
        _rows = scratch.Take<double>(4 * _paddedHarmonics);
    }

    public double* Sums => _sums;

    /// <summary>How many blocks are in the sums.</summary>
    public int Count => _end - _first;

    /// <summary>Makes the sums those of these consecutive blocks. It is quick if they lie a little after the last ones.</summary>
    public void MoveTo(int first, int count)
    {
        if (count == Count && first >= _first && 2 * (first - _first) <= count)
        {
            for (; _first < first; _first++, _end++)
            {
                AddTwo(_values[_end], _values[_first], -1);
            }

            return;
        }

        new Span<double>(_sums, _grid.Size).Clear();
        (_first, _end) = (first, first + count);
        for (int block = first; block < _end; block += 2)
        {
            bool hasPartner = block + 1 < _end;
            AddTwo(_values[block], hasPartner ? _values[block + 1] : 0, hasPartner ? 1 : 0);
        }
    }

    public double[] ToArray() => new Span<double>(_sums, _grid.Size).ToArray();

    /// <summary>Writes the cosines of value · frequency, and after them the sines.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void FillWaves(double value, double* frequencies, int count, double* waves)
    {
        for (int at = 0; at < count; at += Lanes.Count)
        {
            UnitCircle.At(TLanes.Load(frequencies + at) * TLanes.Broadcast(value), out TLanes cosines, out TLanes sines);
            TLanes.Store(waves + at, cosines);
            TLanes.Store(waves + count + at, sines);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddTwo(double one, double other, double weightOfOther)
    {
        int width = 2 * _grid.Frequencies;
        int harmonics = _grid.Harmonics;
        double* columns = _columns;
        double* otherColumns = _columns + width;
        double* otherRows = _rows + (2 * _paddedHarmonics);
        FillWaves(one, _frequencies, _grid.Frequencies, columns);
        FillWaves(other, _frequencies, _grid.Frequencies, otherColumns);
        FillWaves((one * one) - 1, _harmonics, _paddedHarmonics, _rows);
        FillWaves((other * other) - 1, _harmonics, _paddedHarmonics, otherRows);

        double* sums = _sums;
        for (int row = 0; row < 2 * harmonics; row++, sums += width)
        {
            int wave = row < harmonics ? row : _paddedHarmonics + row - harmonics;
            TLanes factor = TLanes.Broadcast(_rows[wave]);
            TLanes otherFactor = TLanes.Broadcast(weightOfOther * otherRows[wave]);
            for (nint at = 0; at < width; at += Lanes.Count)
            {
                TLanes change = (factor * TLanes.Load(columns + at)) + (otherFactor * TLanes.Load(otherColumns + at));
                TLanes.Store(sums + at, TLanes.Load(sums + at) + change);
            }
        }
    }
}
