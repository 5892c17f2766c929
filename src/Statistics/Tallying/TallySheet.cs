using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One value for each slot of a sheet, and the range that holds them all.</summary>
internal readonly unsafe struct SlotValues(double* values, double least, double greatest)
{
    public double* Values => values;

    public double Least => least;

    public double Greatest => greatest;
}

/// <summary>
/// One shard's counts and sums while it runs: the fields of <see cref="TallyPlan"/>, each padded to whole vectors and in the
/// order that its kernel likes.
/// </summary>
internal sealed unsafe class TallySheet
{
    private readonly TallyPlan _plan;
    private readonly Scratch _scratch;
    private readonly int[] _slots;
    private readonly int _partsOfSum;
    private readonly int _bins;
    private readonly nint _extremesOfQuantile;
    private readonly nint _extremesOfBin;
    private readonly long* _counts;
    private readonly double* _sums;
    private readonly double* _extremes;

    /// <param name="plan">What is measured.</param>
    /// <param name="brackets">Every quantile's bracket on every collection of the plan.</param>
    /// <param name="slice">The collections that this sheet covers.</param>
    /// <param name="slots">Where each of them is kept.</param>
    /// <param name="partsOfSum">How many partial sums stand side by side for each sum.</param>
    /// <param name="scratch">The shard's memory.</param>
    public TallySheet(
        TallyPlan plan,
        IReadOnlyList<Bracket> brackets,
        CollectionSlice slice,
        int[] slots,
        int partsOfSum,
        Scratch scratch
    )
    {
        _plan = plan;
        _scratch = scratch;
        _slots = slots;
        _partsOfSum = partsOfSum;
        _bins = plan.Bins;
        Width = Lanes.Padded(slots.Length);
        KernelChecks.Require(slots.Length == slice.Count && !slots.AsSpan().ContainsAnyExceptInRange(0, Width - 1));
        KernelChecks.Require(brackets.Count == plan.Quantiles * plan.Deletions.CollectionCount);

        _counts = scratch.Take<long>(plan.CountFields * Width);
        _sums = scratch.Take<double>(plan.SumFields * Width * partsOfSum);
        _extremesOfQuantile = 2 * plan.ExtremePairs * Width;
        _extremesOfBin = plan.KeepsAtoms ? 2 * Width : 0;
        int extremes = (plan.ValueFields - plan.SumFields) * Width;
        _extremes = scratch.Take<double>(extremes);
        new Span<double>(_extremes, extremes).Fill(double.NegativeInfinity);
        Lower = new SlotValues[plan.Quantiles];
        Upper = new SlotValues[plan.Quantiles];
        for (int quantile = 0; quantile < plan.Quantiles; quantile++)
        {
            // Padding gets an empty bracket, so nothing is ever binned there.
            int first = (quantile * plan.Deletions.CollectionCount) + slice.First;
            Lower[quantile] = Arrange(collection => brackets[first + collection].Lower, brackets[first].Lower);
            Upper[quantile] = Arrange(collection => brackets[first + collection].Upper, brackets[first].Lower);
        }
    }

    /// <summary>The slots in a field, padding included.</summary>
    public int Width { get; }

    /// <summary>Each quantile's lower edges.</summary>
    public SlotValues[] Lower { get; }

    public SlotValues[] Upper { get; }

    [MethodImpl(Lanes.Inline)]
    public long* Counts(int field) => _counts + (field * Width);

    [MethodImpl(Lanes.Inline)]
    public double* SumsOf(int field) => _sums + (field * Width * _partsOfSum);

    public SlotValues Arrange(Func<int, double> ofCollection, double padding)
    {
        double* values = _scratch.Take<double>(Width);
        new Span<double>(values, Width).Fill(padding);
        double least = double.PositiveInfinity,
            greatest = double.NegativeInfinity;
        for (int collection = 0; collection < _slots.Length; collection++)
        {
            double value = values[_slots[collection]] = ofCollection(collection);
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return new SlotValues(values, least, greatest);
    }

    /// <summary>Counts a value inside a quantile's bracket; <paramref name="below"/> is the quantile's first field.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Bin(int quantile, long* below, nint slot, double value)
    {
        nint width = Width;
        double lower = Lower[quantile].Values[slot],
            upper = Upper[quantile].Values[slot];

        // Rounding can put a value a hair outside the bracket that the comparison put it in.
        nint bin = double.ConvertToIntegerNative<int>(
            double.MinNative(double.MaxNative((value - lower) / (upper - lower) * _bins, 0), _bins - 1)
        );
        below[((1 + bin) * width) + slot]++;
        double* least = _extremes + (quantile * _extremesOfQuantile) + (bin * _extremesOfBin) + slot;
        least[0] = double.MaxNative(least[0], -value);
        least[width] = double.MaxNative(least[width], value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Finish()
    {
        int[] slots = _slots;
        long[] counts = new long[_plan.CountFields * slots.Length];
        double[] values = new double[_plan.ValueFields * slots.Length];
        for (int field = 0, at = 0; field < _plan.CountFields; field++)
        {
            foreach (int slot in slots)
            {
                counts[at++] = Counts(field)[slot];
            }
        }

        for (int field = 0, at = 0; at < values.Length; field++)
        {
            foreach (int slot in slots)
            {
                values[at++] =
                    field < _plan.SumFields
                        ? Sums.Total(new ReadOnlySpan<double>(SumsOf(field) + (slot * _partsOfSum), _partsOfSum))
                        : _extremes[((field - _plan.SumFields) * Width) + slot];
            }
        }

        return new Tally(counts, values);
    }
}
