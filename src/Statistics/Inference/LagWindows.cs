namespace JabCluster.Statistics;

internal static class LagWindows
{
    /// <summary>The weights of lags 0, 1, 2, …; lag 0 alone when ℓ = 1.</summary>
    public static double[] Weights(LagWindow window, int blockLength) =>
        [
            .. Enumerable
                .Range(0, window == LagWindow.Parzen && blockLength > 1 ? 2 * blockLength : blockLength)
                .Select(lag =>
                    window switch
                    {
                        LagWindow.Parzen => Parzen(lag / (2.0 * blockLength)),
                        LagWindow.Bartlett => 1 - ((double)lag / blockLength),
                        LagWindow.Rectangular => 1,
                    }
                ),
        ];

    /// <summary>Σ ω(|k|) γ̂(k) over all lags, for two centred series (Künsch 2.14, times n).</summary>
    public static double LongRunCovariance(double[] first, double[] second, IReadOnlyList<double> weights, ChainSet chains)
    {
        double sum = weights[0] * Sums.Dot(first, second);
        for (int lag = 1; lag < Math.Min(weights.Count, chains.Longest); lag++)
        {
            double forward = chains.LaggedProduct(second, first, lag);
            sum += weights[lag] * (forward + (first == second ? forward : chains.LaggedProduct(first, second, lag)));
        }

        return sum / first.Length;
    }

    private static double Parzen(double t) => t <= 0.5 ? 1 - (6 * t * t * (1 - t)) : 2 * (1 - t) * (1 - t) * (1 - t);
}
