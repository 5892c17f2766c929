using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

/// <summary>Formulas that call built-in statistics.</summary>
public class FormulaCallTests
{
    private static readonly DataSet Returns = Series.Load("returns.csv", "dax", "ftse");
    private static readonly RunRequest Quick = new()
    {
        Replicates = 1000,
        BlockLength = 5,
        Jab = JabMethod.Off,
    };

    [Theory]
    [InlineData("sharpe(dax)", "sharpe")]
    [InlineData("autocorrelation(dax, 2)", "autocorrelation:2")]
    [InlineData("autocorrelation:2(dax)", "autocorrelation:2")]
    [InlineData("quantile(dax, 0.1)", "quantile:0.1")]
    [InlineData("trimmed-mean:0.2(dax)", "trimmed-mean:0.2")]
    [InlineData("gini-difference(dax)", "gini-difference")]
    public void A_call_alone_is_the_statistic(string formula, string statistic)
    {
        Estimate expected = Returns.Run(Quick with { Statistic = statistic, Columns = ["dax"] }).Estimates[0];

        Estimate called = Returns.Run(Quick with { Statistic = formula }).Estimates[0];

        Checks.Close(expected.Value, called.Value, 1e-10);
        Checks.Close(expected.StandardError!.Value, called.StandardError, 1e-8);
        Checks.Close(expected.Intervals[0].Lower!.Value, called.Intervals[0].Lower, 1e-6);
    }

    [Fact]
    public void A_difference_of_Sharpe_ratios_is_the_same_written_out()
    {
        const string WrittenOut = "mean(dax)/sqrt(mean(dax^2)-mean(dax)^2) - mean(ftse)/sqrt(mean(ftse^2)-mean(ftse)^2)";
        Estimate expected = Returns.Run(Quick with { Statistic = WrittenOut, Null = 0 }).Estimates[0];

        Estimate called = Returns.Run(Quick with { Statistic = "sharpe(dax)-sharpe(ftse)", Null = 0 }).Estimates[0];

        Checks.Close(expected.Calibrated!.Upper!.Value, called.Calibrated!.Upper, 1e-8);
        Checks.Close(expected.Test!.PValue!.Value, called.Test!.PValue, 1e-8);
    }

    [Fact]
    public void Parts_with_different_lags_see_the_same_tuples()
    {
        double[] dax = Returns.Values();
        double[] changes = [.. dax.Zip(dax[1..], (before, after) => after - before)];

        double value = Returns.Run(Quick with { Statistic = "median(dax - lag(dax, 1)) + 2*mean(dax)" }).Estimates[0].Value;

        Checks.Close(changes.Median() + (2 * dax[1..].Average()), value, 1e-10);
    }

    [Theory]
    [InlineData("ols(dax, ftse)", "several numbers")]
    [InlineData("correlation(dax)", "two columns")]
    [InlineData("quantile(dax)", "needs a probability")]
    [InlineData("mean(sd(dax))", "no function sd of single rows")]
    [InlineData("sharp(dax)", "no function sharp")]
    public void A_wrong_call_is_refused_with_its_place(string formula, string expected) =>
        Assert.Matches($"^Formula, character .*{expected}", Returns.Refusal(Quick with { Statistic = formula }));
}
