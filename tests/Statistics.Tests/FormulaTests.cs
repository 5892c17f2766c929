using System.Globalization;

namespace JabCluster.Statistics.Tests;

public class FormulaTests
{
    private static readonly DataSet Data = Series.Load("tiny.csv", "x", "y");

    [Theory]
    [InlineData("mean", "mean(x)", "x")]
    [InlineData("variance", "mean(x^2) - mean(x)^2", "x")]
    [InlineData("sharpe", "mean(x) / sqrt(mean(x*x) - mean(x)**2)", "x")]
    [InlineData("ratio", "exp(log(mean(`y`)) - log(abs(mean(X)))) ^ -1", "x,y")]
    [InlineData("covariance", "mean(x*y) - mean(x)*mean(y)", "x,y")]
    [InlineData("autocovariance:1", "mean(x*lag(x,1)) - mean((x + lag(x,1))/2)^2", "x")]
    public void A_formula_equal_to_a_built_in_statistic_gives_the_same_answers(string builtIn, string formula, string columns)
    {
        var request = new RunRequest
        {
            Statistic = builtIn,
            Columns = columns.Split(','),
            Replicates = 5000,
            Jab = JabMethod.Coupled,
            Targets = ["cdf:0.5", "variance"],
            Intervals = Enum.GetValues<IntervalMethod>(),
        };
        DataSet data = new([new("x", Data.Values().Select(value => value + 5).ToArray()), Data.Columns[1]]);
        RunResult expected = data.Run(request),
            actual = data.Run(request with { Statistic = formula });

        Assert.Equal(expected.BlockLength, actual.BlockLength);
        Assert.All(Figures(expected).Zip(Figures(actual)), pair => Checks.Close(pair.First!.Value, pair.Second, 1e-8));

        static IEnumerable<double?> Figures(RunResult result) =>
            result.Estimates.SelectMany(estimate =>
                (double?[])
                    [
                        estimate.Value,
                        estimate.StandardError,
                        .. estimate.Intervals.SelectMany(interval => new[] { interval.Lower, interval.Upper }),
                        .. estimate.Targets.SelectMany(target =>
                            new[] { target.Value, target.Jab!.Variance, target.Jab.VarianceError }
                        ),
                    ]
            );
    }

    [Theory]
    [InlineData("-2^2 + 0*x", -4)]
    [InlineData("2^3^2 + 0*x", 512)]
    [InlineData("8/4/2 - 1 - 1 + x", 2)]
    [InlineData("(x > 2) + (x >= 3) + (x < 3) + (x <= 2) + (x == 3) + 10*(x != 3)", 3)]
    [InlineData("1e-1*x + .5E+1", 5.3)]
    [InlineData("x - lag(lag(x,1)^2, 1)", 2)]
    public void Precedence_and_lags_are_the_usual_ones(string formula, double onLastRow) =>
        Checks.Close(
            onLastRow,
            new Formula(formula, isRowWise: true).EvaluateRows([new("x", new double[] { 1, 2, 3 })])[^1],
            1e-15
        );

