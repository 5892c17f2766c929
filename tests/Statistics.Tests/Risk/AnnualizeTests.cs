namespace JabCluster.Statistics.Tests;

public class AnnualizeTests
{
    private const double Year = 252;

    private static readonly DataSet Returns = new([
        .. Series.Load("returns.csv", "dax", "ftse").Columns.Select(column => column with { Values = column.Values[..200] }),
    ]);

    [Theory]
    [InlineData("mean", 1)]
    [InlineData("variance", 1)]
    [InlineData("covariance", 1)]
    [InlineData("sd", 0.5)]
    [InlineData("sharpe", 0.5)]
    [InlineData("sortino", 0.5)]
    [InlineData("sharpe(dax)-sharpe(ftse)", 0.5)]
    [InlineData("mean(0.6*dax+0.4*ftse-0.0001)/sd(dax)", 0.5)]
    [InlineData("mean(dax)-2*sd(dax)^2", 1)]
    [InlineData("correlation(dax,ftse)*sqrt(variance(dax))", 0.5)]
    public void Every_figure_is_in_annual_units(string statistic, double power)
    {
        double factor = Math.Pow(Year, power);
        var request = new RunRequest
        {
            Statistic = statistic,
            Columns = statistic == "covariance" || BoundStatistic.IsFormula(statistic) ? null : ["dax"],
            Replicates = 200,
            Jab = JabMethod.Edgeworth,
            Targets = ["variance", "root-quantile:0.9"],
            Null = 1e-4,
        };

        RunResult daily = Returns.Run(request);
        RunResult annual = Returns.Run(request with { Annualize = Year, Null = 1e-4 * factor });

        Assert.Equal((null, "per year"), (daily.Unit, annual.Unit));
        (Estimate byRow, Estimate byYear) = (daily.Estimates[0], annual.Estimates[0]);
        Assert.All(FiguresOf(byRow).Zip(FiguresOf(byYear)), pair => Checks.Close(factor * pair.First!.Value, pair.Second, 1e-9));
        Checks.Close(factor * factor * byRow.Targets[0].Value!.Value, byYear.Targets[0].Value, 1e-9);
        Checks.Close(byRow.Test!.PValue!.Value, byYear.Test!.PValue, 1e-9);
    }

    [Fact]
    public void Simulated_series_are_annualized_too()
    {
        var request = new VarianceRequest
        {
            Statistic = "sd",
            Columns = ["dax"],
            Method = VarianceMethod.Bootstrap,
            Scheme = Scheme.Sieve,
            Replicates = 100,
        };

        double? daily = Returns.Variance(request).Estimates[0].StandardError;

        Checks.Close(2 * daily!.Value, Returns.Variance(request with { Annualize = 4 }).Estimates[0].StandardError, 1e-12);
    }

    [Theory]
    [InlineData("median", "no power")]
    [InlineData("shortfall:0.05", "no power")]
    [InlineData("drawdown", "no power")]
    [InlineData("trend", "no power")]
    [InlineData("mean(x)/variance(x)", "the same by the row and by the year")]
    [InlineData("mean(x)-sd(x)", "grow differently")]
    [InlineData("mean(x)-0.02", "grow differently")]
    [InlineData("mean(x>0)", "other than returns")]
    [InlineData("mean(x*x)", "other than returns")]
    [InlineData("exp(mean(x))", "exponent")]
    public void It_is_refused_where_it_has_no_meaning(string statistic, string reason) =>
        Assert.Contains(
            reason,
            Returns.Refusal(
                new RunRequest
                {
                    Statistic = statistic,
                    Columns = ["dax"],
                    Annualize = Year,
                }
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(0)]
    [InlineData(-12)]
    [InlineData(double.NaN)]
    public void A_year_has_a_positive_number_of_rows(double rows) =>
        Assert.Contains(
            "rows in a year",
            Returns.Refusal(new RunRequest { Columns = ["dax"], Annualize = rows }),
            StringComparison.Ordinal
        );

    private static double?[] FiguresOf(Estimate estimate) =>
        [
            estimate.Value,
            estimate.StandardError,
            estimate.Intervals[0].Lower,
            estimate.Calibrated!.Upper,
            estimate.Calibrated.StandardError,
            estimate.Targets[1].Value,
        ];
}
