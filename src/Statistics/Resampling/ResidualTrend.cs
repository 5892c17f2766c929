namespace JabCluster.Statistics;

/// <summary>A trend's replicates: the fitted line plus resampled residuals, fitted again. It belongs to one thread.</summary>
internal sealed class ResidualTrend
{
    private readonly TrendFunctional _trend;
    private readonly DataColumn[] _residuals;

    // The rows on which each drawn block is laid, with the sums of their times and of the times' squares.
    private readonly (Range Rows, double Times, double Squares)[] _places;
    private readonly double[] _products;
    private readonly double[] _ones;

    public ResidualTrend(TrendFunctional trend, int blockLength)
    {
        double[] times = trend.CentredTimes;
        _trend = trend;
        _residuals = [new("residuals", trend.Residuals)];
        _places =
        [
            .. Enumerable
                .Range(0, ((times.Length - 1) / blockLength) + 1)
                .Select(place => (place * blockLength)..Math.Min((place + 1) * blockLength, times.Length))
                .Select(rows => (rows, Sums.Total(times.AsSpan(rows)), Sums.Dot(times.AsSpan(rows), times.AsSpan(rows)))),
        ];
        _products = new double[_places.Length];
        _ones = [.. Enumerable.Repeat(1.0, blockLength)];
    }

    /// <returns>θ*, and if it is asked for the variance that the resample's own blocks show, as in Lahiri (2.2).</returns>
    public (double Value, double Variance) Of(Resample resample, bool isStudentized)
    {
        double[] times = _trend.CentredTimes;
        ReadOnlySpan<double> noise = resample.Series(_residuals)[0].Values.Span;
        double total = 0;
        for (int place = 0; place < _places.Length; place++)
        {
            Range rows = _places[place].Rows;
            _products[place] = Sums.Dot(noise[rows], times.AsSpan(rows));

            // A product runs on vectors, and a plain sum does not.
            total += Sums.Dot(noise[rows], _ones);
        }

        double tilt = Sums.Total(_products) / _trend.SumOfSquares;
        return (_trend.Estimate[0] + tilt, isStudentized ? Variance(total / times.Length, tilt) : 0);
    }

    private double Variance(double level, double tilt)
    {
        double squares = 0;
        for (int place = 0; place < _places.Length; place++)
        {
            double influence = _products[place] - (level * _places[place].Times) - (tilt * _places[place].Squares);
            squares += influence * influence;
        }

        return squares / _trend.SumOfSquares / _trend.SumOfSquares;
    }
}
