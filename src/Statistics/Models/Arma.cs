using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>The process x(t) = Σ Ar[i] x(t − 1 − i) + e(t) − Ma e(t − 1).</summary>
internal sealed record Arma(double[] Ar, double Ma = 0)
{
    // The start of a simulation is forgotten once this share of a shock's effect is left.
    private const double Forgotten = 0.05;

    /// <summary>The sum of the coefficients: 1 is a random walk.</summary>
    public double Persistence => Sums.Total(Ar);

    /// <summary>The long-run variance over the shocks' variance.</summary>
    public double LongRunRatio => Math.Pow((1 - Ma) / (1 - Persistence), 2);

    /// <summary>The process's variance over the shocks'; NaN if it is not stationary.</summary>
    public double VarianceRatio
    {
        get
        {
            // The Levinson recursion run backwards gives the partial autocorrelations, down to the first autocorrelation.
            double ratio = 1;
            double[] ar = [.. Ar];
            double partial = 0;
            for (int order = ar.Length; order > 0; order--)
            {
                partial = ar[order - 1];
                double unexplained = 1 - (partial * partial);
                if (!(unexplained > 0))
                {
                    return double.NaN;
                }

                ratio /= unexplained;
                double[] shorter = new double[order - 1];
                for (int i = 0; i < shorter.Length; i++)
                {
                    shorter[i] = (ar[i] + (partial * ar[order - 2 - i])) / unexplained;
                }

                ar = shorter;
            }

            return ratio * (1 + (Ma * Ma) - (2 * Ma * partial));
        }
    }

    /// <summary>The sum of the autocorrelations over all lags, on both sides: how many rows count as one.</summary>
    public double AutocorrelationTime => LongRunRatio / VarianceRatio;

    /// <summary>
    /// The same within a chain of so many rows, whose ends cut the sum short. It is exact for one coefficient and an ARMA(1,1);
    /// other models are taken to fade as the AR(1) with their time does.
    /// </summary>
    public double AutocorrelationTimeWithin(int rows)
    {
        double time = AutocorrelationTime;
        double fading = Ma > 0 ? Ar[0] : (time - 1) / (time + 1);
        return time <= 1 ? time : 1 + ((time - 1) * (1 - ((1 - Math.Pow(fading, rows)) / (rows * (1 - fading)))));
    }

    /// <summary>The same process with more persistence: as much of <paramref name="lift"/> as leaves it stationary.</summary>
    /// <param name="lift">What to add.</param>
    /// <param name="most">The persistence that a lift may reach.</param>
    public Arma Lifted(double lift, double most)
    {
        for (double share = 1; share > 0.1; share /= 2)
        {
            double[] ar = [.. Ar];
            ar[0] += share * Math.Max(0, Math.Min(lift, most - Persistence));
            var lifted = new Arma(ar, Ma);
            if (double.IsFinite(lifted.VarianceRatio))
            {
                return lifted;
            }
        }

        return this;
    }

    /// <summary>The steps until a simulation has forgotten its start, up to a limit.</summary>
    public int Memory(int most, double forgotten = Forgotten)
    {
        List<double> response = [1];
        for (int small = 0; small < Ar.Length && response.Count < most; )
        {
            response.Add(Prediction(CollectionsMarshal.AsSpan(response), response.Count));
            small = Math.Abs(response[^1]) < forgotten ? small + 1 : 0;
        }

        return response.Count;
    }

    /// <summary>
    /// The shocks behind a centred series. The first few, which lack a past, are as large as the series itself.
    /// </summary>
    public double[] Residuals(ReadOnlySpan<double> series)
    {
        double[] residuals = new double[series.Length];
        double previous = 0;
        for (int t = 0; t < series.Length; t++)
        {
            residuals[t] = previous = series[t] - Prediction(series, t) + (Ma * previous);
        }

        return residuals;
    }

    /// <summary>The autoregressive part at one step, with zeros before the start.</summary>
    public double Prediction(ReadOnlySpan<double> series, int t) => Past(Ar, series, t);

    /// <summary>Σ coefficients[i] · series[t − 1 − i], with zeros before the start.</summary>
    public static double Past(double[] coefficients, ReadOnlySpan<double> series, int t)
    {
        double sum = 0;
        for (int lag = Math.Min(coefficients.Length, t); lag > 0; lag--)
        {
            sum += coefficients[lag - 1] * series[t - lag];
        }

        return sum;
    }
}
