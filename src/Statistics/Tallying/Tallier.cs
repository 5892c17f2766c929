using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One shard's counts and sums, laid out as <see cref="TallyPlan"/> says.</summary>
internal sealed unsafe class Tallier<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly TallyPlan _plan;
    private readonly Measure[] _measures;
    private readonly int _width;
    private readonly long* _counts;
    private readonly double* _laneSums;
    private readonly double* _extremes;
    private readonly double* _edges;
    private readonly double* _laneMasks;

    public Tallier(TallyPlan plan, CollectionSlice slice, IReadOnlyList<Bracket> brackets, Scratch scratch)
    {
        (_plan, _measures, _width) = (plan, [.. plan.Measures], slice.Count);
        _counts = scratch.Take<long>(plan.CountFields * _width);
        _laneSums = scratch.Take<double>(plan.SumFields * _width * Lanes.Count);
        _extremes = scratch.Take<double>(2 * plan.Quantiles * _width);
        new Span<double>(_extremes, 2 * plan.Quantiles * _width).Fill(double.NegativeInfinity);
        _edges = scratch.Take<double>(2 * plan.Quantiles * _width);
        for (int cell = 0; cell < plan.Quantiles * _width; cell++)
        {
            (_edges[2 * cell], _edges[(2 * cell) + 1]) = brackets[(cell / _width * plan.Collections.Count) + slice.First + (cell % _width)];
        }

        _laneMasks = scratch.Take<double>(256 * Lanes.Count);
        for (int at = 0; at < 256 * Lanes.Count; at++)
        {
            ((long*)_laneMasks)[at] = -((at / Lanes.Count >> (at % Lanes.Count)) & 1);
        }
    }

    /// <summary>Tallies one component on a run of the slice's collections.</summary>
    /// <param name="component">The component.</param>
    /// <param name="roots">Its replicates, unstudentized.</param>
    /// <param name="pivots">The same, studentized.</param>
    /// <param name="live">For each collection, the replicates that count.</param>
    /// <param name="first">The first collection's place in the slice.</param>
    /// <param name="count">How many collections there are.</param>
    [MethodImpl(Lanes.Hot)]
    public void Add<TView>(int component, in TView roots, in TView pivots, ulong* live, int first, int count) where TView : struct, IReplicateView<TLanes>
    {
        long* defined = _counts + (component * _width) + first;
        for (nint collection = 0; collection < count; collection++)
        {
            defined[collection] += BitOperations.PopCount(live[collection]);
        }

        for (int i = 0; i < _measures.Length; i++)
        {
            Measure measure = _measures[i];
            long* counts = _counts + (_plan.FirstCount[i] * _width) + first;
            switch (measure.Component == component ? measure.Kind : MeasureKind.Covariance)
            {
                case MeasureKind.Cdf:
                    AddCdf(measure.IsStudentized ? pivots : roots, live, count, measure.Argument + _plan.Ties[i], counts);
                    break;
                case MeasureKind.Quantile:
                    AddQuantile(measure.IsStudentized ? pivots : roots, live, count, _plan.QuantileNumber[i], first, counts, measure.Argument > 0.5);
                    break;
                case MeasureKind.Mean or MeasureKind.Variance:
                    AddMoments(roots, live, count, _laneSums + (((_plan.FirstSum[i] * _width) + first) * Lanes.Count));
                    break;
            }
        }
    }

    /// <summary>Tallies the covariances of a pack of the whole collection.</summary>
    public void AddCovariances(double* values, int replicates)
    {
        for (int i = 0; i < _measures.Length; i++)
        {
            Measure measure = _measures[i];
            double* sums = _laneSums + (_plan.FirstSum[i] * Lanes.Count);
            for (int replicate = 0; measure.Kind == MeasureKind.Covariance && replicate < replicates; replicate++)
            {
                double x = values[(measure.Component * PackSampler.Size) + replicate] - _plan.Centres[measure.Component][0];
                double y = values[(measure.OtherComponent * PackSampler.Size) + replicate] - _plan.Centres[measure.OtherComponent][0];
                if (double.IsFinite(x) && double.IsFinite(y))
                {
                    (x, y) = (measure.Clip.Clamp(x), measure.OtherClip.Clamp(y));
                    _counts[_plan.FirstCount[i]]++;
                    sums[0] += x;
                    sums[Lanes.Count] += y;
                    sums[2 * Lanes.Count] += x * y;
                }
            }
        }
    }

    public Tally Finish()
    {
        int sums = _plan.SumFields * _width;
        double[] values = new double[sums + (2 * _plan.Quantiles * _width)];
        for (int i = 0; i < sums; i++)
        {
            values[i] = Sums.Total(new ReadOnlySpan<double>(_laneSums + (i * Lanes.Count), Lanes.Count));
        }

        new Span<double>(_extremes, values.Length - sums).CopyTo(values.AsSpan(sums));
        return new Tally(new Span<long>(_counts, _plan.CountFields * _width).ToArray(), values);
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddCdf<TView>(TView view, ulong* live, nint count, double point, long* atMost) where TView : struct, IReplicateView<TLanes>
    {
        for (nint collection = 0; collection < count; collection++)
        {
            atMost[collection] += BitOperations.PopCount(view.AtMost(collection, point) & live[collection]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddQuantile<TView>(TView view, ulong* live, nint count, int quantile, int first, long* below, bool isUpperTail) where TView : struct, IReplicateView<TLanes>
    {
        nint width = _width, bins = _plan.Bins;
        double* edges = _edges + (2 * ((quantile * width) + first)), least = _extremes + (2 * quantile * width) + first, greatest = least + width;
        for (nint collection = 0; collection < count; collection++)
        {
            // In a tail, the inner edge alone usually settles every replicate.
            ulong counted = live[collection], under, inside;
            if (isUpperTail)
            {
                under = view.AtMost(collection, edges[2 * collection]) & counted;
                inside = under == counted ? 0 : view.AtMost(collection, edges[(2 * collection) + 1]) & counted & ~under;
            }
            else if ((inside = view.AtMost(collection, edges[(2 * collection) + 1]) & counted) != 0)
            {
                under = view.AtMost(collection, edges[2 * collection]) & inside;
                inside &= ~under;
            }
            else
            {
                continue;
            }

            below[collection] += BitOperations.PopCount(under);
            for (; inside != 0; inside &= inside - 1)
            {
                double value = view.Quotient(collection, BitOperations.TrailingZeroCount(inside)), lower = edges[2 * collection], upper = edges[(2 * collection) + 1];

                // Rounding can put a value a hair outside the bracket that the comparison put it in.
                nint bin = double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((value - lower) / (upper - lower) * bins, 0), bins - 1));
                below[((1 + bin) * width) + collection]++;
                least[collection] = double.MaxNative(least[collection], -value);
                greatest[collection] = double.MaxNative(greatest[collection], value);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddMoments<TView>(TView view, ulong* live, nint count, double* sums) where TView : struct, IReplicateView<TLanes>
    {
        double* squares = sums + (_width * Lanes.Count), masks = _laneMasks;
        for (nint collection = 0; collection < count; collection++, sums += Lanes.Count, squares += Lanes.Count)
        {
            TLanes sum = TLanes.Load(sums), square = TLanes.Load(squares);
            ulong counted = live[collection];
            for (int vector = 0; vector < TView.Vectors; vector++, counted >>= Lanes.Count)
            {
                TLanes root = view.Roots(collection, vector) & TLanes.Load(masks + ((counted & 0xFF) * Lanes.Count));
                sum += root;
                square += root * root;
            }

            TLanes.Store(sums, sum);
            TLanes.Store(squares, square);
        }
    }
}
