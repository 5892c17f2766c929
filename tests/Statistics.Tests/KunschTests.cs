namespace JabCluster.Statistics.Tests;

/// <summary>Künsch (1989).</summary>
public class KunschTests
{
    private static readonly Dictionary<string, VarianceRequest> Table2 = new()
    {
        ["jackknife, 1"] = new() { BlockLength = 1 },
        ["jackknife, tapered"] = new() { Weights = [0.25, 0.75, 1, 0.75, 0.25] },
        ["influence, 1"] = new() { Method = VarianceMethod.Influence, BlockLength = 1 },
        ["influence, tapered"] = new() { Method = VarianceMethod.Influence, LagWeights = [1, 0.83, 0.47, 0.17, 0.03] },
        ["bootstrap, 1"] = new()
        {
            Method = VarianceMethod.Bootstrap,
            BlockLength = 1,
            Replicates = 200_000,
        },
        ["bootstrap, 4"] = new()
        {
            Method = VarianceMethod.Bootstrap,
            BlockLength = 4,
            Replicates = 200_000,
        },
    };

    // The AR(1) slope and both AR(2) slopes, as recomputed in R and as printed. His bootstrap had 200 replicates, so an error of
    // 5%; R's is simulated too, and lacks the factor √(n₁/n).
    [Theory]
    [InlineData("jackknife, 1", new[] { 0.0479, 0.1122, 0.0987 }, 5e-5, new[] { 0.048, 0.113, 0.099 }, 0.02)]
    [InlineData("jackknife, tapered", new[] { 0.0362, 0.0746, 0.0865 }, 5e-5, new[] { 0.036, 0.075, 0.086 }, 0.02)]
    [InlineData("influence, 1", new[] { 0.0470, 0.1036, 0.0926 }, 5e-5, new[] { 0.047, 0.100, 0.090 }, 0.04)]
    [InlineData("influence, tapered", new[] { 0.0343, 0.0689, 0.0809 }, 5e-5, new[] { 0.035, 0.067, 0.078 }, 0.04)]
    [InlineData("bootstrap, 1", new[] { 0.048, 0.107, 0.095 }, 2.5e-3, new[] { 0.050, 0.105, 0.095 }, 0.15)]
    [InlineData("bootstrap, 4", new[] { 0.038, 0.078, 0.086 }, 2.5e-3, new[] { 0.035, 0.076, 0.086 }, 0.15)]
    public void Table_2_is_reproduced(string row, double[] recomputed, double rounding, double[] printed, double printedError)
    {
        IEnumerable<VarianceEstimate> Slopes(string statistic) =>
            Series.Sunspots.Variance(Table2[row] with { Statistic = statistic }).Estimates.SkipLast(1);
        VarianceEstimate[] slopes = [.. Slopes("ar:1"), .. Slopes("ar:2")];
        Assert.Equal([1.3724, -0.6763], slopes[1..].Select(slope => Math.Round(slope.Value, 4)));
        for (int i = 0; i < 3; i++)
        {
            Checks.Close(recomputed[i], slopes[i].StandardError, 0, rounding);
            Checks.Close(printed[i], slopes[i].StandardError, printedError);
        }
    }

    [Fact]
    public void Theorem_3_1_the_jackknife_of_a_mean_is_a_lag_weight_estimate() => Seeded.Cases(20, random =>
        {
            double[] x = Series.Autoregressive(random.Next(16, 40), 0.5, random.Next()),
                w = [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => 1 - random.NextDouble())];
            int n = x.Length,
                l = w.Length,
                starts = n - l + 1;
            double W(int i) => i >= 0 && i < l ? w[i] : 0;
            double V(int k) => Enumerable.Range(0, l).Sum(j => W(j) * W(j + k));
            double mean =
                Enumerable.Range(0, n).Sum(t => x[t] * Enumerable.Range(0, starts).Sum(j => W(t - j))) / w.Sum() / starts;
            double R(int k) =>
                Enumerable
                    .Range(0, n - k)
                    .Sum(t =>
                        Enumerable.Range(0, starts).Sum(j => W(t - j) * W(t + k - j))
                        / V(k)
                        / starts
                        * (x[t] - mean)
                        * (x[t + k] - mean)
                    );

            double expected = Enumerable.Range(1 - l, (2 * l) - 1).Select(Math.Abs).Sum(k => V(k) / V(0) * R(k)) / n;
            Checks.Close(
                Math.Sqrt(expected),
                Series.Of(x).Variance(new VarianceRequest { Weights = w }).Estimates[0].StandardError,
                1e-11
            );
        });

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void Theorem_3_4_the_bootstrap_and_jackknife_variances_of_a_mean_are_equal(int length)
    {
        DataSet data = Series.Load("tiny.csv", "x");
        double jackknife = data.Variance(new VarianceRequest { BlockLength = length }).Estimates[0].StandardError!.Value;
        Checks.Close(
            new ExactBootstrap(data, "mean", Scheme.Moving, length).Of("variance", 1).Value,
            jackknife * jackknife,
            1e-11
        );

        VarianceEstimate simulated = data.Variance(
            new VarianceRequest
            {
                BlockLength = length,
                Method = VarianceMethod.Bootstrap,
                Replicates = 500_000,
            }
        ).Estimates[0];
        Checks.WithinError(jackknife, simulated.StandardError, simulated.MonteCarloError, jackknife / 500);
    }

    [Fact]
    public void The_split_cosine_taper_is_his_5_1()
    {
        double[] ramp = [.. new[] { 0.5, 1.5, 2.5 }.Select(i => (1 - Math.Cos(Math.PI * i / 3)) / 2)];
        Assert.Equal([.. ramp, 1, .. Enumerable.Reverse(ramp)], Tapers.Weights(Taper.SplitCosine, 7));
    }
}
