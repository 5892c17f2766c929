namespace JabCluster.Statistics;

/// <summary>
/// A least-squares slope on time. Its ends carry most of the information and are in the fewest blocks, so blocks are drawn from
/// the residuals and laid on the data's own times.
/// </summary>
internal sealed class TrendFunctional(SmoothFunctional fit, DataColumn response, DataColumn time)
    : Functional(fit.SampleSize, 0, fit.Components)
{
    private readonly Deferred<(double[] Residuals, double[] Times, double SumOfSquares)> _line = new(() =>
        Line(fit, response, time)
    );

    public override SmoothFunctional Smooth => fit;

    /// <summary>In units such that their slope on <see cref="CentredTimes"/> is scaled as the component is.</summary>
    public double[] Residuals => _line.Value.Residuals;

    public double[] CentredTimes => _line.Value.Times;

    /// <summary>Of <see cref="CentredTimes"/>.</summary>
    public double SumOfSquares => _line.Value.SumOfSquares;

    public override Reads Reads => Reads.Residuals;

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) => fit.Evaluate(weights, values);

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence) => fit.Influence(weights, influence);

    public override double TypicalInfluence(int component) => fit.TypicalInfluence(component);

    public override bool IsFlat(int component) => fit.IsFlat(component);

    public override double StretchSeconds(int length, CostModel costs) => fit.StretchSeconds(length, costs);

    public override Action<int, double[]> StretchEvaluator(double outside, double[] change) =>
        fit.StretchEvaluator(outside, change);

    private static (double[], double[], double) Line(SmoothFunctional fit, DataColumn response, DataColumn time)
    {
        double[] residuals = Standardized.Of(response).Values;
        double[] times = Standardized.Of(time).Values;
        double slope = fit.Estimate[0];
        for (int row = 0; row < residuals.Length; row++)
        {
            residuals[row] -= slope * times[row];
        }

        return (residuals, times, Sums.Dot(times, times));
    }
}
