namespace JabCluster.Statistics;

/// <summary>A formula of statistics that are not all smooth, such as <c>median(a) - median(b)</c>.</summary>
/// <param name="name">The formula.</param>
/// <param name="lag">Its largest lag.</param>
/// <param name="parts">Statistics of one number each, on the same tuples.</param>
/// <param name="map">From their values in the data's units to the formula's.</param>
internal sealed class CompositeFunctional(string name, int lag, IReadOnlyList<Functional> parts, SmoothMap map)
    : Functional(parts[0].SampleSize, lag, [new Component(name, 0, 1)])
{
    public override InfluenceKind InfluenceKind =>
        parts.Any(part => part.InfluenceKind == InfluenceKind.Shape) ? InfluenceKind.Shape : InfluenceKind.Formula;

    public override double EvaluationSeconds(CostModel costs) => parts.Sum(part => part.EvaluationSeconds(costs));

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        values[0] = map.Values.Evaluate(PartValues(weights))[0];

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        double[] slopes = map.Gradients.Evaluate(PartValues(weights));
        double[] total = influence[0];
        Array.Clear(total);
        for (int i = 0; i < parts.Count && double.IsFinite(Sums.Total(slopes)); i++)
        {
            double factor = slopes[i] * parts[i].Components[0].Scale * parts[i].MissingInfluenceFactor;
            double[] own = parts[i].InfluenceAt(weights)[0];
            for (int tuple = 0; tuple < total.Length; tuple++)
            {
                total[tuple] += factor * own[tuple];
            }
        }
    }

    public override double TypicalInfluence(int component) =>
        Math.Sqrt(Sums.Dot(InfluenceValues[0], InfluenceValues[0]) / SampleSize);

    private double[] PartValues(ReadOnlySpan<double> weights)
    {
        double[] values = new double[parts.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = parts[i].Components[0].ToData(parts[i].ValuesAt(weights)[0]);
        }

        return values;
    }
}
