using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Tallies one replicate at a time on all of a slice's collections, a vector across the collections. It counts the exceptions, as
/// negative numbers that masks add up to: where the replicate is undefined, and where it is above a point. <see cref="Finish"/>
/// turns them into the plan's counts.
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
        KernelChecks.Require(plan.Measures.All(measure => measure.Kind != MeasureKind.Covariance));
        (_plan, _measures, _aboveEverywhere) = (plan, [.. plan.Measures], new long[plan.Measures.Count]);
        _sheet = new TallySheet(plan, brackets, plan.Slices[slice], plan.WindowsOf(slice).Slots, 1, scratch);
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
                variances = sampler.Variances + (component * _width);
            long* undefined = sampler.CanBeUndefined && !IsFinite(roots) ? _sheet.Counts(component) : null;
            if (undefined != null)
            {
                // NaN is above no point, and zero adds to no sum.
                ReplaceUndefined(roots, double.NaN, null);
            }

            AddCounts(
                component,
                roots,
                variances,
                undefined == null && _plan.Quantiles > 0 ? ExtentOf(roots, variances) : Extent.Unknown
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
            for (nint slot = 0; slot < _width && _measures[i].Kind is MeasureKind.Cdf or MeasureKind.Quantile; slot++)
            {
                _sheet.Counts(_plan.FirstCount[i])[slot] += _sheet.Counts(_measures[i].Component)[slot] - _aboveEverywhere[i];
            }
        }

        return _sheet.Finish();
    }

    /// <summary>
    /// root − x · guard > x · √variance, with both sides squared and their signs kept: a root and a division would cost more than
    /// all the rest.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static TLanes Above(TLanes root, TLanes variance, TLanes guard, TLanes point)
    {
        TLanes excess = root - (point * guard);
        return TLanes.Less(point * TLanes.Abs(point) * variance, excess * TLanes.Abs(excess));
    }

    /// <summary>
    /// The same in scalars. Rounding keeps it monotone in each argument, so the corners of an <see cref="Extent"/> decide for all
    /// within.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static bool IsAbove(double root, double variance, double guard, double point) =>
        point * Math.Abs(point) * variance < (root - (point * guard)) * Math.Abs(root - (point * guard));

    [MethodImpl(Lanes.Hot)]
    private void AddCounts(int component, double* roots, double* pivotVariances, in Extent extent)
    {
        for (int i = 0; i < _measures.Length; i++)
        {
            Measure measure = _measures[i];
            if (measure.Component != component || measure.Kind is not (MeasureKind.Cdf or MeasureKind.Quantile))
            {
                continue;
            }

            // An unstudentized root is one whose standard error is all guard.
            double* variances = measure.IsStudentized ? pivotVariances : _zeros,
                counts = (double*)_sheet.Counts(_plan.FirstCount[i]);
            (double guard, double leastVariance, double greatestVariance) = measure.IsStudentized
                ? (_plan.Source.Guards[component], extent.LeastVariance, extent.GreatestVariance)
                : (1, 0, 0);
            int quantile = _plan.QuantileNumber[i];
            double point = measure.Argument + _plan.Ties[i];
            (double least, double greatest) =
                measure.Kind == MeasureKind.Cdf
                    ? (point, point)
                    : (_sheet.Lower[quantile].Least, _sheet.Upper[quantile].Greatest);
            if (IsAbove(extent.LeastRoot, greatest < 0 ? leastVariance : greatestVariance, guard, greatest))
            {
                _aboveEverywhere[i]++;
            }
            else if (
                !double.IsFinite(extent.GreatestRoot)
                || IsAbove(extent.GreatestRoot, least < 0 ? greatestVariance : leastVariance, guard, least)
            )
            {
                if (measure.Kind == MeasureKind.Cdf)
                {
                    AddCdf(roots, variances, guard, point, counts);
                }
                else
                {
                    AddQuantile(roots, variances, guard, quantile, counts);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddCdf(double* roots, double* variances, double guard, double point, double* counts)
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
                    TLanes.Less(factor * TLanes.Load(variances + at), excess * TLanes.Abs(excess))
                )
            );
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddQuantile(double* roots, double* variances, double guard, int quantile, double* counts)
    {
        double* lower = _sheet.Lower[quantile].Values,
            upper = _sheet.Upper[quantile].Values;
        TLanes guards = TLanes.Broadcast(guard);

        // A word gathers 64 slots, so that the few inside their brackets cost few mispredicted branches.
        for (nint first = 0, width = _width; first < width; first += 64)
        {
            ulong inside = 0;
            for (nint at = first, end = Math.Min(first + 64, width); at < end; at += Lanes.Count)
            {
                TLanes root = TLanes.Load(roots + at),
                    variance = TLanes.Load(variances + at),
                    above = Above(root, variance, guards, TLanes.Load(lower + at));
                TLanes.Store(counts + at, TLanes.AddIntegers(TLanes.Load(counts + at), above));
                inside |= (ulong)TLanes.Signs(above ^ Above(root, variance, guards, TLanes.Load(upper + at))) << (int)at;
            }

            for (; inside != 0; inside &= inside - 1)
            {
                nint slot = first + BitOperations.TrailingZeroCount(inside);
                _sheet.Bin(quantile, (long*)counts, slot, roots[slot] / (Math.Sqrt(variances[slot]) + guard));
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
        for (nint slot = 0; slot < _width; slot++)
        {
            if (!double.IsFinite(roots[slot]))
            {
                roots[slot] = replacement;
                if (counts != null)
                {
                    counts[slot]--;
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private Extent ExtentOf(double* roots, double* variances)
    {
        TLanes leastRoot = TLanes.Load(roots),
            greatestRoot = leastRoot,
            leastVariance = TLanes.Load(variances),
            greatestVariance = leastVariance;
        for (nint at = Lanes.Count, width = _width; at < width; at += Lanes.Count)
        {
            TLanes root = TLanes.Load(roots + at),
                variance = TLanes.Load(variances + at);
            leastRoot = TLanes.Min(leastRoot, root);
            greatestRoot = TLanes.Max(greatestRoot, root);
            leastVariance = TLanes.Min(leastVariance, variance);
            greatestVariance = TLanes.Max(greatestVariance, variance);
        }

        return new Extent(
            TLanes.Least(leastRoot),
            -TLanes.Least(default(TLanes) - greatestRoot),
            TLanes.Least(leastVariance),
            -TLanes.Least(default(TLanes) - greatestVariance)
        );
    }

    /// <summary>
    /// The range of one replicate over the collections. Most replicates stay far from a tail's bracket in all of them.
    /// </summary>
    private readonly record struct Extent(double LeastRoot, double GreatestRoot, double LeastVariance, double GreatestVariance)
    {
        public static Extent Unknown => new(double.NegativeInfinity, double.PositiveInfinity, 0, 0);
    }
}
