using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class DrawdownTests
{
    private static readonly DataSet Dax = Series.Load("returns.csv", "dax");
    private static readonly RunRequest Paths = new() { Statistic = "drawdown", Replicates = 75 };

    [Theory]
    [InlineData(Scheme.Moving, 14, null)]
    [InlineData(Scheme.Moving, 10, 250)]
    [InlineData(Scheme.Moving, 30, 7)]
    [InlineData(Scheme.Moving, 3, 769)]
    [InlineData(Scheme.Circular, 900, 5000)]
    [InlineData(Scheme.Nonoverlapping, 7, 100)]
    [InlineData(Scheme.Iid, 1, 513)]
    [InlineData(Scheme.Iid, 1, 1)]
    [InlineData(Scheme.Stationary, 12, 2500)]
    public void Each_path_equals_a_plain_loop_over_its_rows(Scheme scheme, int blockLength, int? horizon)
    {
        RunRequest request = Paths with { Scheme = scheme, BlockLength = blockLength, Horizon = horizon };
        double[] x = Dax.Values();

        RunResult result = Dax.Run(request);
        var draws = new Draws(Dax, request, result);

        int[][] paths = [.. draws.Indices(TestContext.Current.CancellationToken)];
        double[] plain = Array.ConvertAll(paths, rows => PlainLoop(rows.Select(row => x[row - 1])));
        Assert.All(paths, rows => Assert.Equal(horizon ?? x.Length, rows.Length));
        Assert.All(plain.Zip(draws.Replicates(TestContext.Current.CancellationToken)), pair =>
            Checks.Close(pair.First, pair.Second[0], 0, 1e-12)
        );

        // Of 75 paths, the range runs from the second to the second last, with no centring or rescaling.
        Array.Sort(plain);
        Checks.Close(plain[1], result.Estimates[0].Intervals[0].Lower, 0, 1e-12);
        Checks.Close(plain[^2], result.Estimates[0].Intervals[0].Upper, 0, 1e-12);
        Checks.Close(PlainLoop(x), result.Estimates[0].Value, 1e-12);
    }

    [Fact]
    public void Many_paths_give_the_law_that_enumeration_does()
    {
        const int Horizon = 6;
        double[] x = [0.05, -0.1, 0.02, -0.03];
        double[] all =
        [
            .. Enumerable
                .Range(0, 1 << (2 * Horizon))
                .Select(path => PlainLoop(Enumerable.Range(0, Horizon).Select(row => x[(path >> (2 * row)) & 3]))),
        ];
        Array.Sort(all);

        RunResult result = Series
            .Of(x)
            .Run(
                Paths with
                {
                    Scheme = Scheme.Iid,
                    Horizon = Horizon,
                    Replicates = 200_000,
                    Targets = ["cdf:0.2", "quantile:0.5"],
                }
            );

        IReadOnlyList<TargetResult> targets = result.Estimates[0].Targets;
        Checks.WithinError(all.Average(value => value <= 0.2 ? 1.0 : 0), targets[0].Value, targets[0].MonteCarloError, 0.002);
        Checks.Close(all[all.Length / 2], targets[1].Value, 1e-9);
        Assert.Contains("not a confidence interval", result.Warning("path-distribution"), StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_and_vector_widths_change_no_byte()
    {
        RunRequest request = Paths with { BlockLength = 9, Horizon = 250, Replicates = 20_001 };
        LocalRunner[] runners =
        [
            new() { Threads = 3 },
            .. Enum.GetValues<LaneWidth>()
                .Where(width => width < LaneWidths.Widest)
                .Select(width => new LocalRunner { Width = width }),
        ];

        string expected = JabJson.Write(Dax.Execute(request));

        Assert.All(runners, runner => Assert.Equal(expected, JabJson.Write(Dax.Execute(request, runner))));
    }

    [Fact]
    public void A_sieve_simulates_past_the_length_of_the_data()
    {
        // With a steady loss of 0.1% a row and next to no noise, the drawdown is known.
        DataSet losses = Series.Of([.. Series.Autoregressive(100, 0, seed: 1).Select(noise => (1e-6 * noise) - 0.001)]);

        Interval range = losses.Run(Paths with { Scheme = Scheme.Sieve, Horizon = 500 }).Estimates[0].Intervals[0];

        Checks.Close(1 - Math.Exp(-0.5), range.Lower, 1e-3);
        Checks.Close(1 - Math.Exp(-0.5), range.Upper, 1e-3);
    }

    [Fact]
    public void No_observed_fall_crosses_chains_and_the_longest_sets_the_horizon()
    {
        DataSet chains = DataSet.OfChains([
            [0.01, 0.02, -0.01, -0.04],
            [-0.03, -0.01, 0.05, 0.01, 0.01],
        ]);

        RunResult result = chains.Run(Paths with { BlockLength = 2 });

        Checks.Close(1 - Math.Exp(-0.05), result.Estimates[0].Value, 1e-12);
        Assert.Equal(5, result.Horizon);
    }

    [Fact]
    public void Blocks_are_long_enough_for_clustered_volatility() =>
        Assert.True(Dax.Run(Paths).BlockLength > 5 * Dax.Select(new BlockLengthRequest()).BlockLength);

    [Fact]
    public void Prices_and_percentages_are_caught_and_the_advice_works()
    {
        DataSet Times(double factor) => Series.Of([.. Dax.Values().Select(value => factor * value)]);

        Assert.Contains("LogReturn", Series.Nile.Refusal(Paths), StringComparison.Ordinal);
        Assert.Contains("drawdown(x/100)", Times(100).Refusal(Paths), StringComparison.Ordinal);
        Assert.Contains("drawdown(x/100)", Times(30).Run(Paths).Warning("not-log-returns"), StringComparison.Ordinal);
        Checks.Close(
            Dax.Run(Paths).Estimates[0].Intervals[0].Upper!.Value,
            Times(100).Run(Paths with { Statistic = "drawdown(x/100)" }).Estimates[0].Intervals[0].Upper,
            1e-12
        );
    }

    [Fact]
    public void Options_that_need_a_parameter_are_refused()
    {
        (AnalysisRequest Request, string Option)[] senseless =
        [
            (Paths with { Null = 0.2 }, "null"),
            (Paths with { Calibrate = true }, "calibrate"),
            (Paths with { Intervals = [IntervalMethod.Basic] }, "interval"),
            (Paths with { Jab = JabMethod.Coupled }, "jab"),
            (Paths with { Precision = 0.1, Replicates = null }, "precision"),
            (Paths with { Targets = ["bias"] }, "target"),
            (Paths with { Targets = ["root-quantile:0.9"] }, "target"),
            (Paths with { BlockLength = BlockLengthSelector.Nppi }, "blockLength"),
            (Paths with { Scheme = Scheme.Weighted }, "scheme"),
            (Paths with { Horizon = 0 }, "horizon"),
            (Paths with { Statistic = "mean", Horizon = 10 }, "horizon"),
            (Paths with { Statistic = "drawdown(x)-mean(x)" }, "statistic"),
            (Paths with { Statistic = "drawdown(lag(x,1))" }, "statistic"),
            (new VarianceRequest { Statistic = "drawdown" }, "statistic"),
        ];

        Assert.All(senseless, asked =>
            Assert.Equal(asked.Option, Assert.Throws<JabInputException>(() => Dax.Execute(asked.Request)).Option)
        );
    }

    private static double PlainLoop(IEnumerable<double> returns)
    {
        double wealth = 1;
        double peak = 1;
        double worst = 0;
        foreach (double row in returns)
        {
            wealth *= Math.Exp(row);
            peak = Math.Max(peak, wealth);
            worst = Math.Max(worst, 1 - (wealth / peak));
        }

        return worst;
    }
}
