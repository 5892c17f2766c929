using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class VarianceTests
{
    private static readonly VarianceRequest Bootstrap = new()
    {
        Method = VarianceMethod.Bootstrap,
        BlockLength = 6,
        Replicates = 100_000,
    };

    // Newey–West errors computed outside this project.
    [Fact]
    public void Bartlett_influence_errors_of_a_regression_are_Newey_West()
    {
        VarianceResult result = Series
            .Load("returns.csv", "dax", "ftse")
            .Variance(
                new VarianceRequest
                {
                    Statistic = "ols",
                    Method = VarianceMethod.Influence,
                    Window = LagWindow.Bartlett,
                    BlockLength = 6,
                }
            );
        Checks.Close(0.0474067421017168, result.Estimates[0].StandardError, 1e-6);
        Checks.Close(0.000187371696317786, result.Estimates[1].StandardError, 1e-6);
    }

    [Theory]
    [InlineData("mean", false)]
    [InlineData("mean", true)]
    [InlineData("median", false)]
    [InlineData("median", true)]
    public void Subseries_are_the_scaled_variance_over_stretches(string statistic, bool overlap)
    {
        double[] x = Series.Nile.Values();
        IEnumerable<double[]> stretches = Enumerable
            .Range(0, 95)
            .Where(start => overlap || start % 6 == 0)
            .Select(start => x[start..(start + 6)]);
        double expected = Math.Sqrt(
            0.06 * stretches.Select(stretch => statistic == "mean" ? stretch.Mean() : stretch.Median()).PopulationVariance()
        );
        Checks.Close(
            expected,
            Series
                .Nile.Variance(
                    new VarianceRequest
                    {
                        Statistic = statistic,
                        Method = VarianceMethod.Subseries,
                        BlockLength = 6,
                        Overlap = overlap,
                    }
                )
                .Estimates[0]
                .StandardError,
            1e-12
        );
    }

    [Fact]
    public void The_jackknife_of_a_general_statistic_deletes_each_block()
    {
        double[] x = Series.Nile.Values();
        double spread = Enumerable
            .Range(0, 91)
            .Select(start => x[..start].Concat(x[(start + 10)..]).Order().Skip(9).SkipLast(9).Mean())
            .PopulationVariance();
        Checks.Close(
            Math.Sqrt(90.0 * 90 / 100 / 10 * spread),
            Series
                .Nile.Variance(new VarianceRequest { Statistic = "trimmed-mean:0.1", BlockLength = 10 })
                .Estimates[0]
                .StandardError,
            1e-11
        );
    }

    [Theory]
    [InlineData(Scheme.Stationary)]
    [InlineData(Scheme.Weighted)]
    [InlineData(Scheme.Circular)]
    [InlineData(Scheme.Tapered)]
    [InlineData(Scheme.Iid)]
    public void Each_scheme_gives_a_mean_its_closed_form_variance(Scheme scheme)
    {
        double[] x = Series.Nile.Values();
        double mean = x.Mean();
        double Wrapped(int lag) => Enumerable.Range(0, 100).Average(t => (x[t] - mean) * (x[(t + lag) % 100] - mean));
        double LagSum(Func<int, double> weight) =>
            (Wrapped(0) + (2 * Enumerable.Range(1, 99).Sum(lag => weight(lag) * Wrapped(lag)))) / 100;
        double expected = scheme switch
        {
            // Politis and Romano (1994), Lemma 1.
            Scheme.Stationary => Math.Sqrt(LagSum(lag => (1 - (lag / 100.0)) * Math.Pow(5.0 / 6, lag))),
            Scheme.Tapered => 26.436419278747962,
            Scheme.Iid => Math.Sqrt(LagSum(_ => 0)),
            _ => Math.Sqrt(LagSum(lag => Math.Max(0, 1 - (lag / 6.0)))),
        };
        VarianceEstimate estimate = Series
            .Nile.Variance(Bootstrap with { Scheme = scheme, BlockLength = scheme == Scheme.Iid ? 1 : 6 })
            .Estimates[0];
        Checks.WithinError(expected, estimate.StandardError, estimate.MonteCarloError, expected / 200);
    }

    // In a trend nearly all the variance comes from how many draws each part of the series gets.
    [Fact]
    public void A_series_too_long_for_the_cache_gives_a_mean_its_closed_form_variance()
    {
        double[] x = [.. Enumerable.Range(0, 100_001).Select(row => (double)row)];
        VarianceEstimate estimate = Series
            .Of(x)
            .Variance(Bootstrap with { Scheme = Scheme.Iid, BlockLength = 1, Replicates = 5000 })
            .Estimates[0];
        Checks.WithinError(Math.Sqrt(x.PopulationVariance() / x.Length), estimate.StandardError, estimate.MonteCarloError, 1.2);
    }

    [Fact]
    public void Fewer_rows_leave_the_error_of_a_mean_unchanged()
    {
        VarianceEstimate estimate = Series.Nile.Variance(Bootstrap with { ResampleSize = 20 }).Estimates[0];
        Checks.WithinError(
            Series.Nile.Variance(new VarianceRequest { BlockLength = 6 }).Estimates[0].StandardError!.Value,
            estimate.StandardError,
            estimate.MonteCarloError,
            0.2
        );
    }

    // The median of 41 draws is at most x when a binomial count reaches 21, which gives its law exactly.
    [Fact]
    public void The_truncated_variance_of_a_median_and_its_clipped_count_match_the_exact_law()
    {
        const double Reach = 25.26;
        const int Replicates = 100_000;
        double[] x = [.. Series.Nile.Values().Order()];
        double median = x.Median();
        double Expected(Func<double, double> value) =>
            Enumerable
                .Range(0, 100)
                .Sum(i => (Binomial.CDF(i / 100.0, 41, 20) - Binomial.CDF((i + 1) / 100.0, 41, 20)) * value(x[i] - median));
        double mean = Expected(d => Math.Clamp(d, -Reach, Reach)),
            variance = Expected(d => Math.Pow(Math.Clamp(d, -Reach, Reach) - mean, 2)),
            clipped = Expected(d => Math.Abs(d) > Reach ? 1 : 0);

        VarianceEstimate estimate = Series
            .Nile.Variance(
                new VarianceRequest
                {
                    Statistic = "median",
                    Scheme = Scheme.Iid,
                    Method = VarianceMethod.Truncated,
                    Truncate = Reach,
                    ResampleSize = 41,
                    Replicates = Replicates,
                }
            )
            .Estimates[0];
        Checks.WithinError(Math.Sqrt(0.41 * variance), estimate.StandardError, estimate.MonteCarloError, 0.05);
        Checks.Close(clipped * Replicates, estimate.Clipped, 0, 4 * Math.Sqrt(clipped * (1 - clipped) * Replicates));
    }

    [Fact]
    public void On_heavy_tails_the_truncated_variance_is_stable_across_seeds_and_the_plain_one_is_not()
    {
        var random = new Random(4);
        DataSet data = Series.Of([.. Enumerable.Range(0, 15).Select(_ => Math.Pow(Cauchy.Sample(random, 0, 1), 3))]);
        double Swing(VarianceMethod method)
        {
            double[] errors =
            [
                .. Enumerable
                    .Range(1, 20)
                    .Select(seed =>
                        data.Variance(
                                new VarianceRequest
                                {
                                    Statistic = "median",
                                    Scheme = Scheme.Iid,
                                    Method = method,
                                    Replicates = 4000,
                                    Seed = seed,
                                }
                            )
                            .Estimates[0]
                            .StandardError!.Value
                    ),
            ];
            return errors.Max() / errors.Min();
        }

        Assert.InRange(Swing(VarianceMethod.Truncated), 1, 1.25);
        Assert.InRange(Swing(VarianceMethod.Bootstrap), 3, double.MaxValue);
    }

    [Fact]
    public void The_default_truncation_depends_on_the_data_and_not_on_the_seed()
    {
        double? Truncation(int seed) =>
            Series
                .Load("returns.csv", "dax")
                .Variance(Bootstrap with { Method = VarianceMethod.Truncated, Replicates = 100, Seed = seed })
                .Estimates[0]
                .Truncation;
        Assert.Equal(Truncation(1)!.Value, Truncation(2));
    }

    [Fact]
    public void The_quartile_spread_of_a_nearly_normal_mean_is_its_standard_error()
    {
        DataSet data = Series.Load("ar1-800.csv", "x");
        VarianceEstimate spread = data.Variance(Bootstrap with { Method = VarianceMethod.QuantileSpread }).Estimates[0];
        double expected = data.Variance(new VarianceRequest { BlockLength = 6 }).Estimates[0].StandardError!.Value;
        Checks.WithinError(expected, spread.StandardError, spread.MonteCarloError, expected / 150);
    }

    // Moving the regressor by c turns the intercept into a + b·c, whose variance follows from the matrix.
    [Theory]
    [InlineData(VarianceMethod.Jackknife)]
    [InlineData(VarianceMethod.Influence)]
    [InlineData(VarianceMethod.Subseries)]
    [InlineData(VarianceMethod.Bootstrap)]
    public void The_covariance_matrix_predicts_the_error_of_a_shifted_intercept(VarianceMethod method)
    {
        const double Shift = 0.02;
        DataSet data = Series.Load("returns.csv", "dax", "ftse"),
            shifted = new([data.Columns[0], new("ftse", data.Values(1).Select(value => value - Shift).ToArray())]);
        VarianceRequest request = Bootstrap with { Statistic = "ols", Method = method, BlockLength = 30, Replicates = 20_000 };
        IReadOnlyList<IReadOnlyList<double?>> matrix = data.Variance(request).Covariance!;
        double expected = (matrix[1][1] + (Shift * (matrix[0][1] + matrix[1][0])) + (Shift * Shift * matrix[0][0]))!.Value;
        Checks.Close(Math.Sqrt(expected), shifted.Variance(request).Estimates[1].StandardError, 1e-9);
    }

    [Fact]
    public void All_gives_each_methods_own_answer_and_skips_what_is_undefined()
    {
        VarianceRequest request = Bootstrap with { Statistic = "median", Replicates = 2000 };
        VarianceResult all = Series.Nile.Variance(request with { Method = VarianceMethod.All });
        Assert.Equal(5, all.Estimates.Count);
        Assert.All(all.Estimates, estimate =>
            Assert.Equal(Series.Nile.Variance(request with { Method = estimate.Method }).Estimates[0], estimate)
        );
        Assert.Contains("influence", all.Warning("method-skipped"), StringComparison.Ordinal);
        Assert.Contains(
            "no stable influence",
            Series.Nile.Refusal(request with { Method = VarianceMethod.Influence }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_option_of_another_method_is_refused()
    {
        Assert.Contains("Method = Jackknife", Series.Nile.Refusal(Bootstrap with { Weights = [1] }), StringComparison.Ordinal);
        Assert.Contains("Method = Truncated", Series.Nile.Refusal(Bootstrap with { Truncate = 1 }), StringComparison.Ordinal);
        Assert.Contains(
            "Method = Bootstrap",
            Series.Nile.Refusal(new VarianceRequest { Scheme = Scheme.Stationary }),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "start with 1",
            Series.Nile.Refusal(new VarianceRequest { Method = VarianceMethod.Influence, LagWeights = [0.8, 0.4] }),
            StringComparison.Ordinal
        );
    }
}
