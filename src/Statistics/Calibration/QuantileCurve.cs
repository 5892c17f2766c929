using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// For a sample quantile, which then needs no density: a value is too low if too few rows lie at or below it. The law of that
/// count is the widest, on each side, of the binomial, the simulation's, and Student's t on the share's log-odds.
/// </summary>
/// <param name="sorted">The rows, smallest first.</param>
/// <param name="probability">The quantile's.</param>
/// <param name="shareError">The cosine standard error of the share of rows below the quantile.</param>
/// <param name="freedom">ν.</param>
/// <param name="shares">The share of rows below the model's quantile in each simulated series, smallest first.</param>
internal sealed class QuantileCurve(double[] sorted, double probability, double shareError, int freedom, double[] shares)
    : ConfidenceCurve
{
    private int Rows => sorted.Length;

    public override int Series => shares.Length;

    /// <summary>The share's error, over the density that the rows within two such errors show; null where they run out.</summary>
    public override double? StandardError
    {
        get
        {
            double error = shareError > 0 ? shareError : Math.Sqrt(probability * (1 - probability) / Rows);
            if (Series > 0)
            {
                // The model errs on the persistent side on purpose, so its error counts for half.
                error = Math.Sqrt(error * Math.Sqrt(shares.Sum(share => Math.Pow(share - probability, 2)) / Series));
            }

            int below = (int)Math.Max(0, Math.Floor(((probability - (2 * error)) * Rows) - 0.5));
            int above = (int)Math.Min(Rows - 1, Math.Ceiling(((probability + (2 * error)) * Rows) - 0.5));
            bool hasRowsBeyond = Math.Min(probability, 1 - probability) > error;
            return hasRowsBeyond && above > below
                ? Analysis.Finite(error * Rows * (sorted[above] - sorted[below]) / (above - below))
                : null;
        }
    }

    public override TailChance TooLow(double value) => ChanceOfAtMost(AtMost(sorted, value));

    public override TailChance TooHigh(double value) => ChanceOfAtLeast(Rows - AtLeast(sorted, value));

    public override double? Lower(double tail)
    {
        int leastCount = FirstCount(count => ChanceOfAtMost(count).Value > tail);
        return leastCount == 0 ? null : sorted[leastCount - 1];
    }

    public override double? Upper(double tail)
    {
        int tooMany = FirstCount(count => ChanceOfAtLeast(count).Value <= tail);
        return tooMany > Rows ? null : sorted[tooMany - 1];
    }

    private TailChance ChanceOfAtMost(int count)
    {
        double binomial = count >= Rows ? 1 : SpecialFunctions.BetaRegularized(Rows - count, count + 1, 1 - probability);
        var exact = new TailChance(Math.Max(binomial, StudentChance(count, sign: 1)));
        return Series == 0 ? exact : TailChance.Larger(exact, TailChance.Simulated(AtMost(shares, (count + 0.5) / Rows), Series));
    }

    private TailChance ChanceOfAtLeast(int count)
    {
        double binomial = count <= 0 ? 1 : SpecialFunctions.BetaRegularized(count, Rows - count + 1, probability);
        var exact = new TailChance(Math.Max(binomial, StudentChance(count, sign: -1)));
        return Series == 0
            ? exact
            : TailChance.Larger(exact, TailChance.Simulated(AtLeast(shares, (count - 0.5) / Rows), Series));
    }

    private double StudentChance(int count, int sign)
    {
        if (count == 0 || count == Rows || !(shareError > 0))
        {
            return 0;
        }

        double distance = SpecialFunctions.Logit((double)count / Rows) - SpecialFunctions.Logit(probability);
        return StudentT.CDF(0, 1, freedom, sign * distance * probability * (1 - probability) / shareError);
    }

    /// <summary>The least count from which on a condition holds; one more than the rows if it never does.</summary>
    private int FirstCount(Func<int, bool> holds)
    {
        int low = 0;
        int high = Rows + 1;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
