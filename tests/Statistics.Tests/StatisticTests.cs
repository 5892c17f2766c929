using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class StatisticTests
{
    private static readonly DataSet Pair = Series.Load("returns.csv", "dax", "ftse");

    public static TheoryData<string> OfOneColumn =>
        [
            "mean",
            "variance",
            "sd",
            "skewness",
            "kurtosis",
            "sharpe",
            "autocovariance:2",
            "autocorrelation:1",
            "ar:3",
            "trimmed-mean:0.23",
            "huber",
            "gini-difference",
        ];

    [Fact]
    public void Estimates_match_MathNet()
    {
        (double[] x, double[] y) = (Pair.Values(0), Pair.Values(1));
        DataSet one = Series.Of(x);
        Checks.Close(x.Mean(), Value(one, "mean"), 1e-12);
        Checks.Close(x.PopulationVariance(), Value(one, "variance"), 1e-12);
        Checks.Close(x.PopulationStandardDeviation(), Value(one, "sd"), 1e-12);
        Checks.Close(x.PopulationSkewness(), Value(one, "skewness"), 1e-10);
        Checks.Close(x.PopulationKurtosis(), Value(one, "kurtosis"), 1e-10);
        Checks.Close(x.Mean() / x.PopulationStandardDeviation(), Value(one, "sharpe"), 1e-12);
        Checks.Close(x.QuantileCustom(0.9, QuantileDefinition.R2), Value(one, "quantile:0.9"), 1e-12);
        Checks.Close(x.PopulationCovariance(y), Value(Pair, "covariance"), 1e-12);
        Checks.Close(Correlation.Pearson(x, y), Value(Pair, "correlation"), 1e-12);
        Checks.Close(x.Mean() / y.Mean(), Value(Pair, "ratio"), 1e-12);
    }

    [Theory]
    [InlineData("median", 2.5, new[] { 1.0, 2, 3, 4 })]
    [InlineData("median", 2, new[] { 3.0, 1, 2 })]
    [InlineData("quantile:0.3", 2, new[] { 1.0, 2, 3, 4 })]
    [InlineData("trimmed-mean:0.2", 4, new[] { 100.0, 2, 4, 6, -50 })]
    [InlineData("trimmed-mean:0.125", 19.0 / 6, new[] { 1.0, 2, 3, 8 })]
    [InlineData("gini-difference", 4.0 / 3, new[] { 1.0, 2, 4 })]
    [InlineData("autocovariance:1", -1, new[] { 1.0, -1, 1, -1 })]
    [InlineData("autocorrelation:2", 1, new[] { 1.0, -1, 1, -1 })]
    public void Small_cases_give_the_values_worked_by_hand(string statistic, double expected, double[] values) =>
        Checks.Close(expected, Value(Series.Of(values), statistic), 1e-14);

    [Fact]
    public void Hubers_estimate_solves_its_equation()
    {
        double[] x = Pair.Values();
        double median = x.Median(),
            reach = 1.345 * 1.482602218505602 * x.Select(value => Math.Abs(value - median)).Median(),
            location = Value(Series.Of(x), "huber");
        Assert.Equal(0, x.Average(value => Math.Clamp(value - location, -reach, reach)) / reach, 1e-12);
    }

    [Fact]
    public void Regressions_match_a_QR_fit_with_the_intercept_last()
    {
        double[] x = Series.Sunspots.Values(),
            fit = MultipleRegression.QR(
                [.. Enumerable.Range(0, x.Length - 3).Select(t => new[] { x[t + 2], x[t + 1], x[t], 1 })],
                x[3..]
            );
        VarianceResult result = Series.Sunspots.Variance(new VarianceRequest { Statistic = "ar:3" });
        Assert.Equal(["ar1", "ar2", "ar3", "intercept"], result.Estimates.Select(estimate => estimate.Name));
        Assert.All(fit.Zip(result.Estimates), pair => Checks.Close(pair.First, pair.Second.Value, 1e-10));
    }

    [Fact]
    public void A_regression_too_wide_for_the_table_is_resampled_from_weights()
    {
        var request = new RunRequest
        {
            Statistic = "ar:6",
            BlockLength = 5,
            Jab = JabMethod.Off,
            Replicates = 500,
        };
        Estimate studentized = Series.Sunspots.Run(request).Estimates[0],
            plain = Series.Sunspots.Run(request with { Intervals = [IntervalMethod.Normal] }).Estimates[0];
        Checks.Close(plain.StandardError!.Value, studentized.StandardError, 1e-9);
        Assert.InRange(studentized.Value, studentized.Intervals[0].Lower!.Value, studentized.Intervals[0].Upper!.Value);
    }

    [Theory]
    [MemberData(nameof(OfOneColumn))]
    public void Influence_values_are_the_derivative_in_the_weights(string statistic)
    {
        Functional functional = Series.Of(Series.Autoregressive(40, 0.4, 1)).Bind(statistic);
        Seeded.Cases(30, random =>
        {
            const double Step = 1e-6;
            double[] weights = [.. Enumerable.Range(0, functional.SampleSize).Select(_ => 0.5 + random.NextDouble())];
            int tuple = random.Next(weights.Length);
            double[] Moved(double by) =>
                functional.ValuesAt([.. weights.Select((weight, at) => at == tuple ? weight + by : weight)]);
            double[] above = Moved(Step),
                below = Moved(-Step);
            double[][] influence = functional.InfluenceAt(weights);
            Assert.All(above.Index(), part =>
                Checks.Close(
                    weights.Sum() * (part.Item - below[part.Index]) / (2 * Step),
                    influence[part.Index][tuple],
                    1e-5,
                    1e-5
                )
            );
        });
    }

    [Theory]
    [InlineData("median")]
    [InlineData("quantile:0.25")]
    [InlineData("trimmed-mean:0.1")]
    [InlineData("gini-difference")]
    [InlineData("kurtosis")]
    public void Whole_weights_act_as_repeated_rows(string statistic)
    {
        double[] x = Series.Autoregressive(12, 0, 2);
        Functional functional = Series.Of(x).Bind(statistic);
        Seeded.Cases(100, random =>
        {
            int[] counts = [.. x.Select((_, row) => random.Next(row < 2 ? 1 : 0, 4))];
            double expected = Value(
                Series.Of([.. x.SelectMany((value, row) => Enumerable.Repeat(value, counts[row]))]),
                statistic
            );
            Checks.Close(
                expected,
                functional.Components[0].ToData(functional.ValuesAt(Array.ConvertAll(counts, count => (double)count))[0]),
                1e-10,
                1e-12
            );
        });
    }

    [Theory]
    [InlineData("averag", "There is no statistic 'averag'")]
    [InlineData("ar", "as in ar:1")]
    [InlineData("ar:1.5", "whole number")]
    [InlineData("quantile:95", "between 0 and 1")]
    [InlineData("trimmed-mean:0.5", "below 0.5")]
    [InlineData("mean:2", "takes no argument")]
    [InlineData("ratio", "takes two columns")]
    [InlineData("autocorrelation:99", "at least 101 rows")]
    public void A_bad_statistic_is_refused_with_the_fix(string statistic, string expected) =>
        Assert.Contains(expected, Series.Nile.Refusal(new RunRequest { Statistic = statistic }), StringComparison.Ordinal);

    private static double Value(DataSet data, string statistic)
    {
        Functional functional = data.Bind(statistic);
        return functional.Components[0].ToData(functional.Estimate[0]);
    }
}
