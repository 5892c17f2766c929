using System.Globalization;
using CsCheck;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

public sealed class NumberTests
{
    [Theory]
    [InlineData("1,234,567.5", 1234567.5)]
    [InlineData("1.234.567,5", 1234567.5)]
    [InlineData("1 234 567,5", 1234567.5)]
    [InlineData("1\u202F234,5", 1234.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("0,123", 0.123)]
    [InlineData("−1.5", -1.5)]
    [InlineData("1.5e−3", 0.0015)]
    [InlineData("1.0D+02", 100)]
    [InlineData("(1.5)", -1.5)]
    [InlineData("1.5-", -1.5)]
    [InlineData("-$1,200.50", -1200.5)]
    [InlineData("1.200,50 €", 1200.5)]
    [InlineData("１２．５", 12.5)]
    [InlineData("7.1%", 0.071)]
    [InlineData("-7,1 %", -0.071)]
    public void Reads_a_number_as_it_is_written(string cell, double expected) =>
        Assert.Equal([expected, 0, expected], Files.Read($"year;x\n2001;{cell}\n2002;0\n2003;{cell}\n").Values());

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("12.5kg")]
    [InlineData("1-2")]
    [InlineData("--1")]
    [InlineData("(-1)")]
    [InlineData("1e")]
    [InlineData("1e999")]
    [InlineData("0x10")]
    [InlineData("<0.5")]
    [InlineData("1 2")]
    [InlineData("2,5")]
    [InlineData("2.5%")]
    [InlineData("2024-01-01")]
    public void Names_the_line_and_column_of_a_cell_that_does_not_belong(string cell) =>
        Assert.StartsWith(
            $"file, line 4, column 'x': '{cell}' is not",
            Files.Refusal($"year;x\n2001;1.5\n2002;2.5\n2003;{cell}\n2004;3.5\n"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("year,x\n2001,\"1,120\"\n2002,963\n", DecimalMark.Point)]
    [InlineData("year;x\n2001;1.120\n2002;963\n", DecimalMark.Comma)]
    [InlineData("x\n1.120\n963\n", DecimalMark.Comma)]
    [InlineData("x\n1,120\n963\n", DecimalMark.Point)]
    public void Asks_when_a_mark_could_be_decimal_or_thousands(string text, DecimalMark mark)
    {
        Assert.Contains("--decimal", Files.Refusal(text), StringComparison.Ordinal);
        Assert.Equal([1120, 963], Files.Read(text, new ReadOptions { DecimalMark = mark }).Values());
    }

    [Fact]
    public void Another_cell_or_column_settles_the_mark()
    {
        Assert.Equal([1.12, 9.5], Files.Read("year;x\n2001;1,120\n2002;9,5\n").Values());
        Assert.Equal([1120, 963], Files.Read("price;x\n2,5;1.120\n3,5;963\n", new ReadOptions { Columns = ["x"] }).Values());
    }

    [Fact]
    public void A_doubt_far_below_the_first_rows_is_still_raised() =>
        Assert.Contains(
            "line 5002",
            Files.Refusal("a;x\n" + string.Concat(Enumerable.Repeat("a;7\n", 5000)) + "a;1,234\n"),
            StringComparison.Ordinal
        );

    [Fact]
    public void Percentages_are_said_to_be_fractions() => Assert.Equal(["percent"], Files.Read("x\n5%\n7%\n").Codes());

    [Fact]
    public void Any_numbers_survive_any_delimiter_mark_and_line_end()
    {
        var tables = Gen.Select(
            Gen.Double[-1e7, 1e7].Array[3, 40],
            Gen.OneOf(",", ";", "\t", "|", "   "),
            Gen.Bool,
            Gen.OneOf("\n", "\r\n", "\r"),
            Gen.OneOf("R", "E16", "N5")
        );
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 300; trial++)
        {
            (double[] values, string delimiter, bool decimalComma, string lineEnd, string format) = tables.Generate(
                random,
                null,
                out _
            );
            var numbers = new NumberFormatInfo
            {
                NumberDecimalSeparator = decimalComma ? "," : ".",
                NumberGroupSeparator = decimalComma ? "." : ",",
            };
            string[] cells = [.. values.Prepend(0.25).Select(value => value.ToString(format, numbers))];
            string text =
                $"year{delimiter}x{lineEnd}"
                + string.Concat(
                    cells.Select((cell, row) => $"{1900 + row}{delimiter}{(delimiter == "," ? $"\"{cell}\"" : cell)}{lineEnd}")
                );

            Assert.Equal(
                cells.Select(cell => double.Parse(cell, NumberStyles.Float | NumberStyles.AllowThousands, numbers)),
                Files.Read(text).Values()
            );
        }
    }

    [Fact]
    public void Plain_decimals_are_rounded_as_the_framework_rounds_them()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string digits = random.NextInt64((long)Math.Pow(10, random.Next(1, 19))).ToString(CultureInfo.InvariantCulture);
            string cell = (random.Next(2) == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");

            Assert.Equal(double.Parse(cell, CultureInfo.InvariantCulture), NumberText.ValueOf(cell));
        }
    }

    [Fact]
    public void Any_text_gives_data_or_a_refusal()
    {
        string[] pieces =
        [
            "1",
            "25",
            "0",
            ".",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\n",
            "\n",
            "\r",
            "\"",
            "#",
            "-",
            "x",
            "year",
            "NA",
            "%",
            "e",
            "2024-01-02",
            "3/4/2020",
            "total",
            "|",
            "(",
            "é",
            "\n1,2",
            "\n3.5",
        ];
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(30)));
            var options = new ReadOptions
            {
                Missing = (MissingValues)random.Next(2),
                Header = random.Next(4) switch
                {
                    0 => true,
                    1 => false,
                    _ => null,
                },
                Skip = random.Next(4) == 0 ? random.Next(3) : null,
                Columns = random.Next(2) == 0 ? ["1"] : [],
            };
            Exception? problem = Record.Exception(() => read += Math.Sign(Files.Read(text, options).Rows));
            Assert.True(
                problem is null or JabInputException,
                $"{System.Text.Json.JsonSerializer.Serialize(text)} {options}: {problem}"
            );
        }

        Assert.InRange(read, 100, 4900);
    }
}
