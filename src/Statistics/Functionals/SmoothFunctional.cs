using System.Numerics;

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
    // So many tuples of every feature stay in the cache while each component reads them.
    private const int CachedTuples = 512;

    public double[][] Features => features;

    public SmoothMap Map => map;

    public RowFeatures Rows => rows;

    public override SmoothFunctional Smooth => this;
    public override Reads Reads => Reads.BlockSums;

    public override double EvaluationSeconds(CostModel costs) =>
        (costs.FeatureValue * SampleSize * (features.Length + 4)) + TapeSeconds(costs);

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        map.Values.Evaluate(Means(weights)).CopyTo(values);

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence)
    {
        double[] means = Means(weights),
            gradients = map.Gradients.Evaluate(means);
        ReadOnlySpan<double> SlopesOf(int component) => gradients.AsSpan(component * means.Length, means.Length);
        Array.ForEach(influence, Array.Clear);

        // A slope is infinite where a root meets zero, as in the sd of constant data, and no tuple has an effect there.
        int[] moved =
        [
            .. Enumerable.Range(0, influence.Length).Where(component => double.IsFinite(Sums.Total(SlopesOf(component)))),
        ];
        for (int first = 0; first < SampleSize; first += CachedTuples)
        {
            int count = Math.Min(CachedTuples, SampleSize - first);
            foreach (int component in moved)
            {
                ReadOnlySpan<double> slopes = SlopesOf(component);
                for (int i = 0; i < means.Length; i++)
                {
                    AddEffects(influence[component].AsSpan(first, count), slopes[i], features[i].AsSpan(first, count), means[i]);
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

    /// <summary>Each tuple is worked out alone, so the vectors' width changes no bit.</summary>
    private static void AddEffects(Span<double> values, double slope, ReadOnlySpan<double> feature, double mean)
    {
        int tuple = 0;
        for (; tuple <= values.Length - Vector<double>.Count; tuple += Vector<double>.Count)
        {
            Vector<double> effects = slope * (new Vector<double>(feature[tuple..]) - new Vector<double>(mean));
            (new Vector<double>(values[tuple..]) + effects).CopyTo(values[tuple..]);
        }

        for (; tuple < values.Length; tuple++)
        {
            values[tuple] += slope * (feature[tuple] - mean);
        }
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
