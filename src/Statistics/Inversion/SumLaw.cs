using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The law of S₁ in each cell of S₂, as the sine series of Gil-Pelaez (1951). A vector runs across the cells.
/// </summary>
internal sealed unsafe class SumLaw<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly FrequencyGrid _grid;
    private readonly int _cells;
    private readonly double[] _weights;
    private readonly double* _terms;
    private readonly double* _turns;
    private readonly double* _totals;

    /// <param name="grid">The frequencies.</param>
    /// <param name="cells">The grid's, or 1 for the law of S₁ alone.</param>
    /// <param name="scratch">The shard's memory.</param>
    /// <param name="filter">The Fourier transform of a kernel to smooth the law with, at a frequency in turns.</param>
    public SumLaw(FrequencyGrid grid, int cells, Scratch scratch, Func<double, double>? filter = null)
    {
        _grid = grid;
        _cells = cells;
        _weights =
        [
            .. Enumerable
                .Range(0, grid.Frequencies)
                .Select(k => (filter?.Invoke(grid.Frequency(k)) ?? 1) / (Math.PI * (k + 0.5) * cells)),
        ];
        _terms = scratch.Take<double>(2 * Lanes.Padded(cells) * grid.Frequencies);
        _turns = scratch.Take<double>(Lanes.Padded(cells));
        _totals = scratch.Take<double>(Lanes.Count);
    }

    /// <summary>Takes the function's first rows: before it is split into cells for S₁ alone, and after for all cells.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Load(CharacteristicFunction<TLanes> function)
    {
        double* real = function.Real;
        double* imaginary = function.Imaginary;
        for (int cell = 0; cell < _cells; cell++)
        {
            double* term = _terms + (cell / Lanes.Count * 2 * Lanes.Count * _weights.Length) + (cell % Lanes.Count);
            foreach (double weight in _weights)
            {
                term[0] = weight * *real++;
                term[Lanes.Count] = weight * *imaginary++;
                term += 2 * Lanes.Count;
            }
        }
    }

    /// <summary>The chance that S₁ is at most the limit of the cell that S₂ is in.</summary>
    [MethodImpl(Lanes.Hot)]
    public double AtMost(ReadOnlySpan<double> limits)
    {
        KernelChecks.Require(limits.Length == _cells);
        (double lower, double upper) = _grid.Sum;
        double turnsEach = -_grid.Frequency(0);
        for (int cell = 0; cell < limits.Length; cell++)
        {
            _turns[cell] = turnsEach * double.MinNative(double.MaxNative(limits[cell], lower), upper);
        }

        TLanes total = default;
        int size = 2 * Lanes.Count * _weights.Length;
        for (int cell = 0; cell < _cells; cell += Lanes.Count)
        {
            // Horner's rule in exp(−2iθ), and a last factor of exp(−iθ), give the odd multiples of the first frequency.
            UnitCircle.At(TLanes.Load(_turns + cell), out TLanes firstCosine, out TLanes firstSine);
            TLanes cosine = (firstCosine * firstCosine) - (firstSine * firstSine);
            TLanes sine = (firstSine + firstSine) * firstCosine;
            TLanes x = default;
            TLanes y = default;
            double* first = _terms + (cell / Lanes.Count * size);
            for (double* term = first + size - (2 * Lanes.Count); term >= first; term -= 2 * Lanes.Count)
            {
                TLanes next = (x * cosine) - (y * sine) + TLanes.Load(term);
                y = (x * sine) + (y * cosine) + TLanes.Load(term + Lanes.Count);
                x = next;
            }

            total += (x * firstSine) + (y * firstCosine);
        }

        TLanes.Store(_totals, total);
        return 0.5 - Sums.Total(new ReadOnlySpan<double>(_totals, Lanes.Count));
    }
}
