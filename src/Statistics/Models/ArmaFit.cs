namespace JabCluster.Statistics;

/// <summary>
/// Models of a series' dependence. An autoregression catches short memory of any shape, and an ARMA(1,1) a slow part under
/// noise, which no short autoregression can.
/// </summary>
internal sealed class ArmaFit
{
    public const int MostOrder = 30;

    // What the ARMA(1,1) must gain in deviance to be believed. Its two coefficients cancel along a whole ridge, so noise
    // passes Akaike's 2 too often.
    private const double BestPenalty = 4;

    // How many standard errors the cautious model adds to the persistence.
    private const double CautiousErrors = 0.65;

    // Noise blurs a slow part, whose persistence is then this much less sure.
    private const double SlowErrorFactor = 1.4;

    private readonly int _rows;
    private readonly List<Candidate> _orders;
    private readonly Candidate? _slow;

    /// <param name="series">Centred, and not constant.</param>
    /// <param name="chains">They share one model, and no lag crosses between them.</param>
    public ArmaFit(ReadOnlySpan<double> series, ChainSet chains)
    {
        _rows = series.Length;
        _orders = Burg(series, chains);
        _slow = SlowUnderNoise(series, chains);
    }

    /// <summary>The likeliest model, with its persistence corrected for bias.</summary>
    public Arma Best => Corrected(Choose(BestPenalty + LongSeriesPenalty, LongSeriesPenalty), errors: 0);

    /// <summary>The model as it was fitted, whose residuals are the shocks.</summary>
    public Arma Fitted => Choose(CautiousPenalty);

    /// <summary>A model that the data leave plausible, on the persistent side: a short series hides how slow it is.</summary>
    public Arma Cautious => Corrected(Fitted, CautiousErrors);

    /// <summary>
    /// Believing in a slow part wrongly costs width, and missing one costs coverage. A short series can give little evidence,
    /// so little is asked of it.
    /// </summary>
    private double CautiousPenalty => Math.Clamp(2.2 * Math.Log(_rows / 35.0), 0, 2.8);

    /// <summary>
    /// Akaike's rule keeps a chance coefficient however long the series, and each moves the autocorrelation time by more than
    /// its error. A long series can be asked for more evidence, much as Schwarz (1978) asks.
    /// </summary>
    private double LongSeriesPenalty => 2 * Math.Log(Math.Max(1, _rows / 150.0));

    /// <summary>Burg's method at each order, scored by the corrected AIC (Hurvich and Tsai 1989).</summary>
    private static List<Candidate> Burg(ReadOnlySpan<double> series, ChainSet chains)
    {
        int n = series.Length;
        int mostOrder = Math.Clamp(
            Math.Min((int)(10 * Math.Log10(n)), Math.Min(n / 6, chains.TypicalLength() / 3)),
            1,
            MostOrder
        );
        double[] forward = series.ToArray();
        double[] backward = series.ToArray();
        double[] ar = [];
        double logVariance = 0;
        double firstScore = 0;
        List<Candidate> orders = [];
        for (int order = 1; order <= mostOrder; order++)
        {
            // A series that the shorter model predicts exactly, such as a sine, leaves only rounding to fit.
            if (order > 1 && logVariance < -20)
            {
                break;
            }

            double partial = BurgStep(forward, backward, chains, order);
            double[] longer = [.. ar, partial];
            for (int i = 0; i < ar.Length; i++)
            {
                longer[i] -= partial * ar[^(i + 1)];
            }

            ar = longer;
            logVariance += Math.Log(1 - (partial * partial));
            double score = (n * logVariance) + (2.0 * order * n / Math.Max(1, n - order - 2));
            firstScore = order == 1 ? score : firstScore;
            orders.Add(new Candidate(new Arma(ar), firstScore - score));
        }

        return orders;
    }

