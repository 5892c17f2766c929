namespace JabCluster.Statistics.Tests;

public class CustomStatisticTests
{
    private static readonly StatisticRegistry Registry = new StatisticRegistry()
        .Add("rms", new RootMeanSquare(false))
        .Add("studentized-rms", new RootMeanSquare(true));

    private static readonly RunRequest AsFormula = new()
    {
        Statistic = "sqrt(mean(x^2))",
        Replicates = 3000,
        Jab = JabMethod.Reuse,
        Delete = 4,
        Targets = ["variance"],
    };

    [Theory]
    [InlineData("studentized-rms", IntervalMethod.Studentized)]
    [InlineData("rms", IntervalMethod.Percentile)]
    public void It_gives_the_answers_of_the_same_formula(string name, IntervalMethod interval)
    {
        RunResult custom = Series.Nile.Run(AsFormula with { Statistic = name }, Registry),
            formula = Series.Nile.Run(AsFormula with { Intervals = [interval] });
        Assert.Equal(
            (name, interval, formula.BlockLength),
            (custom.Estimates[0].Name, custom.Estimates[0].Intervals[0].Method, custom.BlockLength)
        );
        Checks.Close(formula.Estimates[0].Intervals[0].Lower!.Value, custom.Estimates[0].Intervals[0].Lower, 1e-9);
        Checks.Close(formula.Estimates[0].Targets[0].Jab!.Variance!.Value, custom.Estimates[0].Targets[0].Jab!.Variance, 1e-7);
    }

    [Theory]
    [InlineData("studentized-rms")]
    [InlineData("rms")]
    public void It_is_calibrated_as_the_mean_of_its_influence_values_is(string name)
    {
        double[] squares = Array.ConvertAll(Series.Nile.Values(), value => value * value);
        Estimate mean = Series.Of(squares).Run(AsFormula with { Statistic = "mean" }).Estimates[0];

        Estimate custom = Series.Nile.Run(AsFormula with { Statistic = name }, Registry).Estimates[0];

        Checks.Close(
            (mean.Calibrated!.Upper!.Value - mean.Value) / (2 * custom.Value),
            custom.Calibrated!.Upper - custom.Value,
            1e-3
        );
    }

    [Fact]
    public void Numerical_influence_values_stand_in_for_a_formula()
    {
        var request = new VarianceRequest
        {
            Statistic = AsFormula.Statistic,
            Method = VarianceMethod.Influence,
            BlockLength = 5,
        };
        Checks.Close(
            Series.Nile.Variance(request).Estimates[0].StandardError!.Value,
            Series.Nile.Variance(request with { Statistic = "rms" }, Registry).Estimates[0].StandardError,
            1e-4
        );
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("RMS")]
    [InlineData("mean(x)")]
    public void A_name_that_would_be_ambiguous_is_refused(string name) =>
        Assert.Throws<ArgumentException>(() => Registry.Add(name, new RootMeanSquare(false)));

    private sealed class RootMeanSquare(bool hasInfluence) : CustomStatistic
    {
        public override bool HasInfluence => hasInfluence;

        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            double squares = 0,
                total = 0;
            for (int row = 0; row < weights.Length; row++)
            {
                squares += weights[row] * Math.Pow(columns[0].Values.Span[row], 2);
                total += weights[row];
            }

            values[0] = Math.Sqrt(squares / total);
        }

        public override void Influence(
            IReadOnlyList<DataColumn> columns,
            ReadOnlySpan<double> weights,
            int component,
            Span<double> influence
        )
        {
            double[] value = new double[1];
            Evaluate(columns, weights, value);
            for (int row = 0; row < weights.Length; row++)
            {
                influence[row] = Math.Pow(columns[0].Values.Span[row], 2) / (2 * value[0]);
            }
        }
    }
}
