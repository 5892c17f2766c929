using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Tallies one replicate at a time on all of a slice's collections, a vector across the collections. It counts the exceptions, as negative numbers
/// that masks add up to: where the replicate is undefined, and where it is above a point. <see cref="Finish"/> turns them into the plan's counts.
/// </summary>
internal sealed unsafe class CoupledTallier<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly TallyPlan _plan;
    private readonly TallySheet _sheet;
    private readonly Measure[] _measures;
    private readonly nint _width;
    private readonly double* _zeros;
    private readonly long[] _aboveEverywhere;
    private long _replicates;

    public CoupledTallier(TallyPlan plan, IReadOnlyList<Bracket> brackets, int slice, Scratch scratch)
    {
        (_plan, _measures, _aboveEverywhere) = (plan, [.. plan.Measures], new long[plan.Measures.Count]);
        _sheet = new TallySheet(plan, brackets, plan.Slices[slice], plan.WindowsOf(slice).Places, 1, scratch);
        _width = _sheet.Width;
        _zeros = scratch.Take<double>(_width);
    }

    /// <summary>Tallies the sampler's last sweep, whose undefined roots it overwrites.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(CoupledSampler sampler)
    {
        _replicates++;
        for (int component = 0; component < sampler.Components; component++)
        {
            double* roots = sampler.Roots + (component * _width),
                spreads = sampler.Spreads + (component * _width);
            long* undefined = sampler.CanBeUndefined && !IsFinite(roots) ? _sheet.Counts(component) : null;
            if (undefined != null)
            {
                // NaN is above no point, and zero adds to no sum.
                ReplaceUndefined(roots, double.NaN, null);
            }

            AddCounts(
                component,
                roots,
                spreads,
                undefined == null && _plan.Quantiles > 0 ? ExtentOf(roots, spreads) : Extent.Unknown
            );
            if (undefined != null)
            {
                ReplaceUndefined(roots, 0, undefined);
            }

            for (int i = 0; i < _measures.Length; i++)
            {
                if (_measures[i].Component == component && _measures[i].Kind is MeasureKind.Mean or MeasureKind.Variance)
                {
                    AddMoments(roots, _sheet.SumsOf(_plan.FirstSum[i]), _sheet.SumsOf(_plan.FirstSum[i] + 1));
                }
            }
        }
    }

    public Tally Finish()
    {
        for (nint at = 0; at < _plan.Source.Components * _width; at++)
        {
            _sheet.Counts(0)[at] += _replicates;
        }

        for (int i = 0; i < _measures.Length; i++)
        {
            for (nint place = 0; place < _width && _measures[i].Kind is MeasureKind.Cdf or MeasureKind.Quantile; place++)
            {
                _sheet.Counts(_plan.FirstCount[i])[place] += _sheet.Counts(_measures[i].Component)[place] - _aboveEverywhere[i];
            }
        }

        return _sheet.Finish();
    }

    /// <summary>root − x · guard > x · √spread, with both sides squared and their signs kept: a root and a division would cost more than all the rest.</summary>
    [MethodImpl(Lanes.Inline)]
    private static TLanes Above(TLanes root, TLanes spread, TLanes guard, TLanes point)
    {
        TLanes excess = root - (point * guard);
        return TLanes.Less(point * TLanes.Abs(point) * spread, excess * TLanes.Abs(excess));
    }

    /// <summary>The same in scalars. Rounding keeps it monotone in each argument, so the corners of an <see cref="Extent"/> decide for all within.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool IsAbove(double root, double spread, double guard, double point) =>
        point * Math.Abs(point) * spread < (root - (point * guard)) * Math.Abs(root - (point * guard));

    [MethodImpl(Lanes.Hot)]
    private void AddCounts(int component, double* roots, double* pivotSpreads, in Extent extent)
    {
        for (int i = 0; i < _measures.Length; i++)
        {
            Measure measure = _measures[i];
            if (measure.Component != component || measure.Kind is not (MeasureKind.Cdf or MeasureKind.Quantile))
            {
                continue;
            }

            // An unstudentized root is one whose standard error is all guard.
            double* spreads = measure.IsStudentized ? pivotSpreads : _zeros,
                counts = (double*)_sheet.Counts(_plan.FirstCount[i]);
            (double guard, double leastSpread, double greatestSpread) = measure.IsStudentized
                ? (_plan.Source.Guards[component], extent.LeastSpread, extent.GreatestSpread)
                : (1, 0, 0);
            int quantile = _plan.QuantileNumber[i];
            double point = measure.Argument + _plan.Ties[i];
            (double least, double greatest) =
                measure.Kind == MeasureKind.Cdf
                    ? (point, point)
                    : (_sheet.Lower[quantile].Least, _sheet.Upper[quantile].Greatest);
            if (IsAbove(extent.LeastRoot, greatest < 0 ? leastSpread : greatestSpread, guard, greatest))
            {
                _aboveEverywhere[i]++;
            }
            else if (
                !double.IsFinite(extent.GreatestRoot)
                || IsAbove(extent.GreatestRoot, least < 0 ? greatestSpread : leastSpread, guard, least)
            )
            {
                if (measure.Kind == MeasureKind.Cdf)
                {
                    AddCdf(roots, spreads, guard, point, counts);
                }
                else
                {
                    AddQuantile(roots, spreads, guard, quantile, counts);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddCdf(double* roots, double* spreads, double guard, double point, double* counts)
    {
        TLanes offset = TLanes.Broadcast(point * guard),
            factor = TLanes.Broadcast(point * Math.Abs(point));
        for (nint at = 0, width = _width; at < width; at += Lanes.Count)
        {
            TLanes excess = TLanes.Load(roots + at) - offset;
            TLanes.Store(
                counts + at,
                TLanes.AddIntegers(
                    TLanes.Load(counts + at),
                    TLanes.Less(factor * TLanes.Load(spreads + at), excess * TLanes.Abs(excess))
                )
            );
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddQuantile(double* roots, double* spreads, double guard, int quantile, double* counts)
    {
        double* lower = _sheet.Lower[quantile].Values,
            upper = _sheet.Upper[quantile].Values;
        TLanes guards = TLanes.Broadcast(guard);

        // A word gathers 64 places, so that the few inside their brackets cost few mispredicted branches.
        for (nint first = 0, width = _width; first < width; first += 64)
        {
            ulong inside = 0;
            for (nint at = first, end = Math.Min(first + 64, width); at < end; at += Lanes.Count)
            {
                TLanes root = TLanes.Load(roots + at),
                    spread = TLanes.Load(spreads + at),
                    above = Above(root, spread, guards, TLanes.Load(lower + at));
                TLanes.Store(counts + at, TLanes.AddIntegers(TLanes.Load(counts + at), above));
                inside |= (ulong)TLanes.Signs(above ^ Above(root, spread, guards, TLanes.Load(upper + at))) << (int)at;
            }

            for (; inside != 0; inside &= inside - 1)
            {
                nint place = first + BitOperations.TrailingZeroCount(inside);
                _sheet.Bin(quantile, (long*)counts, place, roots[place] / (Math.Sqrt(spreads[place]) + guard));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddMoments(double* roots, double* sums, double* squares)
    {
        for (nint at = 0, width = _width; at < width; at += Lanes.Count)
        {
            TLanes root = TLanes.Load(roots + at);
            TLanes.Store(sums + at, TLanes.Load(sums + at) + root);
            TLanes.Store(squares + at, TLanes.Load(squares + at) + (root * root));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private bool IsFinite(double* roots)
    {
        TLanes zeroIfFinite = default;
        for (nint at = 0, width = _width; at < width; at += Lanes.Count)
        {
            zeroIfFinite |= TLanes.Load(roots + at) - TLanes.Load(roots + at);
        }

        return Lanes.Finite(zeroIfFinite) == (1u << Lanes.Count) - 1;
    }

    private void ReplaceUndefined(double* roots, double replacement, long* counts)
    {
        for (nint place = 0; place < _width; place++)
        {
            if (!double.IsFinite(roots[place]))
            {
                roots[place] = replacement;
                if (counts != null)
                {
                    counts[place]--;
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private Extent ExtentOf(double* roots, double* spreads)
    {
        TLanes leastRoot = TLanes.Load(roots),
            greatestRoot = leastRoot,
            leastSpread = TLanes.Load(spreads),
            greatestSpread = leastSpread;
        for (nint at = Lanes.Count, width = _width; at < width; at += Lanes.Count)
        {
            TLanes root = TLanes.Load(roots + at),
                spread = TLanes.Load(spreads + at);
            leastRoot = TLanes.Min(leastRoot, root);
            greatestRoot = TLanes.Max(greatestRoot, root);
            leastSpread = TLanes.Min(leastSpread, spread);
            greatestSpread = TLanes.Max(greatestSpread, spread);
        }

        return new Extent(
            TLanes.Least(leastRoot),
            -TLanes.Least(default(TLanes) - greatestRoot),
            TLanes.Least(leastSpread),
            -TLanes.Least(default(TLanes) - greatestSpread)
        );
    }

    /// <summary>The range of one replicate over the collections. Most replicates stay far from a tail's bracket in all of them.</summary>
    private readonly record struct Extent(double LeastRoot, double GreatestRoot, double LeastSpread, double GreatestSpread)
    {
        public static Extent Unknown => new(double.NegativeInfinity, double.PositiveInfinity, 0, 0);
    }
}