    /// <summary>
    /// Finds the next partial autocorrelation, and takes it out of the errors of predicting forwards and backwards.
    /// </summary>
    private static double BurgStep(double[] forward, double[] backward, ChainSet chains, int order)
    {
        Range[] longEnough = [.. chains.Ranges.Where((_, chain) => chains.Lengths[chain] > order)];
        double energy = 0;
        double cross = 0;
        foreach (Range chain in longEnough)
        {
            Span<double> ahead = forward.AsSpan(chain)[order..];
            Span<double> behind = backward.AsSpan(chain)[..^order];
            energy += Sums.Dot(ahead, ahead) + Sums.Dot(behind, behind);
            cross += Sums.Dot(ahead, behind);
        }

        double partial = energy > 0 ? Math.Clamp(2 * cross / energy, -1 + 1e-9, 1 - 1e-9) : 0;
        foreach (Range chain in longEnough)
        {
            Span<double> ahead = forward.AsSpan(chain)[order..];
            Span<double> behind = backward.AsSpan(chain)[..^order];
            for (int t = 0; t < ahead.Length; t++)
            {
                (ahead[t], behind[t]) = (ahead[t] - (partial * behind[t]), behind[t] - (partial * ahead[t]));
            }
        }

        return partial;
    }

    /// <summary>
    /// The ARMA(1,1) of least squares among those with positive dependence; null if none is better than an AR(1).
    /// </summary>
    private static Candidate? SlowUnderNoise(ReadOnlySpan<double> series, ChainSet chains)
    {
        const double GridStep = 0.7;
        double plainSquares = LeastSquares(series, chains, 0).Squares;
        Candidate? best = null;

        // A part slower than an eighth of a chain cannot be told from its level.
        for (double gap = GridStep; gap * chains.Longest >= 8; gap *= GridStep)
        {
            (double ar, double squares) = LeastSquares(series, chains, 1 - gap);
            double gain = series.Length * Math.Log(plainSquares / squares);
            if (ar > 1 - gap && ar < 1 && gain > (best?.Gain ?? 0))
            {
                best = new Candidate(new Arma([ar], 1 - gap), gain);
            }
        }

        return best;
    }

    /// <summary>Given the moving average, undoing it leaves a first-order autoregression.</summary>
    private static (double Ar, double Squares) LeastSquares(ReadOnlySpan<double> series, ChainSet chains, double ma)
    {
        double earlier = 0;
        double cross = 0;
        double later = 0;
        foreach (Range chain in chains.Ranges)
        {
            double previous = series[chain.Start];
            foreach (double value in series[chain][1..])
            {
                double undone = value + (ma * previous);
                earlier += previous * previous;
                cross += previous * undone;
                later += undone * undone;
                previous = undone;
            }
        }

        double ar = Math.Min(cross / earlier, 1 - (1.0 / series.Length));
        return (ar, later - (2 * ar * cross) + (ar * ar * earlier));
    }

    /// <param name="penalty">What the ARMA(1,1) must gain.</param>
    /// <param name="eachCoefficient">What a longer autoregression must gain beyond Akaike's penalty.</param>
    private Arma Choose(double penalty, double eachCoefficient = 0)
    {
        double Gain(Candidate order) => order.Gain - (eachCoefficient * (order.Model.Ar.Length - 1));
        Candidate best = _orders.MaxBy(Gain)!;
        Arma autoregression = best.Model;
        bool isSlow =
            _slow is not null
            && _slow.Gain - penalty > Gain(best)
            && _slow.Model.AutocorrelationTime > autoregression.AutocorrelationTime;
        return isSlow ? _slow!.Model : autoregression;
    }

    /// <summary>Estimating the mean lowers the persistence ρ by (1 + 3ρ)/n (Kendall 1954).</summary>
    private Arma Corrected(Arma model, double errors)
    {
        double persistence = Math.Clamp(model.Persistence, 0, 1);
        double bias = (1 + (3 * persistence)) / _rows;
        double error = Math.Sqrt((1 - (persistence * persistence)) / _rows) * (model.Ma > 0 ? SlowErrorFactor : 1);
        return model.Lifted(bias + (errors * error), most: 1 - (1.0 / _rows));
    }

    /// <param name="Model">The model.</param>
    /// <param name="Gain">By how much it beats an AR(1), in deviance.</param>
    private sealed record Candidate(Arma Model, double Gain);
}
