using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData(46.5933, 6.18, "46.59")]
    [InlineData(1_000_000_046.5933, 6.18, "1000000046.59")]
    [InlineData(-0.0004, 6.18, "0.00")]
    [InlineData(4.65933e-7, 6.18e-8, "4.659e-7")]
    [InlineData(4.65933e20, 6.18e19, "4.659e20")]
    [InlineData(10_000, 0, "10000")]
    public void A_value_is_shown_to_the_place_of_its_error(double value, double error, string expected) =>
        Assert.Equal(expected, Figures.Beside(value, error));

    [Fact]
    public void What_is_shown_is_within_half_a_percent_of_the_error_of_the_value()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            double error = Math.Pow(10, (trial % 2 == 0 ? 24 : 200) * (random.NextDouble() - 0.5));
            double value = (random.NextDouble() - 0.5) * error * Math.Pow(10, random.Next(-4, 10));

            Assert.InRange(
                double.Parse(Figures.Beside(value, error), CultureInfo.InvariantCulture) - value,
                -0.00501 * error,
                0.00501 * error
            );
        }
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("say \"hi\", twice", "\"say \"\"hi\"\", twice\"")]
    [InlineData("flow", "flow")]
    public void Text_in_a_CSV_cell_cannot_become_a_formula(string text, string expected) =>
        Assert.Equal($"{expected},-1.5,\n", CsvText.Row(text, -1.5, null));

    [Fact]
    public void A_command_has_what_differs_from_the_defaults_and_what_changed_the_series()
    {
        var request = new RunRequest
        {
            Columns = ["it's $5"],
            Level = 0.9,
            PseudoValues = true,
        };

        string command = CommandText.Of(
            request,
            "my prices.csv",
            [new("sorted", ""), new("transform-log-return", ""), new("constant-data", "")]
        );

        Assert.Equal(
            @"jab run 'my prices.csv' --sort --transform log-return --level 0.9 --pseudo-values --column 'it'\''s $5'",
            command
        );
    }
}
