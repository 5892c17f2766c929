namespace JabCluster.Statistics;

/// <summary>One component's influence values at the centre θ̃, seen block by block (Götze and Künsch §2–3).</summary>
/// <param name="Values">The influence values, h(Ū)′(features − Ū) for a smooth statistic.</param>
/// <param name="BlockSd">τ̃.</param>
/// <param name="Skewness">γ, the skewness of their block means.</param>
internal sealed record BlockInfluence(double[] Values, double BlockSd, double Skewness)
{
    public static BlockInfluence[] Of(Functional statistic, BlockLayout layout) =>
        Array.ConvertAll(
            statistic.Reads == Reads.Residuals ? statistic.InfluenceValues : statistic.InfluenceAt(layout.Blocks.Coverage()),
            values =>
            {
                double[] means = layout.Blocks.Means(values);
                double second = Sums.Dot(means, means) / means.Length,
                    third = 0;
                foreach (double mean in means)
                {
                    third += mean * mean * mean;
                }

                return new BlockInfluence(
                    values,
                    Math.Sqrt(layout.BlockLength * second),
                    third / means.Length / (second * Math.Sqrt(second))
                );
            }
        );
}