    [Theory]
    [InlineData("mean(x", 7, "expected )")]
    [InlineData("mean(x) + y", 11, "inside mean")]
    [InlineData("mean(x) > 1", 9, "not smooth")]
    [InlineData("mean(x - mean(x))", 10, "inside another")]
    [InlineData("mean(sin(x))", 6, "no function sin")]
    [InlineData("mean(lag(x,-1))", 12, "whole number")]
    [InlineData("mean(x * w)", 10, "no column 'w'")]
    [InlineData("mean(x) 2", 9, "expected an operator")]
    [InlineData("mean(1e999*x)", 6, "finite")]
    [InlineData("2 * mean(log(x - 0.6))", 5, "row 1")]
    public void An_error_points_at_the_character(string formula, int character, string cause)
    {
        string message = Data.Refusal(new RunRequest { Statistic = formula });
        Assert.Contains($"character {character} (", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Length_and_nesting_are_limited()
    {
        Assert.Contains(
            "limit is 1,000",
            Data.Refusal(new RunRequest { Statistic = $"mean(x{new string(' ', 1_000_000)})" }),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "32 deep",
            Data.Refusal(new RunRequest { Statistic = $"mean({new string('(', 400)}x{new string(')', 400)})" }),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "32 deep",
            Data.Refusal(new RunRequest { Statistic = $"mean({new string('-', 900)}x)" }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void X_stands_for_the_chosen_column_when_none_has_that_name() =>
        Assert.Equal(
            "sunspots",
            Assert.Single(Series.Sunspots.Variance(new VarianceRequest { Statistic = "mean(x*lag(x,1))/mean(x^2)" }).Input).Column
        );

    [Fact]
    public void A_formula_that_cancels_its_digits_says_so()
    {
        DataSet shifted = Series.Of([.. Series.Nile.Values().Select(value => value + 1e9)]);
        Assert.Contains(
            "rounding",
            shifted.Variance(new VarianceRequest { Statistic = "mean(x^2)-mean(x)^2" }).Warning("cancellation"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Random_formulas_evaluate_and_differentiate_as_written() => Seeded.Cases(300, random =>
        {
            (string text, Func<double, double, double> value) = RandomFormula(random, 4);
            var statistic = (SmoothFunctional)Data.Bind($"mean(x) + mean(y) + {text}");
            double x = Data.Values(0).Average(),
                y = Data.Values(1).Average(),
                rowX = Data.Values(0)[0],
                rowY = Data.Values(1)[0];
            double Along(double step) => value(x + (step * (rowX - x)), y + (step * (rowY - y))) + (step * (rowX - x + rowY - y));

            Checks.Close(x + y + Along(0), statistic.Estimate[0], 1e-10, 1e-10);
            Checks.Close(
                (Along(1e-6) - Along(-1e-6)) / 2e-6,
                statistic.InfluenceValues[0][0],
                1e-4,
                1e-6 * (1 + Math.Abs(Along(0)))
            );
        });

    [Fact]
    public void Any_text_parses_or_is_refused_in_one_line() => Seeded.Cases(5000, random =>
        {
            string text = string.Concat(
                Enumerable
                    .Range(0, random.Next(12))
                    .Select(_ =>
                        random.Pick(
                            "mean(",
                            "lag(",
                            "log(",
                            "(",
                            ")",
                            ")",
                            "x",
                            "y",
                            ",",
                            "1",
                            ".",
                            "e",
                            "-",
                            "*",
                            "^",
                            "<",
                            "=",
                            "`",
                            " ",
                            "\n",
                            "é"
                        )
                    )
            );
            Exception? problem = Record.Exception(() => Data.Bind($"mean({text})"));
            Assert.True(
                problem is null || (problem is JabInputException && !problem.Message.Contains('\n', StringComparison.Ordinal)),
                $"{text}: {problem}"
            );
        });

    private static (string Text, Func<double, double, double> Value) RandomFormula(Random random, int depth)
    {
        double number = random.Next(1, 30) / 10.0;
        if (depth == 0)
        {
            return random.Pick<(string, Func<double, double, double>)>(
                ("mean(x)", (x, _) => x),
                ("mean( y )", (_, y) => y),
                (number.ToString(CultureInfo.InvariantCulture), (_, _) => number)
            );
        }

        (string a, Func<double, double, double> f) = RandomFormula(random, depth - 1);
        (string b, Func<double, double, double> g) = RandomFormula(random, random.Next(depth));
        return random.Pick<(string, Func<double, double, double>)>(
            ($"({a}+{b})", (x, y) => f(x, y) + g(x, y)),
            ($"({a}-2*{b})", (x, y) => f(x, y) - (2 * g(x, y))),
            ($"({a}*{b})", (x, y) => f(x, y) * g(x, y)),
            ($"({a}/(1+{b}^2))", (x, y) => f(x, y) / (1 + Math.Pow(g(x, y), 2))),
            ($"log(1+abs({a}))", (x, y) => Math.Log(1 + Math.Abs(f(x, y)))),
            ($"exp(-{a}^2)", (x, y) => Math.Exp(-Math.Pow(f(x, y), 2))),
            ($"((2+{a}^2)^(1/sqrt(1+{b}^2)))", (x, y) =>
                Math.Pow(2 + Math.Pow(f(x, y), 2), 1 / Math.Sqrt(1 + Math.Pow(g(x, y), 2)))
            )
        );
    }
}
