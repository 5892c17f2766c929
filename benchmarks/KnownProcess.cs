using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>A stationary process of mean zero whose autocorrelations are known.</summary>
/// <param name="Name">For a table.</param>
/// <param name="Simulate">From a generator and a length to a series.</param>
/// <param name="Autocorrelation">At a lag of one or more.</param>
internal sealed record KnownProcess(string Name, Func<Random, int, double[]> Simulate, Func<int, double> Autocorrelation)
{
    private const int Lead = 2000;

    /// <summary>x(t) = ar · x(t − 1) + e(t) + ma · e(t − 1).</summary>
    public static KnownProcess Arma(double ar, double ma = 0)
    {
        double first = (1 + (ar * ma)) * (ar + ma) / (1 + (2 * ar * ma) + (ma * ma));
        return new(ma == 0 ? $"AR {ar}" : $"ARMA({ar}, {ma})", Series, lag => first * Math.Pow(ar, lag - 1));

        double[] Series(Random random, int rows)
        {
            double[] shocks = new double[Lead + rows];
            Normal.Samples(random, shocks, 0, 1);
            double[] values = new double[shocks.Length];
            for (int t = 1; t < values.Length; t++)
            {
                values[t] = (ar * values[t - 1]) + shocks[t] + (ma * shocks[t - 1]);
            }

            return values[Lead..];
        }
    }

    /// <summary>
    /// Standard normal noise about a level of plus or minus <paramref name="level"/>, which now and then flips.
    /// </summary>
    public static KnownProcess TwoModes(double level, double flipChance)
    {
        double share = level * level / (1 + (level * level));
        return new($"Modes ±{level}, flip {flipChance}", Series, lag => share * Math.Pow(1 - (2 * flipChance), lag));

        double[] Series(Random random, int rows)
        {
            double mode = random.Next(2) == 0 ? level : -level;
            double[] values = new double[rows];
            for (int t = 0; t < rows; t++)
            {
                mode = random.NextDouble() < flipChance ? -mode : mode;
                values[t] = mode + Normal.Sample(random, 0, 1);
            }

            return values;
        }
    }

    /// <summary>The variance of a row over that of the mean of these chains.</summary>
    public double EffectiveSize(IReadOnlyList<int> chains)
    {
        double OfSum(int rows) => rows + (2 * Enumerable.Range(1, rows - 1).Sum(lag => (rows - lag) * Autocorrelation(lag)));
        return Math.Pow(chains.Sum(), 2) / chains.Sum(OfSum);
    }

    public double[][] Chains(IReadOnlyList<int> lengths, int run)
    {
        var random = new Random(run);
        return [.. lengths.Select(rows => Simulate(random, rows))];
    }
}
