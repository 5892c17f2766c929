using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// Künsch (2.12), with each weight a wrapping sum of ℓ gamma variables. Their shapes total n/ℓ − 1, which makes the variance of a
/// mean exactly that of circular blocks.
/// </summary>
internal sealed class WeightedScheme() : ResamplingScheme("weighted", ResampleForm.Weights)
{
    public override string Describe(string rows) => $"Random weights correlated over {rows}";

    public override double DrawSeconds(BlockLayout layout, CostModel costs) => costs.GammaDraw * layout.SampleSize;

    public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data)
    {
        double shape = (1.0 / layout.BlockLength) - (1.0 / layout.SampleSize);
        double[] masses = new double[layout.SampleSize];
        double[] weights = new double[layout.SampleSize];
        var resample = new WeightsResample(weights);
        return replicate =>
        {
            Gamma.Samples(new StreamRandom(new RandomStream(seed, Purpose.Weights, replicate)), masses, shape, 1);
            layout.Blocks.Means(masses, weights);

            // A running sum can round to a hair below zero.
            foreach (ref double weight in weights.AsSpan())
            {
                weight = Math.Max(weight, 0);
            }

            return resample;
        };
    }
}
