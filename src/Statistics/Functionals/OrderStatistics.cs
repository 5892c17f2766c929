using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

internal sealed class SampleQuantile(OrderedColumn column, string name, double probability) : OrderFunctional(column, name)
{
    public override InfluenceKind InfluenceKind => InfluenceKind.Shape;

    public double Probability => probability;

    /// <summary>Whether a value in the data's units is the smallest or the largest row.</summary>
    public bool IsExtreme(double? value)
    {
        double? scaled = (value - Components[0].Offset) / Components[0].Scale;
        return Math.Abs((scaled - Sorted[0]) ?? 1) < 1e-9 || Math.Abs((scaled - Sorted[^1]) ?? 1) < 1e-9;
    }

    /// <summary>
    /// Half of one over the density, from the spacing of the rows with the bandwidth of Hall and Sheather (1988).
    /// </summary>
    public override double MissingInfluenceFactor
    {
        get
        {
            double z = Normal.InvCDF(0, 1, probability);
            double density = Normal.PDF(0, 1, z);
            double bandwidth = Math.Cbrt(1.5 * 1.96 * 1.96 * density * density / ((2 * z * z) + 1) / SampleSize);
            int below = (int)Math.Clamp(Math.Floor((probability - bandwidth) * SampleSize), 0, SampleSize - 2);
            int above = (int)Math.Clamp(Math.Ceiling((probability + bandwidth) * SampleSize), below + 1, SampleSize - 1);
            return (Sorted[above] - Sorted[below]) * SampleSize / (above - below) / 2;
        }
    }

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        values[0] = Quantile(weights, probability);

    /// <summary>Which side of the quantile each row is on; the true values divide this by an unknown density.</summary>
    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        double quantile = Quantile(weights, probability);
        for (int rank = 0; rank < Sorted.Length; rank++)
        {
            influence[0][Rows[rank]] = Sorted[rank].CompareTo(quantile);
        }

        CentreInfluence(weights, influence[0]);
    }
}

internal sealed class TrimmedMean(OrderedColumn column, string name, double cut) : OrderFunctional(column, name)
{
    public override double EvaluationSeconds(CostModel costs) => costs.SortedRow * SampleSize;

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values)
    {
        double total = Sums.Total(weights),
            from = cut * total,
            to = total - from,
            below = 0,
            counted = from,
            sum = 0;
        for (int rank = 0; rank < Sorted.Length && below < to; rank++)
        {
            below += weights[Rows[rank]];
            if (below > from)
            {
                double reach = below < to ? below : to;
                sum += (reach - counted) * Sorted[rank];
                counted = reach;
            }
        }

        values[0] = sum / (to - from);
    }

    /// <summary>The winsorized values, over the share that is kept.</summary>
    public override void Influence(ReadOnlySpan<double> weights, double[][] influence) =>
        SetInfluence(weights, influence[0], Quantile(weights, cut), Quantile(weights, 1 - cut), 1 / (1 - (2 * cut)));
}

/// <summary>Huber's M-estimator of location. Its scale is that of the whole series, and is the same on every resample.</summary>
internal sealed class HuberLocation(OrderedColumn column, string name, double tuning) : OrderFunctional(column, name)
{
    private readonly double _reach = tuning * column.RobustSd / column.Scale;

    public override double EvaluationSeconds(CostModel costs) => costs.HuberRow * SampleSize;

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) => values[0] = Solve(weights).Location;

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        (double location, double inside) = Solve(weights);
        SetInfluence(weights, influence[0], location - _reach, location + _reach, inside > 0 ? Sums.Total(weights) / inside : 0);
    }

    /// <summary>Newton's method on a falling piecewise-linear score, bisecting whenever a step leaves the bracket.</summary>
    private (double Location, double WeightInside) Solve(ReadOnlySpan<double> weights)
    {
        double lower = Sorted[0],
            upper = Sorted[^1],
            location = Quantile(weights, 0.5);
        while (true)
        {
            double score = 0,
                inside = 0,
                size = 0;
            for (int rank = 0; rank < Sorted.Length; rank++)
            {
                double weight = weights[Rows[rank]],
                    distance = Sorted[rank] - location;
                score += weight * Math.Clamp(distance, -_reach, _reach);
                inside += Math.Abs(distance) < _reach ? weight : 0;
                size += weight * _reach;
            }

            (lower, upper) = score > 0 ? (location, upper) : (lower, location);
            double newton = location + (score / inside),
                next = newton > lower && newton < upper ? newton : (lower / 2) + (upper / 2);
            if (Math.Abs(score) <= 1e-14 * size || !(next > lower && next < upper))
            {
                return (location, inside);
            }

            location = next;
        }
    }
}

/// <summary>
/// Gini's mean difference as a von Mises statistic: the mean of |x − y| over all pairs, a row with itself included.
/// </summary>
internal sealed class GiniDifference(OrderedColumn column) : OrderFunctional(column, "gini-difference", isLocation: false)
{
    public override double EvaluationSeconds(CostModel costs) => costs.SortedRow * SampleSize;

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values)
    {
        double total = Sums.Total(weights),
            below = 0,
            sum = 0;
        for (int rank = 1; rank < Sorted.Length; rank++)
        {
            below += weights[Rows[rank - 1]];
            sum += below * (total - below) * (Sorted[rank] - Sorted[rank - 1]);
        }

        values[0] = 2 * sum / (total * total);
    }

    /// <summary>
    /// Twice each row's mean distance from all rows, built up gap by gap; centring removes the starting constant.
    /// </summary>
    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        double total = Sums.Total(weights),
            below = 0,
            distance = 0;
        influence[0][Rows[0]] = 0;
        for (int rank = 1; rank < Sorted.Length; rank++)
        {
            below += weights[Rows[rank - 1]];
            distance += ((2 * below) - total) / total * (Sorted[rank] - Sorted[rank - 1]);
            influence[0][Rows[rank]] = 2 * distance;
        }

        CentreInfluence(weights, influence[0]);
    }
}
