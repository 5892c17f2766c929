namespace JabCluster.Statistics;

/// <summary>Whether a series trends or wanders. Each chain is judged about its own mean, and their sums are pooled.</summary>
internal sealed class Drift
{
    private double _rows;
    private double _chains;
    private double _squares;
    private double _steps;

    // Σt², Σtx, and the same at lag one, with time centred in each chain.
    private double _timeSquares;
    private double _timeProducts;
    private double _lagProducts;
    private double _lagTimeProducts;
    private double _lagTimeSquares;

    /// <param name="values">Small enough to square.</param>
    /// <param name="chains">The stretches to judge.</param>
    public Drift(ReadOnlySpan<double> values, IEnumerable<Range> chains)
    {
        foreach (Range range in chains)
        {
            Add(values[range]);
        }
    }

    public bool IsPresent => HasTrend || Wanders;

    public bool HasTrend => TrendsBy(errors: 5, ampleShare: 0.9);

    private double ChainRows => _rows / _chains;

    /// <summary>
    /// Dickey and Fuller's n(1 − ρ) stays below 5 on half of all random walks, and below 14 on 19 of 20. A short stationary
    /// series often passes the higher bar too, so the bar rises with the length.
    /// </summary>
    private bool Wanders =>
        ChainRows >= 30 && ChainRows * _steps / (2 * _squares) < Math.Min(Math.Pow(ChainRows, 0.75) / 4.2, 25);

    /// <summary>A line explains much of the series, and more than the dependence about that line could feign.</summary>
    /// <param name="errors">The least ratio of the slope to its error.</param>
    /// <param name="ampleShare">A share of the variance that needs no such test.</param>
    public bool TrendsBy(double errors, double ampleShare)
    {
        const double LeastExplained = 0.3;

        double slope = _timeProducts / _timeSquares;
        double explained = slope * _timeProducts / _squares;
        if (!(explained >= LeastExplained && explained <= ampleShare))
        {
            return explained > ampleShare;
        }

        // Fitting a line lowers the residuals' autocorrelation r by (2 + 4r)/n.
        double lagged = _lagProducts - (slope * _lagTimeProducts) + (slope * slope * _lagTimeSquares);
        double seen = Math.Max(0, lagged / (_squares * (1 - explained)));
        double autocorrelation = seen + ((2 + (4 * seen)) / ChainRows);
        return explained / (1 - explained) * _rows * (1 - autocorrelation) / (1 + autocorrelation) > errors * errors;
    }

    /// <summary>Leaves the residuals about the least-squares line.</summary>
    public static void RemoveLine(Span<double> chain)
    {
        Sums.Centre(chain);
        double middle = (chain.Length - 1) / 2.0;
        double products = 0;
        double squares = 0;
        for (int row = 0; row < chain.Length; row++)
        {
            products += (row - middle) * chain[row];
            squares += (row - middle) * (row - middle);
        }

        double slope = products / squares;
        for (int row = 0; row < chain.Length; row++)
        {
            chain[row] -= slope * (row - middle);
        }
    }

    private void Add(ReadOnlySpan<double> chain)
    {
        const int LeastRows = 10;
        if (chain.Length < LeastRows || !chain.ContainsAnyExcept(chain[0]))
        {
            return;
        }

        double mean = Sums.Mean(chain);
        double middle = (chain.Length - 1) / 2.0;
        _rows += chain.Length;
        _chains++;
        for (int row = 0; row < chain.Length; row++)
        {
            double time = row - middle;
            double value = chain[row] - mean;
            _squares += value * value;
            _timeSquares += time * time;
            _timeProducts += time * value;
            if (row > 0)
            {
                double previous = chain[row - 1] - mean;
                _steps += (value - previous) * (value - previous);
                _lagProducts += value * previous;
                _lagTimeProducts += (time * previous) + ((time - 1) * value);
                _lagTimeSquares += time * (time - 1);
            }
        }
    }
}
