using System.Numerics;
using MathNet.Numerics;

namespace JabCluster.Statistics;

/// <summary>
/// Finds a pattern that repeats every so many rows. It must predict the series better than an autoregression does alone,
/// which tells it from the cycles of a stationary process, whose phase drifts.
/// </summary>
internal sealed class Season
{
    private const int LeastRows = 20;
    private const int LeastCycles = 3;

    // The coefficients of one sine wave.
    private const int OfWave = 2;

    // Enough for three years of hours. More rows would only show patterns too faint to matter.
    private const int MostRows = 32_768;

    private const double Chance = 2e-3;

    // Of the variance about the trend.
    private const double LeastShare = 0.02;

    // Values are held within so many standard deviations, so that two wild rows do not make a period.
    private const double MostDeviations = 3;

    private readonly double[] _values;
    private readonly ChainSet _chains;
    private readonly int _longestPeriod;
    private readonly int _order;

    private Season(double[] values, ChainSet chains)
    {
        const int RowsForEachLag = 20;
        const int MostOrder = 8;
        (_values, _chains) = (values, chains);
        _longestPeriod = chains.Longest / LeastCycles;
        _order = Math.Clamp(chains.Shortest / RowsForEachLag, 2, MostOrder);
    }

    /// <param name="values">Small enough to square.</param>
    /// <param name="chains">Their seasons are counted from each one's start.</param>
    /// <returns>The period, if there is one.</returns>
    public static int? Find(double[] values, ChainSet chains)
    {
        List<double[]> pieces = [];
        int room = MostRows;
        foreach (Range range in chains.Ranges)
        {
            ReadOnlySpan<double> chain = values.AsSpan(range);
            if (Math.Min(chain.Length, room) >= LeastRows)
            {
                pieces.Add(chain[..Math.Min(chain.Length, room)].ToArray());
                Drift.RemoveLine(pieces[^1]);
                room -= pieces[^1].Length;
            }
        }

        if (pieces.Count == 0)
        {
            return null;
        }

        double[] examined = pieces is [double[] only] ? only : [.. pieces.SelectMany(piece => piece)];
        double bound = MostDeviations * Math.Sqrt(Sums.Dot(examined, examined) / examined.Length);
        foreach (ref double value in examined.AsSpan())
        {
            value = Math.Clamp(value, -bound, bound);
        }

        // What an exact line leaves is rounding error, which may well repeat.
        const double Rounding = 1e-9;
        return bound > Rounding ? new Season(examined, new ChainSet(pieces.Select(piece => piece.Length))).Period() : null;
    }

    /// <summary>The period of the first chain once the rows that its times show to be missing are put back.</summary>
    public static int? FindAcrossGaps(double[] values, DataSet data)
    {
        int rows = Math.Min(data.ChainSet.Lengths[0], MostRows);
        return
            data.Time is TimeAxis time
            && SeasonClock.Filled(values.AsSpan(0, rows), time.Values[..rows].ToArray()) is double[] filled
            ? Find(filled, ChainSet.One(filled.Length))
            : null;
    }

    /// <summary>The series less the mean of each of its seasons.</summary>
    public static double[] Without(double[] values, ChainSet chains, int period) =>
        Less(values, chains, Means(values, chains, period));

    private static double[] Means(double[] values, ChainSet chains, int period)
    {
        double[] means = new double[period];
        int[] counts = new int[period];
        foreach (Range range in chains.Ranges)
        {
            int season = 0;
            foreach (double value in values.AsSpan(range))
            {
                means[season] += value;
                counts[season]++;
                season = season + 1 == period ? 0 : season + 1;
            }
        }

        return [.. means.Zip(counts, (sum, count) => sum / count)];
    }

    private static double[] Less(double[] values, ChainSet chains, double[] pattern)
    {
        double[] left = [.. values];
        foreach (Range range in chains.Ranges)
        {
            int season = 0;
            foreach (ref double value in left.AsSpan(range))
            {
                value -= pattern[season];
                season = season + 1 == pattern.Length ? 0 : season + 1;
            }
        }

        return left;
    }

    /// <summary>The one sine wave in a pattern that has its whole period.</summary>
    private static double[] FirstHarmonic(double[] pattern)
    {
        Complex[] circle = [.. pattern.Select((_, season) => UnitCircle.At((double)season / pattern.Length))];
        Complex wave = 0;
        for (int season = 0; season < pattern.Length; season++)
        {
            wave += 2 * pattern[season] / pattern.Length * circle[season];
        }

        return Array.ConvertAll(circle, point => (wave * Complex.Conjugate(point)).Real);
    }

    private static double ExcessKurtosis(double[] centred)
    {
        double squares = Sums.Dot(centred, centred);
        double fourth = centred.Sum(value => value * value * value * value);
        return fourth > 0 ? (centred.Length * fourth / (squares * squares)) - 3 : 0;
    }

    private int? Period()
    {
        double[] products = new double[_chains.Longest];
        foreach (Range range in _chains.Ranges)
        {
            LagProducts.AddTo(products, _values.AsSpan(range));
        }

        // A smooth season stands out in the series itself, and a sharp one once the slow part is filtered out.
        int[] candidates =
        [
            .. new[] { Likeliest(products, 0), Likeliest(products, products[1] / products[0]) }.OfType<int>().Distinct(),
        ];
        if (candidates.Length == 0)
        {
            return null;
        }

        double plain = Unpredicted(_values);
        int? period = null;
        foreach (int candidate in candidates.Where(candidate => IsSeason(candidate, plain)).Select(Sharpened))
        {
            period = period is int first ? Extended(first, (int)Euclid.LeastCommonMultiple(first, candidate)) : candidate;
        }

        // The strongest harmonic may repeat several times in the true period, as a day does in a week.
        const int MostRepeats = 7;
        for (int repeats = 2; period is not null && repeats <= MostRepeats; repeats++)
        {
            period = Extended(period.Value, repeats * period.Value);
        }

        return period;
    }

