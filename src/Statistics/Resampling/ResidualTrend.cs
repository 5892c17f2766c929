namespace JabCluster.Statistics;

/// <summary>A trend's replicates: the fitted line plus resampled residuals, fitted again. It belongs to one thread.</summary>
internal sealed class ResidualTrend(TrendFunctional trend, int blockLength)
{
    private readonly DataColumn[] _residuals = [new("residuals", trend.Residuals)];

    /// <returns>θ*, and if it is asked for the variance that the resample's own blocks show, as in Lahiri (2.2).</returns>
    public (double Value, double Variance) Of(Resample resample, bool isStudentized)
    {
        double[] times = trend.CentredTimes;
        ReadOnlySpan<double> noise = resample.Series(_residuals)[0].Values.Span[..times.Length];
        double tilt = Sums.Dot(times, noise) / trend.SumOfSquares;
        return (trend.Estimate[0] + tilt, isStudentized ? Variance(noise, tilt) : 0);
    }

    private double Variance(ReadOnlySpan<double> noise, double tilt)
    {
        double[] times = trend.CentredTimes;
        double level = Sums.Mean(noise);
        double squares = 0;
        for (int first = 0; first < times.Length; first += blockLength)
        {
            double total = 0;
            for (int row = first; row < Math.Min(first + blockLength, times.Length); row++)
            {
                total += times[row] * (noise[row] - level - (tilt * times[row]));
            }

            squares += total * total;
        }

        return squares / trend.SumOfSquares / trend.SumOfSquares;
    }
}
