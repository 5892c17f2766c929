using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>For a statistic with influence values: the wider, on each side, of Student's t and the simulated pivots.</summary>
/// <param name="component">Its units and its link.</param>
/// <param name="estimate">θ̂, scaled.</param>
/// <param name="error">Its cosine standard error, scaled.</param>
/// <param name="freedom">ν.</param>
/// <param name="pivots">Null where nothing was simulated.</param>
internal sealed class PivotCurve(Component component, double estimate, double error, int freedom, Pivots? pivots)
    : ConfidenceCurve
{
    private readonly double _centre = component.Link.Apply(estimate);
    private readonly double _error = error * component.Link.Slope(estimate);

    public override int Series => pivots?.Sorted.Length ?? 0;

    /// <summary>The model errs on the persistent side on purpose, so its correction is taken only half way.</summary>
    public override double? StandardError => Analysis.Finite(component.Scale * error * Math.Sqrt(pivots?.ErrorFactor ?? 1));

    public override TailChance TooLow(double value)
    {
        double pivot = PivotOf(value);
        var student = new TailChance(StudentT.CDF(0, 1, freedom, -pivot));
        return pivots is null
            ? student
            : TailChance.Larger(student, TailChance.Simulated(AtLeast(pivots.Sorted, Math.Min(pivot, Pivots.Unbounded)), Series));
    }

    public override TailChance TooHigh(double value)
    {
        double pivot = PivotOf(value);
        var student = new TailChance(StudentT.CDF(0, 1, freedom, pivot));
        return pivots is null
            ? student
            : TailChance.Larger(student, TailChance.Simulated(AtMost(pivots.Sorted, Math.Max(pivot, -Pivots.Unbounded)), Series));
    }

    public override double? Lower(double tail) => End(tail, sign: 1);

    public override double? Upper(double tail) => End(tail, sign: -1);

    /// <summary>Student's tail, stretched to meet the simulated one where that still holds a few pivots.</summary>
    public override double? FarTail(double value)
    {
        const int Beyond = 10;
        if (pivots is null)
        {
            return null;
        }

        double pivot = PivotOf(value);
        double edge = pivot > 0 ? pivots.Sorted[^Beyond] : -pivots.Sorted[Beyond - 1];
        double stretch = Math.Max(1, edge / -StudentT.InvCDF(0, 1, freedom, TailChance.Simulated(Beyond, Series).Value));
        return Math.Abs(pivot) > edge && edge < Pivots.Unbounded ? StudentT.CDF(0, 1, freedom, -Math.Abs(pivot) / stretch) : null;
    }

    private double PivotOf(double value) =>
        Math.Clamp((_centre - component.Link.Apply((value - component.Offset) / component.Scale)) / _error, -1e100, 1e100);

    /// <summary>The lower end rests on the largest pivots, which have the sign 1.</summary>
    private double? End(double tail, int sign)
    {
        double critical = -StudentT.InvCDF(0, 1, freedom, tail);
        if (pivots is not null)
        {
            int beyond = (int)((tail * (Series + 1)) + 1e-9);
            double simulated = beyond == 0 ? Pivots.Unbounded : sign * pivots.Sorted[sign > 0 ? Series - beyond : beyond - 1];
            if (simulated >= Pivots.Unbounded)
            {
                return null;
            }

            critical = Math.Max(critical, simulated);
        }

        return Analysis.Finite(component.ToData(component.Link.Undo(_centre - (sign * critical * _error))));
    }
}
