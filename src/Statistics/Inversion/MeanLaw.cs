using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>The exact bootstrap law of a mean's root and T*, on one collection after another.</summary>
internal sealed class MeanLaw<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly LinearBlocks _blocks;
    private readonly CharacteristicFunction<TLanes> _function;
    private readonly SumLaw<TLanes> _alone;
    private readonly SumLaw<TLanes> _byCell;
    private readonly double _guard;
    private readonly double[] _meanSquares;
    private readonly double[] _near;
    private readonly double[] _far;
    private double _centre;

    /// <param name="grid">The frequencies.</param>
    /// <param name="blocks">The values and their collections.</param>
    /// <param name="whole">The <see cref="WaveSums{TLanes}"/> of all blocks.</param>
    /// <param name="guard">As in <see cref="Resampler.Guards"/>.</param>
    /// <param name="scratch">The shard's memory.</param>
    public MeanLaw(FrequencyGrid grid, LinearBlocks blocks, double[] whole, double guard, Scratch scratch)
    {
        _blocks = blocks;
        _guard = guard / blocks.Scale;
        _function = new CharacteristicFunction<TLanes>(grid, blocks, whole, scratch);
        _alone = new SumLaw<TLanes>(grid, 1, scratch);
        _byCell = new SumLaw<TLanes>(grid, grid.Cells, scratch);
        _meanSquares =
        [
            .. Enumerable
                .Range(0, grid.Cells)
                .Select(row => Math.Max(0, 1 + (grid.SquaresAt(_function.CellOfRow(row)) / blocks.Draws))),
        ];
        _near = new double[grid.Cells];
        _far = new double[grid.Cells];
    }

    /// <inheritdoc cref="CharacteristicFunction{TLanes}.Remainder"/>
    public double Remainder => _function.Remainder;

    public void MoveTo(int collection)
    {
        _centre = _blocks.Means[collection];
        _function.MoveTo(collection);
        _alone.Load(_function);
        _function.SplitIntoCells();
        _byCell.Load(_function);
    }

    /// <param name="point">A value of T*, or of the root in units of its standard deviation on the whole collection.</param>
    /// <param name="isStudentized">Which of the two.</param>
    public double Cdf(double point, bool isStudentized) =>
        isStudentized && point != 0
            ? StudentizedCdf(point)
            : _alone.AtMost([(_blocks.Draws * _centre) + (point * Math.Sqrt(_blocks.Draws))]);

    /// <summary>
    /// With u = S₁/b and r² = S₂/b, T* ≤ q says u − d ≤ q √((r² − u²)/b), where d is the centre plus q guards. For q > 0 that
    /// holds up to the greater root of a quadratic in u; and only from its lesser root on, if all possible u exceed d. A
    /// negative q is the mirror image.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double StudentizedCdf(double point)
    {
        double side = Math.Sign(point);
        double shift = side * (_centre + (point * _guard));
        double steepness = point * point / _blocks.Draws;
        double toSum = side * _blocks.Draws / (1 + steepness);
        bool hasFarEnds = false;
        for (int row = 0; row < _meanSquares.Length; row++)
        {
            double meanSquare = _meanSquares[row];
            double reach = Math.Sqrt(double.MaxNative(0, steepness * (((1 + steepness) * meanSquare) - (shift * shift))));
            bool isOutside = shift * shift > meanSquare;
            bool hasFarEnd = isOutside && shift < 0;
            _near[row] = isOutside && shift > 0 ? side * _blocks.Draws * shift : toSum * (shift + reach);
            _far[row] = hasFarEnd ? toSum * (shift - reach) : side * double.NegativeInfinity;
            hasFarEnds |= hasFarEnd;
        }

        double near = _byCell.AtMost(_near);
        if (!hasFarEnds)
        {
            return near;
        }

        return near - _byCell.AtMost(_far) + (side < 0 ? 1 : 0);
    }
}
