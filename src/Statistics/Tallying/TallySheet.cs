using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One value for each place of a sheet, and the range that holds them all.</summary>
internal readonly unsafe struct PlaceValues(double* values, double least, double greatest)
{
    public double* Values => values;

    public double Least => least;

    public double Greatest => greatest;
}

/// <summary>One shard's counts and sums while it runs: the fields of <see cref="TallyPlan"/>, each padded to whole vectors and in the order that its kernel likes.</summary>
internal sealed unsafe class TallySheet
{
    private readonly TallyPlan _plan;
    private readonly Scratch _scratch;
    private readonly int[] _places;
    private readonly int _partsOfSum;
    private readonly int _bins;
    private readonly long* _counts;
    private readonly double* _sums;
    private readonly double* _extremes;

    /// <param name="plan">What is measured.</param>
    /// <param name="brackets">Every quantile's bracket on every collection of the plan.</param>
    /// <param name="slice">The collections that this sheet covers.</param>
    /// <param name="places">Where each of them is kept.</param>
    /// <param name="partsOfSum">How many partial sums stand side by side for each sum.</param>
    /// <param name="scratch">The shard's memory.</param>
    public TallySheet(
        TallyPlan plan,
        IReadOnlyList<Bracket> brackets,
        CollectionSlice slice,
        int[] places,
        int partsOfSum,
        Scratch scratch
    )
    {
        (_plan, _scratch, _places, _partsOfSum, _bins, Width) = (
            plan,
            scratch,
            places,
            partsOfSum,
            plan.Bins,
            Lanes.Padded(places.Length)
        );
        _counts = scratch.Take<long>(plan.CountFields * Width);
        _sums = scratch.Take<double>(plan.SumFields * Width * partsOfSum);
        _extremes = scratch.Take<double>(2 * plan.Quantiles * Width);
        new Span<double>(_extremes, 2 * plan.Quantiles * Width).Fill(double.NegativeInfinity);
        (Lower, Upper) = (new PlaceValues[plan.Quantiles], new PlaceValues[plan.Quantiles]);
        for (int quantile = 0; quantile < plan.Quantiles; quantile++)
        {
            // Padding gets an empty bracket, so nothing is ever binned there.
            int first = (quantile * plan.Collections.Count) + slice.First;
            Lower[quantile] = Arrange(collection => brackets[first + collection].Lower, brackets[first].Lower);
            Upper[quantile] = Arrange(collection => brackets[first + collection].Upper, brackets[first].Lower);
        }
    }

    /// <summary>The places in a field, padding included.</summary>
    public int Width { get; }

    /// <summary>Each quantile's lower edges.</summary>
    public PlaceValues[] Lower { get; }

    public PlaceValues[] Upper { get; }

    [MethodImpl(Lanes.Inline)]
    public long* Counts(int field) => _counts + (field * Width);

    [MethodImpl(Lanes.Inline)]
    public double* SumsOf(int field) => _sums + (field * Width * _partsOfSum);

    public PlaceValues Arrange(Func<int, double> ofCollection, double padding)
    {
        double* values = _scratch.Take<double>(Width);
        new Span<double>(values, Width).Fill(padding);
        double least = double.PositiveInfinity,
            greatest = double.NegativeInfinity;
        for (int collection = 0; collection < _places.Length; collection++)
        {
            double value = values[_places[collection]] = ofCollection(collection);
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return new PlaceValues(values, least, greatest);
    }

    /// <summary>Counts a value inside a quantile's bracket; <paramref name="below"/> is the quantile's first field.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Bin(int quantile, long* below, nint place, double value)
    {
        nint width = Width;
        double lower = Lower[quantile].Values[place],
            upper = Upper[quantile].Values[place];
        double* least = _extremes + (2 * quantile * width) + place;

        // Rounding can put a value a hair outside the bracket that the comparison put it in.
        nint bin = double.ConvertToIntegerNative<int>(
            double.MinNative(double.MaxNative((value - lower) / (upper - lower) * _bins, 0), _bins - 1)
        );
        below[((1 + bin) * width) + place]++;
        least[0] = double.MaxNative(least[0], -value);
        least[width] = double.MaxNative(least[width], value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Finish()
    {
        int[] places = _places;
        long[] counts = new long[_plan.CountFields * places.Length];
        double[] values = new double[(_plan.SumFields + (2 * _plan.Quantiles)) * places.Length];
        for (int field = 0, at = 0; field < _plan.CountFields; field++)
        {
            foreach (int place in places)
            {
                counts[at++] = Counts(field)[place];
            }
        }

        for (int field = 0, at = 0; at < values.Length; field++)
        {
            foreach (int place in places)
            {
                values[at++] =
                    field < _plan.SumFields
                        ? Sums.Total(new ReadOnlySpan<double>(SumsOf(field) + (place * _partsOfSum), _partsOfSum))
                        : _extremes[((field - _plan.SumFields) * Width) + place];
            }
        }

        return new Tally(counts, values);
    }
}
