using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Tallies packs whose values are the same in every collection; only the centre moves. Each replicate is one bit of a word.
/// </summary>
internal sealed unsafe class PackTallier<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Size = PackSampler.Size;

    private readonly TallyPlan _plan;
    private readonly TallySheet _sheet;
    private readonly Measure[] _measures;
    private readonly SlotValues[] _centres;
    private readonly SlotValues[] _cdfPoints;
    private readonly int _collections;
    private readonly ulong* _live;
    private readonly ulong* _aboveLower;
    private readonly ulong* _aboveUpper;
    private readonly double* _errors;
    private readonly double* _ones;
    private readonly double* _laneMasks;

    public PackTallier(TallyPlan plan, IReadOnlyList<Bracket> brackets, Scratch scratch)
    {
        KernelChecks.Require(plan.Slices.Length == 1 && plan.Centres.Length == plan.Source.Components);
        (_plan, _measures, _collections) = (plan, [.. plan.Measures], plan.Deletions.CollectionCount);
        _sheet = new TallySheet(plan, brackets, plan.Slices[0], [.. Enumerable.Range(0, _collections)], Lanes.Count, scratch);
        _centres = Array.ConvertAll(plan.Centres, centres => _sheet.Arrange(collection => centres[collection], 0));
        _cdfPoints =
        [
            .. _measures.Select(
                (measure, i) =>
                    measure.Kind == MeasureKind.Cdf ? _sheet.Arrange(_ => measure.Argument + plan.Ties[i], 0) : default
            ),
        ];
        _live = scratch.Take<ulong>(_collections);
        _aboveLower = scratch.Take<ulong>(_sheet.Width);
        _aboveUpper = scratch.Take<ulong>(_sheet.Width);
        _errors = scratch.Take<double>(Size);
        _ones = scratch.Take<double>(Size);
        new Span<double>(_ones, Size).Fill(1);
        _laneMasks = scratch.Take<double>(256 * Lanes.Count);
        for (int at = 0; at < 256 * Lanes.Count; at++)
        {
            ((long*)_laneMasks)[at] = -((at / Lanes.Count >> (at % Lanes.Count)) & 1);
        }
    }

    /// <param name="pack">Freshly drawn.</param>
    /// <param name="replicates">How many of its replicates are wanted.</param>
    /// <param name="hit">For each collection, the replicates that drew a block that it lacks.</param>
    [MethodImpl(Lanes.Hot)]
    public void Add(PackSampler pack, int replicates, ulong* hit)
    {
        KernelChecks.Require(replicates is > 0 and <= Size);
        for (int component = 0; component < _centres.Length; component++)
        {
            double* values = pack.Values + (component * Size);
            ulong defined =
                Prepare(values, pack.Variances + (component * Size), _plan.Source.Guards[component])
                & (ulong.MaxValue >> (Size - replicates));
            MarkLive(defined, hit, _sheet.Counts(component));
            for (int i = 0; i < _measures.Length; i++)
            {
                Measure measure = _measures[i];
                double* errors = measure.IsStudentized ? _errors : _ones;
                switch (measure.Component == component ? measure.Kind : MeasureKind.Covariance)
                {
                    case MeasureKind.Cdf:
                        FindAbove(values, errors, defined, _centres[component], _cdfPoints[i], _aboveLower);
                        CountOthers(_aboveLower, _sheet.Counts(_plan.FirstCount[i]));
                        break;
                    case MeasureKind.Quantile:
                        AddQuantile(
                            values,
                            errors,
                            defined,
                            _centres[component],
                            _plan.QuantileNumber[i],
                            _sheet.Counts(_plan.FirstCount[i])
                        );
                        break;
                    case MeasureKind.Mean or MeasureKind.Variance:
                        AddMoments(
                            values,
                            _centres[component].Values,
                            _sheet.SumsOf(_plan.FirstSum[i]),
                            _sheet.SumsOf(_plan.FirstSum[i] + 1)
                        );
                        break;
                }
            }
        }

        AddCovariances(pack.Values, replicates);
    }

    public Tally Finish() => _sheet.Finish();

    [MethodImpl(Lanes.Hot)]
    private static ulong AtMost(double* values, double* errors, double centre, double point)
    {
        ulong atMost = 0;
        TLanes centres = TLanes.Broadcast(centre),
            points = TLanes.Broadcast(point);
        for (int at = 0; at < Size; at += Lanes.Count)
        {
            atMost |= (ulong)TLanes.AtMost(TLanes.Load(values + at), centres + (points * TLanes.Load(errors + at))) << at;
        }

        return atMost;
    }

    /// <summary>Works out the standard errors.</summary>
    /// <returns>The replicates that have a value.</returns>
    [MethodImpl(Lanes.Hot)]
    private ulong Prepare(double* values, double* variances, double guard)
    {
        ulong defined = 0;
        for (int at = 0; at < Size; at += Lanes.Count)
        {
            defined |= (ulong)Lanes.Finite(TLanes.Load(values + at)) << at;
            TLanes.Store(_errors + at, TLanes.Sqrt(Lanes.PositivePart(TLanes.Load(variances + at))) + TLanes.Broadcast(guard));
        }

        return defined;
    }

    [MethodImpl(Lanes.Hot)]
    private void MarkLive(ulong defined, ulong* hit, long* counts)
    {
        ulong* live = _live;
        for (nint collection = 0, count = _collections; collection < count; collection++)
        {
            counts[collection] += BitOperations.PopCount(live[collection] = defined & ~hit[collection]);
        }
    }

    /// <summary>
    /// For each collection, the replicates above its point. Most lie on the same side in all, which the extreme centres and
    /// points show.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void FindAbove(double* values, double* errors, ulong defined, SlotValues centres, SlotValues points, ulong* above)
    {
        ulong always = ~AtMost(values, errors, centres.Greatest, points.Greatest);
        ulong unsettled = _collections == 1 ? 0 : defined & ~always & ~AtMost(values, errors, centres.Least, points.Least);
        for (nint slot = 0, width = _sheet.Width; slot < width; slot += Lanes.Count)
        {
            TLanes words = Lanes.Bits<TLanes>(always),
                centre = TLanes.Load(centres.Values + slot),
                point = TLanes.Load(points.Values + slot);
            for (ulong left = unsettled; left != 0; left &= left - 1)
            {
                nint replicate = BitOperations.TrailingZeroCount(left);
                words |=
                    TLanes.Less(centre + (point * TLanes.Broadcast(errors[replicate])), TLanes.Broadcast(values[replicate]))
                    & Lanes.Bits<TLanes>(left & ~(left - 1));
            }

            TLanes.Store((double*)above + slot, words);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void CountOthers(ulong* above, long* counts)
    {
        ulong* live = _live;
        for (nint collection = 0, count = _collections; collection < count; collection++)
        {
            counts[collection] += BitOperations.PopCount(live[collection] & ~above[collection]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddQuantile(double* values, double* errors, ulong defined, SlotValues centres, int quantile, long* below)
    {
        FindAbove(values, errors, defined, centres, _sheet.Lower[quantile], _aboveLower);
        FindAbove(values, errors, defined, centres, _sheet.Upper[quantile], _aboveUpper);
        CountOthers(_aboveLower, below);
        for (nint collection = 0, count = _collections; collection < count; collection++)
        {
            for (
                ulong inside = _live[collection] & _aboveLower[collection] & ~_aboveUpper[collection];
                inside != 0;
                inside &= inside - 1
            )
            {
                int replicate = BitOperations.TrailingZeroCount(inside);
                _sheet.Bin(quantile, below, collection, (values[replicate] - centres.Values[collection]) / errors[replicate]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddMoments(double* values, double* centres, double* sums, double* squares)
    {
        double* masks = _laneMasks;
        for (
            nint collection = 0, count = _collections;
            collection < count;
            collection++, sums += Lanes.Count, squares += Lanes.Count
        )
        {
            TLanes sum = TLanes.Load(sums),
                square = TLanes.Load(squares),
                centre = TLanes.Broadcast(centres[collection]);
            ulong counted = _live[collection];
            for (nint at = 0; at < Size; at += Lanes.Count, counted >>= Lanes.Count)
            {
                TLanes root = (TLanes.Load(values + at) - centre) & TLanes.Load(masks + ((counted & 0xFF) * Lanes.Count));
                sum += root;
                square += root * root;
            }

            TLanes.Store(sums, sum);
            TLanes.Store(squares, square);
        }
    }

    /// <summary>Covariances are asked only of the whole collection.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddCovariances(double* values, int replicates)
    {
        for (int i = 0; i < _measures.Length; i++)
        {
            Measure measure = _measures[i];
            for (
                int replicate = 0, field = _plan.FirstSum[i];
                measure.Kind == MeasureKind.Covariance && replicate < replicates;
                replicate++
            )
            {
                double x = values[(measure.Component * Size) + replicate] - *_centres[measure.Component].Values;
                double y = values[(measure.OtherComponent * Size) + replicate] - *_centres[measure.OtherComponent].Values;
                if (double.IsFinite(x) && double.IsFinite(y))
                {
                    (x, y) = (measure.Clip.Clamp(x), measure.OtherClip.Clamp(y));
                    _sheet.Counts(_plan.FirstCount[i])[0]++;
                    *_sheet.SumsOf(field) += x;
                    *_sheet.SumsOf(field + 1) += y;
                    *_sheet.SumsOf(field + 2) += x * y;
                }
            }
        }
    }
}
