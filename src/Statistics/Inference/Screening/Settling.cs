using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>Where one chain has left its start behind.</summary>
/// <param name="Rows">How many to drop; none if the start is like the rest.</param>
/// <param name="IsAtLimit">Whether the chain was still moving half way through, where the search ends.</param>
internal readonly record struct Settling(int Rows, bool IsAtLimit)
{
    public const int LeastRows = 10;

    // A short, slow series often feigns the trend that merits a warning, so a cut asks for more.
    private const double TrendErrors = 10;
    private const double TrendShare = 0.97;

    // A shorter chain tells so little of its own slowness that the test is made stricter in proportion.
    private const double AmpleRows = 400;

    private const int SettledAfterCuts = 3;

    // Noise moves the best cut a little short of the limit.
    private const double NearLimit = 0.9;

    // The degrees of freedom that even the slowest remainder has.
    private const double LeastFreedom = 3;

    /// <summary>
    /// The cut of <see cref="LeastErrorCut"/> with a margin, if the start differs from the rest by more than chance. Cutting
    /// without that test would keep the calmest part of a stationary series, whose interval is too short.
    /// </summary>
    /// <param name="chain">Near zero and of size about one in its second half.</param>
    /// <param name="leverage">That of its start, if these are residuals of a fit to later rows.</param>
    /// <param name="chance">The tail probability below which a start is not put down to chance.</param>
    /// <param name="leastVariance">What other chains show the variance to be.</param>
    public static Settling Of(ReadOnlySpan<double> chain, double leverage, double chance, double leastVariance = 0)
    {
        int cut = chain.Length < LeastRows ? 0 : LeastErrorCut(chain);
        if (cut == 0)
        {
            return default;
        }

        // What lingers after the cut would pass for slow noise, so the yardstick starts later.
        ReadOnlySpan<double> start = chain[..cut];
        int settled = Math.Min(SettledAfterCuts * cut, chain.Length / 2);
        var rest = Remainder.Of(chain, settled, leverage, leastVariance);
        chance *= Math.Min(1, chain.Length / AmpleRows);

        // A quick model clears most series, and a thorough one judges the others.
        if (rest.ChanceOf(start) >= chance)
        {
            return default;
        }

        rest = rest.WithSlowPartOf(chain[settled..]);
        if (rest.ChanceOf(start) >= chance)
        {
            return default;
        }

        const double LoneRatio = 4;
        bool isFirstAlone = Math.Abs(chain[0] - rest.Mean) > LoneRatio * Math.Abs(chain[1] - rest.Mean);
        if (isFirstAlone && rest.ChanceOf(start[1..]) >= chance)
        {
            return new Settling(1, IsAtLimit: false);
        }

        return new Settling(Math.Min(cut + Margin(start, rest), chain.Length / 2), IsNearLimit(cut, chain.Length));
    }

    /// <summary>
    /// White's (1997) marginal standard error rule: the cut in the first half that minimises the remainder's variance over
    /// its length. The sums run from the end, so a wild start costs the later cuts no digits.
    /// </summary>
    public static int LeastErrorCut(ReadOnlySpan<double> chain)
    {
        int limit = chain.Length / 2;
        double sum = Sums.Total(chain[(limit + 1)..]);
        double squares = Sums.Dot(chain[(limit + 1)..], chain[(limit + 1)..]);
        double least = double.PositiveInfinity;
        int best = 0;
        for (int cut = limit; cut >= 0; cut--)
        {
            sum += chain[cut];
            squares += chain[cut] * chain[cut];
            double share = 1.0 / (chain.Length - cut);
            double squaredError = Math.Max(0, squares - (sum * sum * share)) * share * share;
            if (squaredError <= least)
            {
                (least, best) = (squaredError, cut);
            }
        }

        return best;
    }

    /// <summary>A chain that moves one way to its end has no settled rows to be tested against.</summary>
    public static Settling OfTrend(ReadOnlySpan<double> chain) =>
        IsNearLimit(LeastErrorCut(chain), chain.Length) && new Drift(chain, [Range.All]).TrendsBy(TrendErrors, TrendShare)
            ? new Settling(chain.Length / 2, IsAtLimit: true)
            : default;

    private static bool IsNearLimit(int cut, int rows) => cut >= NearLimit * (rows / 2);

    /// <summary>
    /// The rule stops where the transient sinks into the noise, and what is left of it still biases a long series. The rows
    /// that it took to sink the last of the way tell how slowly it fades.
    /// </summary>
    private static int Margin(ReadOnlySpan<double> start, Remainder rest)
    {
        const double NearDeviations = 3;
        const int RowsForEach = 4;

        // A level that holds up to the cut has shifted, and leaves nothing to fade.
        const double HeldShare = 0.8;
        const int RowsForEachSpare = 10;
        int half = start.Length / 2;
        if (half >= LeastRows && (Sums.Mean(start[half..]) - rest.Mean) / (Sums.Mean(start[..half]) - rest.Mean) > HeldShare)
        {
            return start.Length / RowsForEachSpare;
        }

        double near = NearDeviations * Math.Sqrt(rest.Variance);
        int sinking = 0;
        foreach (double value in start)
        {
            sinking += Math.Abs(value - rest.Mean) < near ? 1 : 0;
        }

        // It fades by e in about as many rows; half as many again allows for noise. The bias left is a part of the error.
        const double FadingForEach = 1.5;
        const double BiasInErrors = 0.15;
        double fading = FadingForEach * sinking;
        double needed = fading * Math.Log(Math.Max(1, fading / (BiasInErrors * Math.Sqrt(rest.Time * rest.Rows))));
        return Math.Max(Math.Min(start.Length, RowsForEach * sinking), (int)needed);
    }

    /// <summary>The rows after a cut, as a yardstick for those before it.</summary>
    private readonly record struct Remainder(int Rows, int Runs, double Mean, double Variance, double Time, double Leverage)
    {
        public static Remainder Of(ReadOnlySpan<double> chain, int cut, double leverage, double leastVariance)
        {
            ReadOnlySpan<double> rest = chain[cut..];
            int rows = rest.Length;
            double mean = Sums.Mean(rest);
            double squares = 0;
            double products = 0;
            double previous = 0;
            int runs = 0;
            foreach (double value in rest)
            {
                double deviation = value - mean;
                squares += deviation * deviation;
                products += deviation * previous;
                runs += deviation == previous ? 0 : 1;
                previous = deviation;
            }

            // Flags and rounded values may be constant for long, though a step of one unit is no surprise.
            double step = SmallestStep(chain);
            double variance = Math.Max(squares / (rows - 1), Math.Max(step * step / 4, leastVariance));
            double time = Persistence.CautiousTime(squares > 0 ? products / squares : 0, rows, rows);
            return new Remainder(rows, Math.Max(1, runs), mean, variance, time, leverage);
        }

        public Remainder WithSlowPartOf(ReadOnlySpan<double> rest) =>
            this with
            {
                Time = Math.Max(Time, Persistence.Of(rest)?.CautiousTime ?? 1),
            };

        /// <summary>Student's tail at the largest gap between the remainder's mean and that of some first rows.</summary>
        public double ChanceOf(ReadOnlySpan<double> start)
        {
            // A persistent series shows only a part of its variance about its own mean.
            double variance = Variance / (1 - Persistence.VarianceOfMean(Time, Rows));
            double ofLevel = Persistence.VarianceOfMean(Time, Rows) + (Time * Leverage);
            double sum = 0;
            double largest = 0;
            for (int rows = 1; rows <= start.Length; rows++)
            {
                sum += start[rows - 1] - Mean;
                double gap = sum / rows;
                largest = Math.Max(largest, gap * gap / (Persistence.VarianceOfMean(Time, rows) + ofLevel));
            }

            // A sampler that seldom moves has shown only so many values.
            double freedom = Math.Min(LeastFreedom + (Rows / Time), Runs);

            // No test here asks for less than two errors, and few series reach them.
            const double FarPastChance = 1e6;
            double errors = Math.Min(Math.Sqrt(largest / variance), FarPastChance);
            return errors > 2 ? 2 * StudentT.CDF(0, 1, freedom, -errors) : 1;
        }

        private static double SmallestStep(ReadOnlySpan<double> chain)
        {
            double smallest = double.PositiveInfinity;
            for (int row = 1; row < chain.Length; row++)
            {
                double step = Math.Abs(chain[row] - chain[row - 1]);
                smallest = step > 0 && step < smallest ? step : smallest;
            }

            return smallest;
        }
    }
}