    /// <summary>The period whose multiples have the largest autocorrelations, if those would be notable in white noise.</summary>
    /// <param name="products">At each lag.</param>
    /// <param name="filter">The share of each row to take from the next.</param>
    private int? Likeliest(double[] products, double filter)
    {
        const double LeastErrors = 3;
        double Filtered(int lag) =>
            ((1 + (filter * filter)) * products[lag]) - (filter * (products[Math.Abs(lag - 1)] + products[lag + 1]));

        double variance = Filtered(0) / _values.Length;
        double highest = LeastErrors;
        int? likeliest = null;
        for (int period = 2; period <= _longestPeriod; period++)
        {
            double sum = 0;
            double pairs = 0;
            for (int lag = period; lag + 1 < products.Length; lag += period)
            {
                sum += Filtered(lag);
                pairs += products.Length - lag;
            }

            double errors = sum / variance / Math.Sqrt(pairs * _values.Length / products.Length);
            if (errors > highest)
            {
                (highest, likeliest) = (errors, period);
            }
        }

        return likeliest;
    }

    private bool IsSeason(int period, double plain)
    {
        double[] means = Means(_values, _chains, period);
        if (Sums.Dot(means, means) / period < LeastShare * Sums.Dot(_values, _values) / _values.Length)
        {
            return false;
        }

        // A long, smooth season is lost among its many means, so one wave is tried too.

        return Gains(plain, Less(_values, _chains, means), period - 1, period)
            || (period - 1 > OfWave && Gains(plain, Less(_values, _chains, FirstHarmonic(means)), OfWave, OfWave + 1));
    }

    /// <summary>Autocorrelations place a long period only roughly, so this moves to the neighbour that fits best.</summary>
    private int Sharpened(int period)
    {
        const int LeastRough = 16;
        const int MostSteps = 64;
        int best = period;
        double least = Misfit(period);
        foreach (int step in (int[])[1, -1])
        {
            for (
                int next = period + step;
                next >= LeastRough && next <= _longestPeriod && Math.Abs(next - period) <= MostSteps;
                next += step
            )
            {
                double misfit = Misfit(next);
                if (!(misfit < least))
                {
                    break;
                }

                (least, best) = (misfit, next);
            }
        }

        return best;
    }

    /// <summary>Schwarz's criterion for the better of one wave and all the means.</summary>
    private double Misfit(int period)
    {
        double Of(Func<double[], double[]> shape, int fitted)
        {
            // The line that was taken out had caught a little of the season, so the two are fitted in turn.
            double[] left = Less(_values, _chains, shape(Means(_values, _chains, period)));
            foreach (Range range in _chains.Ranges)
            {
                Drift.RemoveLine(left.AsSpan(range));
            }

            left = Less(left, _chains, shape(Means(left, _chains, period)));
            return (left.Length * Math.Log(Sums.Dot(left, left))) + (fitted * Math.Log(left.Length));
        }

        return Math.Min(Of(FirstHarmonic, OfWave), Of(means => means, period - 1));
    }

    /// <summary>The multiple of a period if its further means are needed, and otherwise the period.</summary>
    private int Extended(int period, int multiple) =>
        multiple > period
        && multiple <= _longestPeriod
        && Gains(Unpredicted(Without(_values, _chains, period)), Without(_values, _chains, multiple), multiple - period, multiple)
            ? multiple
            : period;

    /// <summary>The F test of more coefficients, allowing for every period that might have been picked.</summary>
    /// <param name="before">The squares left without them.</param>
    /// <param name="left">The series less all that is fitted.</param>
    /// <param name="added">How many more.</param>
    /// <param name="fitted">How many in all.</param>
    private bool Gains(double before, double[] left, int added, int fitted)
    {
        const int OfLine = 2;
        double after = Unpredicted(left);
        int freedom = _values.Length - (_chains.Count * (_order + OfLine)) - _order - (fitted - 1);
        if (!(after < before))
        {
            return false;
        }

        // Means of a few rare events are far from normal, and their coincidences far likelier than the F law has them.
        double discount = 1 + (Math.Max(0, ExcessKurtosis(left)) * fitted / _values.Length);
        return SpecialFunctions.BetaRegularized(freedom / 2.0, added / 2.0, after / before)
            <= Math.Pow(Chance / _longestPeriod, discount);
    }

    /// <summary>The squares that an autoregression leaves, by elimination in the matrix of the lags' products.</summary>
    private double Unpredicted(double[] series)
    {
        // Column i is the series at lag order − i, so the last is the one predicted.
        int size = _order + 1;
        double[] products = new double[size * size];
        foreach (Range range in _chains.Ranges)
        {
            ReadOnlySpan<double> chain = series.AsSpan(range);
            for (int i = 0; i < size; i++)
            {
                for (int j = i; j < size; j++)
                {
                    products[(i * size) + j] += Sums.Dot(chain.Slice(i, chain.Length - _order), chain[j..]);
                }
            }
        }

        // An exact pattern leaves only rounding, which must neither be divided by nor count as a gain.
        double rounding = 1e-12 * Sums.Dot(_values, _values);
        double ridge = 1e-6 * products[^1];
        for (int pivot = 0; pivot < _order; pivot++)
        {
            for (int i = pivot + 1; i < size; i++)
            {
                double factor = products[(pivot * size) + i] / (products[(pivot * size) + pivot] + ridge + rounding);
                for (int j = i; j < size; j++)
                {
                    products[(i * size) + j] -= factor * products[(pivot * size) + j];
                }
            }
        }

        return Math.Max(products[^1], rounding);
    }
}
