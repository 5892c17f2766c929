namespace JabCluster.Statistics;

/// <summary>GARCH(1,1) with a mean variance of one: h(t) = (1 − Alpha − Beta) + Alpha e(t − 1)² + Beta h(t − 1).</summary>
/// <param name="Alpha">The weight of the last squared shock.</param>
/// <param name="Beta">The weight of the last variance.</param>
/// <param name="Evidence">By how much the likeliest such model beats a constant variance, in deviance.</param>
internal sealed record Volatility(double Alpha, double Beta, double Evidence)
{
    /// <summary>Independent shocks pass this about one time in a hundred.</summary>
    public const double ClearEvidence = 5;

    // A calm stretch of a clustered series looks independent, so the cautious model is the one with the most variable variance
    // among those within this deviance of the likeliest. A long series rules out what a short one cannot.
    private const double Slack = 0.8;

    private static readonly double[] Alphas = [0.02, 0.04, 0.06, 0.08, 0.1, 0.13, 0.17, 0.22, 0.3];
    private static readonly double[] Persistences = [0.6, 0.8, 0.9, 0.95, 0.98];

    public double Omega => 1 - Alpha - Beta;

    /// <summary>The steps until a simulation has forgotten its start.</summary>
    public int Memory => (int)(2 / Omega);

    /// <summary>
    /// How many times clustering widens the error of a variance, leaving aside the heavier tails that it brings.
    /// </summary>
    private double Widening => (1 - Beta) / Omega;

    /// <summary>Fits the shocks' normal scores, so that heavy tails do not pass for clustering.</summary>
    /// <returns>Null if the shocks are all alike.</returns>
    public static Volatility? Fit(ReadOnlySpan<double> shocks, ChainSet chains, bool isCautious)
    {
        double[] squares = Array.ConvertAll(NormalScores.Of(shocks), score => score * score);
        double mean = Sums.Mean(squares);
        foreach (ref double square in squares.AsSpan())
        {
            square /= mean;
        }

        List<Volatility> candidates = [];
        foreach (double persistence in Persistences)
        {
            // Past this the shocks would have no fourth moment, and no variance an error.
            foreach (double alpha in Alphas.Where(alpha => (persistence * persistence) + (2 * alpha * alpha) < 1))
            {
                double deviance = chains.Ranges.Sum(chain => Deviance(squares.AsSpan(chain), alpha, persistence - alpha));
                candidates.Add(new Volatility(alpha, persistence - alpha, squares.Length - deviance));
            }
        }

        double evidence = candidates.Max(candidate => candidate.Evidence);
        if (!double.IsFinite(evidence))
        {
            return null;
        }

        return candidates
            .Where(candidate => candidate.Evidence >= evidence - (isCautious ? Slack : 0))
            .MaxBy(candidate => candidate.Widening)! with
        {
            Evidence = evidence,
        };
    }

    /// <summary>Divides shocks of variance one by their conditional standard deviations.</summary>
    public void Remove(Span<double> shocks)
    {
        double variance = 1;
        foreach (ref double shock in shocks)
        {
            double next = Omega + (Alpha * shock * shock) + (Beta * variance);
            shock /= Math.Sqrt(variance);
            variance = next;
        }
    }

    private static double Deviance(ReadOnlySpan<double> squares, double alpha, double beta)
    {
        // One logarithm of a product stands for this many.
        const int Run = 32;
        double omega = 1 - alpha - beta;
        double variance = 1;
        double deviance = 0;
        for (int first = 0; first < squares.Length; first += Run)
        {
            double product = 1;
            foreach (double square in squares.Slice(first, Math.Min(Run, squares.Length - first)))
            {
                product *= variance;
                deviance += square / variance;
                variance = omega + (alpha * square) + (beta * variance);
            }

            deviance += Math.Log(product);
        }

        return deviance;
    }
}
