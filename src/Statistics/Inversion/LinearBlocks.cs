namespace JabCluster.Statistics;

/// <summary>
/// A value z for each block, with mean 0 and variance 1 over all blocks. A resample gives the sum S₁ of its b values, and the
/// sum S₂ of their squares.
/// </summary>
internal sealed class LinearBlocks
{
    private readonly Deferred<double[]> _fourthPowers;
    private readonly Deferred<Lattice?> _lattice;

    /// <param name="values">One for each block. The array is taken over.</param>
    /// <param name="draws">b.</param>
    /// <param name="deletions">The collections.</param>
    public LinearBlocks(double[] values, int draws, DeletionPlan deletions)
    {
        Deletions = deletions;
        Draws = draws;
        Values = values;
        Offset = Sums.Centre(Values);
        Scale = Math.Sqrt(Sums.Dot(Values, Values) / Values.Length);
        for (int block = 0; block < Values.Length; block++)
        {
            Values[block] /= Scale;
        }

        Means = deletions.Means(Values);
        Squares = deletions.Means(Array.ConvertAll(Values, z => z * z));
        Range = new Bracket(Values.Min(), Values.Max());
        _fourthPowers = new(() => deletions.Means(Array.ConvertAll(Values, z => z * z * (z * z))));
        _lattice = new(() => Lattice.Find(Values, Draws));
    }

    public DeletionPlan Deletions { get; }

    /// <summary>b.</summary>
    public int Draws { get; }

    /// <summary>z on each block.</summary>
    public double[] Values { get; }

    /// <summary>The mean of the values as they were given.</summary>
    public double Offset { get; }

    /// <summary>Their standard deviation.</summary>
    public double Scale { get; }

    /// <summary>The mean of z on each collection.</summary>
    public double[] Means { get; }

    /// <summary>The mean of z² on each collection.</summary>
    public double[] Squares { get; }

    /// <summary>The standard deviation of a resample's mean, in the given units, on the whole collection.</summary>
    public double RootSd => Scale / Math.Sqrt(Draws);

    private Bracket Range { get; }

    /// <summary>A smooth statistic's influence values, block by block; null if the blocks agree but for rounding.</summary>
    public static LinearBlocks? OfInfluence(Resampler source, int component, DeletionPlan deletions)
    {
        Functional statistic = source.Statistic;
        var blocks = new LinearBlocks(
            source.Layout.Blocks.Means(statistic.InfluenceValues[component]),
            source.Layout.BlocksPerResample,
            deletions
        );
        return !statistic.IsFlat(component) && blocks.Scale > 1e-9 * statistic.TypicalInfluence(component) ? blocks : null;
    }

    /// <summary>The variance of z on a collection.</summary>
    public double Variance(int collection) => Math.Max(0, Squares[collection] - (Means[collection] * Means[collection]));

    /// <summary>The standard deviation of what a cdf or quantile is about: T* or the root.</summary>
    public double UnitOf(Measure measure) => measure.IsStudentized ? 1 : RootSd;

    /// <summary>
    /// How far apart the values of a cdf or quantile jump where the blocks lie on a lattice, which any smooth law hides.
    /// </summary>
    /// <param name="measure">The cdf or quantile.</param>
    /// <param name="value">Its value.</param>
    public double Grain(Measure measure, double value)
    {
        double point = (measure.Kind == MeasureKind.Cdf ? measure.Argument : value) / UnitOf(measure);
        double step = _lattice.Value?.StepOfPivot(measure.IsStudentized ? point : 0) ?? 0;

        // An upper bound of the normal density.
        double spread = 1 + (point * point / 4);
        return step * (measure.Kind == MeasureKind.Cdf ? 0.4 / (spread * spread) : UnitOf(measure));
    }

    /// <summary>Where S₁ lies on every collection, but for a chance of exp(−rarity) on either side.</summary>
    public Bracket RangeOfSum(double rarity) => RangeOfTotal(Means, Squares, Range, rarity);

    /// <summary>The same for S₂ − b.</summary>
    public Bracket RangeOfExcess(double rarity)
    {
        double largest = Math.Max(-Range.Lower, Range.Upper);
        Bracket squares = RangeOfTotal(Squares, _fourthPowers.Value, new Bracket(0, largest * largest), rarity);
        return new Bracket(squares.Lower - Draws, squares.Upper - Draws);
    }

    private Bracket RangeOfTotal(double[] means, double[] squares, Bracket ofOne, double rarity)
    {
        double lower = double.PositiveInfinity;
        double upper = double.NegativeInfinity;
        for (int collection = 0; collection < means.Length; collection++)
        {
            double mean = means[collection];
            double variance = Draws * Math.Max(0, squares[collection] - (mean * mean));
            lower = Math.Min(lower, (Draws * mean) - BernsteinReach(variance, mean - ofOne.Lower, rarity));
            upper = Math.Max(upper, (Draws * mean) + BernsteinReach(variance, ofOne.Upper - mean, rarity));
        }

        // The margin keeps the most extreme resamples off the edges.
        const double Margin = 0.5;
        return new Bracket(Math.Max(lower, Draws * ofOne.Lower) - Margin, Math.Min(upper, Draws * ofOne.Upper) + Margin);
    }

    /// <summary>Solves Bernstein's inequality, exp(−x² / (2·variance + 2·largest·x/3)) = exp(−rarity), for x.</summary>
    private static double BernsteinReach(double variance, double largest, double rarity)
    {
        double jump = largest * rarity / 3;
        return jump + Math.Sqrt((jump * jump) + (2 * variance * rarity));
    }
}
