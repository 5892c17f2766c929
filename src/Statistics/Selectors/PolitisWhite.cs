namespace JabCluster.Statistics;

/// <summary>
/// The flat-top plug-in rule of Politis and White (2004) with its 2009 correction, in the variant of the Python package arch.
/// </summary>
internal static class PolitisWhite
{
    /// <summary>The best length of moving blocks for a centred series, before any cap.</summary>
    public static double Length(double[] series, ChainSet chains)
    {
        int n = series.Length,
            run = Math.Max(5, (int)Math.Log10(n)),
            mostLags = (int)Math.Ceiling(Math.Sqrt(n)) + run;
        List<double> products = [];
        double Product(int lag)
        {
            while (products.Count <= lag)
            {
                products.Add(chains.LaggedProduct(series, series, products.Count));
            }

            return products[lag];
        }

        int bandwidth = mostLags;
        double threshold = 2 * Math.Sqrt(Math.Log10(n) / n),
            withoutFirst = Product(0),
            withoutLast = withoutFirst;
        for (int lag = 0, small = 0; lag < mostLags; lag++)
        {
            for (int chain = 0; chain < chains.Count; chain++)
            {
                if (lag < chains.Lengths[chain])
                {
                    double first = series[chains.StartOf(chain) + lag];
                    double last = series[chains.EndOf(chain) - 1 - lag];
                    withoutFirst -= first * first;
                    withoutLast -= last * last;
                }
            }

            small =
                Math.Abs(Product(lag)) < threshold * Math.Sqrt(withoutFirst * withoutLast) || Product(lag) == 0 ? small + 1 : 0;
            if (small == run)
            {
                bandwidth = Math.Min(2 * Math.Max(lag + 1 - run, 1), mostLags);
                break;
            }
        }

        double slope = 0,
            spectrum = Product(0);
        for (int lag = 1; lag <= bandwidth; lag++)
        {
            double term = 2 * Math.Min(1, 2 * (1 - ((double)lag / bandwidth))) * Product(lag);
            slope += lag * term;
            spectrum += term;
        }

        return slope == 0 ? 0 : Math.Cbrt(1.5 * n * (slope / spectrum) * (slope / spectrum));
    }
}
