namespace JabCluster.Statistics;

/// <summary>One of the unrelated series that a model's columns are mixed from. Its variance is one.</summary>
/// <param name="Arma">Its dependence.</param>
/// <param name="Volatility">Its clustering, if any.</param>
/// <param name="Shocks">What its shocks are drawn from: mean zero and variance one.</param>
/// <param name="Fixed">For a series that is not random, such as time, its values; the rest is then unused.</param>
internal sealed record ModelSource(Arma Arma, Volatility? Volatility, double[] Shocks, double[]? Fixed = null)
{
    /// <summary>What gives the series a variance of one.</summary>
    public double ShockScale { get; } = 1 / Math.Sqrt(Arma.VarianceRatio);

    public static ModelSource Unchanging(double[] values) => new(new Arma([0]), null, [], values);

    /// <param name="fit">The models of the series.</param>
    /// <param name="series">The series, centred.</param>
    /// <param name="chains">Its chains.</param>
    /// <param name="firstShock">How many residuals to leave out at the start of each.</param>
    /// <param name="isCautious">Whether to err on the persistent side.</param>
    public static ModelSource Of(ArmaFit fit, double[] series, ChainSet chains, int firstShock, bool isCautious)
    {
        Arma fitted = fit.Fitted;
        double[] shocks = [.. chains.Ranges.SelectMany(chain => fitted.Residuals(series.AsSpan(chain)).Skip(firstShock))];
        var ofShocks = new ChainSet(chains.Lengths.Select(rows => rows - firstShock).Where(rows => rows > 0));
        ToUnitVariance(shocks);
        var volatility = Volatility.Fit(shocks, ofShocks, isCautious);
        if (!isCautious && volatility?.Evidence < Volatility.ClearEvidence)
        {
            volatility = null;
        }

        foreach (Range chain in ofShocks.Ranges)
        {
            volatility?.Remove(shocks.AsSpan(chain));
        }

        ToUnitVariance(shocks);
        return new ModelSource(isCautious ? fit.Cautious : fit.Best, volatility, shocks);
    }

    /// <returns>The standard deviation that it had.</returns>
    public static double ToUnitVariance(Span<double> values)
    {
        Sums.Centre(values);
        double sd = Math.Sqrt(Sums.Dot(values, values) / values.Length);
        foreach (ref double value in values)
        {
            value = sd > 0 ? value / sd : 0;
        }

        return sd;
    }

    public int Memory(int most) => Math.Max(Arma.Memory(most), Volatility?.Memory ?? 0);

    /// <summary>The series that these draws of shocks give, in the steps of the vector kernel.</summary>
    public double[] Simulate(ReadOnlySpan<int> draws)
    {
        double[] series = new double[draws.Length];
        double variance = 1;
        double previous = 0;
        for (int t = 0; t < series.Length; t++)
        {
            double shock = Shocks[draws[t]];
            if (Volatility is not null)
            {
                shock *= Math.Sqrt(variance);
                variance = Volatility.Omega + (Volatility.Alpha * shock * shock) + (Volatility.Beta * variance);
            }

            series[t] = (ShockScale * (shock - (Arma.Ma * previous))) + Arma.Prediction(series, t);
            previous = shock;
        }

        return series;
    }
}
