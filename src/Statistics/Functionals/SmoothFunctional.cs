namespace JabCluster.Statistics;

/// <summary>θ = H(mean of features). The features are centred, so H(0) is the estimate.</summary>
internal sealed class SmoothFunctional(
    double[][] features,
    int lag,
    IReadOnlyList<Component> components,
    SmoothMap map,
    RowFeatures rows
) : Functional(features[0].Length, lag, components)
{
    public double[][] Features => features;

    public SmoothMap Map => map;

    public RowFeatures Rows => rows;

    public override Reads Reads => Reads.BlockSums;

    public override double EvaluationSeconds(CostModel costs) =>
        (costs.FeatureValue * SampleSize * (features.Length + 4)) + TapeSeconds(costs);

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        map.Values.Evaluate(Means(weights)).CopyTo(values);

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        double[] means = Means(weights),
            gradients = map.Gradients.Evaluate(means);
        for (int component = 0; component < influence.Length; component++)
        {
            double[] values = influence[component];
            Array.Clear(values);
            ReadOnlySpan<double> slopes = gradients.AsSpan(component * means.Length, means.Length);

            // A slope is infinite where a root meets zero, as in the sd of constant data, and no tuple has an effect there.
            if (!double.IsFinite(Sums.Total(slopes)))
            {
                continue;
            }

            for (int i = 0; i < means.Length; i++)
            {
                (double[] feature, double slope, double mean) = (features[i], slopes[i], means[i]);
                for (int tuple = 0; tuple < values.Length; tuple++)
                {
                    values[tuple] += slope * (feature[tuple] - mean);
                }
            }
        }
    }

    public override double TypicalInfluence(int component) =>
        Math.Sqrt(Sums.Dot(InfluenceValues[component], InfluenceValues[component]) / SampleSize);

    public override bool IsFlat(int component)
    {
        double[] slopes = map.Gradients.Evaluate(new double[features.Length]);
        double largestEffect = slopes.Skip(component * features.Length).Take(features.Length).Sum(Math.Abs);
        return !(TypicalInfluence(component) > Operations.RoundingLevel * largestEffect);
    }

    public override double StretchSeconds(int length, CostModel costs) =>
        (costs.StretchFeatureValue * length * features.Length) + TapeSeconds(costs);

    public override Action<int, double[]> StretchEvaluator(double outside, double[] change)
    {
        double total = (outside * SampleSize) + Sums.Total(change);
        double[] sums = Array.ConvertAll(features, feature => outside * Sums.Total(feature)),
            means = new double[features.Length];
        return (start, values) =>
        {
            for (int i = 0; i < means.Length; i++)
            {
                means[i] = (sums[i] + Sums.Dot(change, features[i].AsSpan(start))) / total;
            }

            map.Values.Evaluate(means).CopyTo(values, 0);
        };
    }

    private double TapeSeconds(CostModel costs) => costs.ScalarTapeCall + (costs.ScalarTapeStep * map.Values.Code.Length);

    private double[] Means(ReadOnlySpan<double> weights)
    {
        double total = Sums.Total(weights);
        double[] means = new double[features.Length];
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = Sums.Dot(weights, features[i]) / total;
        }

        return means;
    }
}
