namespace JabCluster.Statistics.Tests;

/// <summary>What is singular or constant but for rounding has no value, in the data or in a resample.</summary>
public class RoundingTests
{
    private static readonly RunRequest Quick = new()
    {
        Replicates = 20_000,
        BlockLength = 1,
        Jab = JabMethod.Off,
    };

    [Theory]
    [InlineData(Scheme.Moving, 0.0, 1.0)]
    [InlineData(Scheme.Moving, 1000.1, 1000.7)]
    [InlineData(Scheme.Stationary, 0.3, 0.9)]
    public void A_resample_that_misses_every_row_of_a_dummy_has_no_slopes(Scheme scheme, double off, double on)
    {
        double[] dummy = [.. Enumerable.Range(0, 50).Select(row => row is 10 or 30 or 31 ? on : off)];
        var data = new DataSet([
            new("y", Series.Autoregressive(50, 0, 1)),
            new("x", Series.Autoregressive(50, 0, 2)),
            new("law", dummy),
        ]);

        Estimate law = data.Run(Quick with { Statistic = "ols", Scheme = scheme }).Estimates[1];

        double missing = Math.Pow(47.0 / 50, 50);
        Checks.WithinError(missing, law.UndefinedReplicates / 20_000.0, Math.Sqrt(missing * (1 - missing) / 20_000), 1);
        Assert.InRange(law.StandardError!.Value * (on - off), 0.05, 2);
    }

    [Fact]
    public void A_resample_on_which_two_regressors_agree_has_no_slopes()
    {
        double[] x = Series.Autoregressive(40, 0, 2);
        double[] nearly = [.. x.Select((value, row) => (0.3 * value) + (row == 7 ? 1 : 0))];
        var data = new DataSet([new("y", Series.Autoregressive(40, 0, 1)), new("x", x), new("nearly", nearly)]);

        Estimate slope = data.Run(Quick with { Statistic = "ols" }).Estimates[1];

        double missing = Math.Pow(39.0 / 40, 40);
        Checks.WithinError(missing, slope.UndefinedReplicates / 20_000.0, Math.Sqrt(missing * (1 - missing) / 20_000), 1);
    }

    [Theory]
    [InlineData("ratio")]
    [InlineData("mean(x)/mean(y)")]
    public void A_divisor_that_is_zero_but_for_rounding_gives_no_value(string statistic)
    {
        DataSet With(params double[] divisor) => new([new("x", Series.Autoregressive(divisor.Length, 0, 1)), new("y", divisor)]);
        RunRequest request = Quick with { Statistic = statistic };

        Assert.Contains("undefined", With(0.1, 0.2, -0.3, 0.1, 0.2, -0.3).Refusal(request), StringComparison.Ordinal);

        Estimate resampled = With(0.1, 0.2, -0.3, 0.1, 0.2, -0.2).Run(request).Estimates[0];
        Assert.InRange(resampled.UndefinedReplicates, 100, 5000);
        Assert.InRange(resampled.StandardError!.Value, 0, 100);
    }

    [Fact]
    public void A_column_that_differs_only_in_its_last_bit_is_constant()
    {
        DataSet data = Series.Of([.. Enumerable.Range(0, 30).Select(row => row % 3 == 0 ? 0.1 + 0.2 : 0.3)]);

        Assert.Contains("undefined", data.Refusal(Quick with { Statistic = "sharpe" }), StringComparison.Ordinal);
        Assert.Contains("constant", data.Run(Quick).Warning("constant-data"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_perfect_fit_has_no_effective_size()
    {
        double[] x = Series.Autoregressive(40, 0.5, 2);
        var data = new DataSet([new("y", Array.ConvertAll(x, value => 1.1 + (0.7 * value))), new("x", x)]);

        Assert.All(data.Run(Quick with { Statistic = "ols" }).Estimates, estimate =>
            Assert.Equal((null, null), (estimate.EffectiveSize, estimate.Calibrated!.Lower))
        );
    }
}
