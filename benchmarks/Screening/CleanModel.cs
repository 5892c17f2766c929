using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>A stationary process with nothing to warn of.</summary>
/// <param name="Name">Its row in a table.</param>
/// <param name="Start">Makes the function that gives its next value.</param>
/// <param name="Mean">Its true mean.</param>
/// <param name="Chains">How many independent runs share the rows.</param>
internal sealed record CleanModel(string Name, Func<Random, Func<double>> Start, double Mean = 0, int Chains = 1)
{
    private const int WarmUp = 300;

    public static IReadOnlyList<CleanModel> All { get; } =
    [
        new("Independent", Arma(0)),
        new("AR −0.5", Arma(-0.5)),
        new("AR 0.5", Arma(0.5)),
        new("AR 0.8", Arma(0.8)),
        new("AR 0.9", Arma(0.9)),
        new("AR 0.95", Arma(0.95)),
        new("ARMA(0.92, −0.7)", Arma(0.92, ma: -0.7)),
        new("AR(1.4, −0.7), cycles of 11", Arma(1.4, -0.7)),
        new("AR(0.95, −0.9), cycles of 6", Arma(0.95, -0.9)),
        new("t:5", random => () => StudentT.Sample(random, 0, 1, 5)),
        new("Exponential", random => () => Exponential.Sample(random, 1), Mean: 1),
        new("GARCH(0.1, 0.85)", Garch),
        new("Poisson 0.5", random => () => Poisson.Sample(random, 0.5), Mean: 0.5),
        new("0/1, 5% ones", random => () => random.NextDouble() < 0.05 ? 1 : 0, Mean: 0.05),
        new("0/1, stays with 0.9", Switching, Mean: 0.5),
        new("AR 0.9 in steps of one sd", Mapped(Arma(0.9), value => 0.1 * Math.Round(value / 2.3))),
        new("Metropolis, accepts 44%", Metropolis(2.4)),
        new("Metropolis, accepts 16%", Metropolis(8)),
        new("Four chains, independent", Arma(0), Chains: 4),
        new("Four chains, AR 0.9", Arma(0.9), Chains: 4),
        new("Four chains, ARMA", Arma(0.92, ma: -0.7), Chains: 4),
        new("Four chains, Metropolis 44%", Metropolis(2.4), Chains: 4),
    ];

    public static CleanModel Named(string name) => All.Single(model => model.Name == name);

    /// <param name="rows">In all chains together.</param>
    /// <param name="run">Picks the random numbers.</param>
    public double[][] Draw(int rows, int run)
    {
        var random = new Random(new Random(run).Next() ^ rows);
        return [.. Enumerable.Range(0, Chains).Select(_ => Chain(Start(random), rows / Chains))];
    }

    private static double[] Chain(Func<double> next, int rows)
    {
        double[] values = new double[WarmUp + rows];
        foreach (ref double value in values.AsSpan())
        {
            value = next();
        }

        return values[WarmUp..];
    }

    private static Func<Random, Func<double>> Arma(double ar1, double ar2 = 0, double ma = 0) =>
        random =>
        {
            (double last, double earlier, double lastShock) = (0, 0, 0);
            return () =>
            {
                double shock = Normal.Sample(random, 0, 1);
                (last, earlier, lastShock) = ((ar1 * last) + (ar2 * earlier) + shock + (ma * lastShock), last, shock);
                return last;
            };
        };

    private static Func<Random, Func<double>> Mapped(Func<Random, Func<double>> start, Func<double, double> map) =>
        random =>
        {
            Func<double> next = start(random);
            return () => map(next());
        };

    private static Func<double> Garch(Random random)
    {
        (double variance, double last) = (1, 0);
        return () =>
        {
            variance = 0.05 + (0.1 * last * last) + (0.85 * variance);
            return last = Normal.Sample(random, 0, Math.Sqrt(variance));
        };
    }

    private static Func<double> Switching(Random random)
    {
        double state = 0;
        return () => state = random.NextDouble() < 0.9 ? state : 1 - state;
    }

    /// <summary>A random walk on the standard normal law.</summary>
    private static Func<Random, Func<double>> Metropolis(double step) =>
        random =>
        {
            double state = 0;
            return () =>
            {
                double proposal = Normal.Sample(random, state, step);
                return state = 2 * Math.Log(random.NextDouble()) < (state * state) - (proposal * proposal) ? proposal : state;
            };
        };
}
