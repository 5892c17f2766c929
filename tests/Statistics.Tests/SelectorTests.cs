using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class SelectorTests
{
    // From the Python package arch.
    [Theory]
    [InlineData("sunspots.csv", "sunspots", 13.320163969628533, 15.24778140917951)]
    [InlineData("ar1-800.csv", "x", 6.828886802806527, 7.817123983957117)]
    [InlineData("nile.csv", "flow", 12.333494258282624, 14.11832653790586)]
    public void Politis_White_matches_arch(string file, string column, double stationary, double circular)
    {
        DataSet data = Series.Load(file, column);
        Checks.Close(stationary, data.Select(new BlockLengthRequest { Scheme = Scheme.Stationary }).Unrounded, 1e-9);
        Checks.Close(circular, data.Select(new BlockLengthRequest { Scheme = Scheme.Circular }).Unrounded, 1e-9);
    }

    [Theory]
    [InlineData(BlockLengthSelector.PolitisWhite)]
    [InlineData(BlockLengthSelector.Nppi)]
    [InlineData(BlockLengthSelector.Hhj)]
    public void The_median_choice_on_AR1_data_is_within_a_factor_of_two_of_the_best(BlockLengthSelector selector)
    {
        foreach ((int n, double rho) in new[] { (200, 0.3), (200, 0.7), (800, 0.5), (800, -0.5) })
        {
            double best = Math.Cbrt(1.5 * Math.Pow(2 * rho / (1 - (rho * rho)), 2) * n);
            double median = Enumerable
                .Range(1, 21)
                .Select(seed =>
                    Series
                        .Of(Series.Autoregressive(n, rho, seed))
                        .Select(new BlockLengthRequest { Method = selector, Replicates = 20_000 })
                        .Unrounded
                )
                .Median();
            TestContext.Current.TestOutputHelper?.WriteLine($"{selector}, n = {n}, rho = {rho}: {median / best:F2} of the best");
            Assert.InRange(median, best / 2, 2 * best);
        }
    }

    [Fact]
    public void Selectors_read_the_statistics_influence_values_and_not_the_column()
    {
        DataSet returns = Series.Load("returns.csv", "dax");
        double mean = returns.Values().Average();
        BlockLengthResult ofVariance = returns.Select(new BlockLengthRequest { Statistic = "variance" });
        Checks.Close(
            Series
                .Of([.. returns.Values().Select(value => Math.Pow(value - mean, 2))])
                .Select(new BlockLengthRequest())
                .Unrounded,
            ofVariance.Unrounded,
            1e-9
        );
        Assert.True(ofVariance.BlockLength > 3 * returns.Select(new BlockLengthRequest()).BlockLength);
    }

    // For a mean the bootstrap variance and its JAB have closed forms, which the jackknife and the delta method give.
    [Fact]
    public void NPPI_follows_its_formula()
    {
        double Variance(int length) =>
            Math.Pow(Series.Nile.Variance(new VarianceRequest { BlockLength = length }).Estimates[0].StandardError!.Value, 2);
        double jab = Series
            .Nile.Run(
                new RunRequest
                {
                    BlockLength = 3,
                    Targets = ["variance"],
                    Jab = JabMethod.Edgeworth,
                    Replicates = 10,
                }
            )
            .Estimates[0]
            .Targets[0]
            .Jab!.Variance!.Value;
        double expected = Math.Cbrt(2 * Math.Pow(2 * 3 * (Variance(3) - Variance(6)), 2) * 100 / (100.0 / 3 * jab));
        Checks.Close(
            expected,
            Series.Nile.Select(new BlockLengthRequest { Method = BlockLengthSelector.Nppi, Replicates = 1_000_000 }).Unrounded,
            0.02
        );
    }

    // The bias of a variance is minus the variance of the mean, so both must choose one length.
    [Fact]
    public void HHJ_for_the_bias_of_a_variance_chooses_as_for_the_variance_of_a_mean()
    {
        DataSet data = Series.Load("ar1-800.csv", "x");
        var request = new BlockLengthRequest { Method = BlockLengthSelector.Hhj };
        Checks.Close(
            data.Select(request).Unrounded,
            data.Select(request with { Statistic = "variance", Target = "bias" }).Unrounded,
            1e-12
        );
    }

    [Theory]
    [InlineData(BlockLengthSelector.Hhj)]
    [InlineData(BlockLengthSelector.Nppi)]
    public void A_run_uses_the_length_that_the_selector_gives_alone(BlockLengthSelector selector)
    {
        RunResult run = Series.Nile.Run(
            new RunRequest
            {
                BlockLength = selector,
                Targets = ["quantile:0.9"],
                Replicates = 1000,
            }
        );
        Assert.Equal(
            (Series.Nile.Select(new BlockLengthRequest { Method = selector, Target = "quantile:0.9" }).BlockLength, selector),
            (run.BlockLength, run.BlockLengthSelector)
        );
    }
}
