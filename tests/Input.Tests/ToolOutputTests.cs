using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>Files in the shapes that programs and agencies write. Where a message gives advice, the test follows it.</summary>
public sealed class ToolOutputTests
{
    [Theory]
    [InlineData("r-one-column.txt", "--column depth", 20, 10.887)]
    [InlineData("usgs.rdb", "--column flow", 20, 139.8)]
    [InlineData("gromacs.xvg", "--column Density", 30, 1000.003003)]
    [InlineData("gromacs.xvg", "", 30, 1000.003003)]
    [InlineData("cmdstan.csv", "--column a", 30, 0.089633)]
    [InlineData("yfinance-3-rows.csv", "--column Close", 20, 20.4210)]
    [InlineData("lammps-log.txt", "--column Temp --table 1", 20, 0.991815)]
    public void Is_read_without_a_warning(string file, string options, int rows, double mean)
    {
        DataSet data = Files.Read(Files.Input(file), options);

        Assert.Equal(rows, data.Rows);
        Assert.Equal(mean, data.Values().Average(), 1e-6);
        Assert.Empty(data.Warnings);
    }

    // The draws alternate, and the prices wander.
    [Theory]
    [InlineData("cmdstan.csv", "--column a", 10, new string[0])]
    [InlineData("yfinance-3-rows.csv", "--column Close", 7, new[] { "block-length-capped" })]
    public void A_capped_block_length_is_warned_of_only_where_it_narrows_an_interval(
        string file,
        string options,
        int cap,
        string[] codes
    )
    {
        BlockLengthResult result = Jab.SelectBlockLength(
            Files.Read(Files.Input(file), options),
            new(),
            null,
            TestContext.Current.CancellationToken
        );

        Assert.Equal(cap, result.BlockLength);
        Assert.Equal(codes, result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void A_lone_zero_far_from_the_values_may_be_a_heading()
    {
        string text = Files.Input("pandas-series-header-0.csv");

        DataSet data = Files.Read(text, Files.Refusal(text).Advises("--header yes"));

        Assert.Equal(30, data.Rows);
        Assert.Equal(20.1678, data.Values().Average(), 1e-4);
    }

    [Fact]
    public void A_lone_zero_among_the_values_is_read_aloud_unless_others_are_whole_too()
    {
        string text = "0\n" + Files.Lines(10, row => $"{row - 4.5}");

        Assert.Equal(10, Files.Read(text, Files.Read(text).Warned("header-assumed").Advises("--header yes")).Rows);
        Assert.Empty(Files.Read(text, "--header no").Warnings);
        Assert.Empty(Files.Read(text + "3\n").Warnings);
    }

    [Fact]
    public void Two_tables_are_named()
    {
        string text = Files.Input("two-tables.csv");
        Files.Refusal(text, "--column Mkt-RF").Advises("--table: 1 (36 rows of 'Mkt-RF SMB', lines 3 to 39), 2 (3 rows");

        DataSet monthly = Files.Read(text, "--column Mkt-RF --table 1");

        Assert.Equal(0.55194, monthly.Values().Average(), 1e-5);
        Assert.Empty(monthly.Warnings);
        Assert.True(monthly.Time!.IsDate);
        Assert.Equal("Kept 36 of 39 rows, leaving out 3 outside table 1.", monthly.Selection);
        Assert.Equal([3.33, -13.62, 30.16], Files.Read(text, "--column Mkt-RF --table 2").Values());
    }

    [Fact]
    public void Years_joined_to_months_are_out_of_order()
    {
        string text = Files.Input("two-tables-advice-followed.csv");
        string advice = Files.Read(text, "--column Mkt-RF").Warned("time-unsorted").Advises("--rows 1:36");

        DataSet data = Files.Read(text, $"--column Mkt-RF {advice}");

        Assert.Equal(0.55194, data.Values().Average(), 1e-5);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("Mar-22")]
    [InlineData("Mrz-22")]
    public void Months_with_short_years_are_checked_even_if_one_is_no_date(string march)
    {
        string text = Files.Input("newest-first-mon-yy.csv").Replace("Mar-22", march, StringComparison.Ordinal);
        string advice = Files.Refusal(text, "--transform log-return").Advises("--sort");

        Assert.Equal(0.0057156, Files.Read(text, $"--transform log-return {advice}").Values().Average(), 1e-7);
    }

    [Fact]
    public void Returns_are_not_taken_across_tickers()
    {
        string text = Files.Input("long-prices.csv");
        double Spread(string options)
        {
            double[] returns = Files.Read(text, $"--transform log-return {options}").Values();
            return Math.Sqrt(returns.Average(value => Math.Pow(value - returns.Average(), 2)));
        }

        Assert.Equal(0.00917, Spread(Files.Refusal(text, "--transform log-return").Advises("--where ticker=AAA")), 1e-5);
        Assert.Equal(0.00976, Spread("--where ticker=BBB"), 1e-5);
        Files.Refusal(text, "--transform log-return --sort").Advises("--where ticker=AAA");
    }

    [Fact]
    public void The_only_table_of_a_log_is_read_aloud()
    {
        DataSet data = Files.Read(Files.Input("lammps-log.txt"), "--column Temp");

        Assert.Equal(0.991815, data.Values().Average(), 1e-9);
        data.Warned("lines-ignored").Advises("--table 1");
    }

    [Fact]
    public void Interleaved_chains_are_suspected()
    {
        string text = Files.Input("interleaved-chains.csv");

        DataSet data = Files.Read(text, Files.Read(text, "--column mu").Warned("chains-suspected").Advises("--chain chain"));

        Assert.Equal(Enumerable.Range(1, 8).Select(chain => new DataChain($"{chain}", 7)), data.Chains);
        Assert.Equal([2.304, 2.506], data.Values()[..2]);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Json_is_called_by_its_name()
    {
        Files.Refusal(Files.Input("one-line.json")).Advises("is JSON");
        Files.Refusal("[\n  {\n    \"score\": 1.5,\n    \"n\": 2\n  }\n]\n").Advises("is JSON");
        Assert.Equal([1.5, 2.5], Files.Read("{\"run\": \"a\"}\nyear,x\n2001,1.5\n2002,2.5\n").Values());
    }

    [Theory]
    [InlineData("***")]
    [InlineData("-----")]
    [InlineData("////")]
    [InlineData(":")]
    public void A_run_of_symbols_is_a_gap(string gap)
    {
        string text = $"Year,x\n2001,{gap}\n2002,1.5\n2003,{gap}\n2004,2.5\n";

        Assert.Equal([1.5, 2.5], Files.Read(text, Files.Refusal(text).Advises("--missing drop")).Values());
    }

    [Theory]
    [InlineData("-99.990", "--missing-code -99.99 --missing drop")]
    [InlineData("9999", "--missing-code 9999 --missing drop")]
    public void A_suspected_code_can_be_named(string code, string advice)
    {
        string text = $"x\n1.5\n{code}\n2.5\n";

        Assert.Equal([1.5, 2.5], Files.Read(text, Files.Read(text).Warned("missing-code-suspected").Advises(advice)).Values());
    }

    [Fact]
    public void A_code_in_letters_is_a_gap_even_in_the_first_row()
    {
        const string Text = "rain\nM\n1.5\nT\n2.5\n";

        Assert.Equal([1.5, 2.5], Files.Read(Text, "--missing-code M --missing-code T --missing drop").Values());
        Files.Refusal(Text, "--missing-code M").Advises("line 2, column 'rain': 'M' is a missing");
    }

    [Theory]
    [InlineData("de\u0301bit", "DÉBIT")]
    [InlineData("débit", "de\u0301bit")]
    [InlineData("lu\u031Bo\u031B\u0323ng", "lượng")]
    [InlineData("\u1100\u1161\u1100\u1167\u11A8", "가격")]
    public void Accents_match_composed_or_not(string heading, string name) =>
        Assert.Equal([1.5, 2.5], Files.Read($"a,{heading}\n7,1.5\n3,2.5\n", $"--column {name}").Values());

    [Theory]
    [InlineData("#! FIELDS time d1 bias\n#! SET min_d1 0\n 0.0 1.5 7\n 1.0 2.5 3\n", "d1")]
    [InlineData("# Columns: t, d1, bias\n# (ps) (nm) (kJ)\n0.0\t1.5\t7\n1.0\t2.5\t3\n", "d1")]
    [InlineData("#\"Step\",\"Energy (kJ)\"\n100,1.5\n200,2.5\n", "Energy (kJ)")]
    [InlineData("% Made up\n%\n% Year, Anomaly, Unc.\n \n 1850 1.5 7\n 1851 2.5 3\n", "Anomaly")]
    [InlineData("#t x y z\n1 1.5 MM 4\n2 2.5 3 MM\n", "x")]
    [InlineData("@timestamp,x\n2024-01-01,1.5\n2024-01-02,2.5\n", "x")]
    [InlineData("Price,Close,Close\nTicker,AAA,BBB\nDate,,\n2024-01-01,7,1.5\n2024-01-02,3,2.5\n", "Close BBB")]
    [InlineData("\"a\" \"b\"\n\"1975\" 7 1.5\n\"1976\" 3 2.5\n", "b")]
    public void Names_are_found_where_programs_put_them(string text, string column)
    {
        DataSet data = Files.Read(text, $"--column {column}");

        Assert.Equal([1.5, 2.5], data.Values());
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_benchmarks_own_summaries_are_left_out_and_its_neighbours_noticed()
    {
        const string Sort = "name,ns\nsort,1.5\nsort,2.5\nsort_mean,2\nsort_stddev,0.7\n";
        const string Both = Sort + "find,7.5\nfind,8.5\n";

        Assert.Equal([1.5, 2.5], Files.Read(Sort).Values());
        Assert.Equal([1.5, 2.5], Files.Read(Both, Files.Read(Both).Warnings[^1].Message.Advises("--where name=sort")).Values());
    }

    [Fact]
    public void A_date_spread_over_columns_is_checked_and_sorted()
    {
        const string Text =
            "#YY MM DD hh mm gust\n#yr mo dy hr mn m/s\n2024 03 01 00 10 8\n2024 03 01 00 00 MM\n2024 02 29 23 50 5\n";
        const string Options = "--column gust --missing-code MM --missing drop --transform diff";

        Assert.Equal([3], Files.Read(Text, $"{Options} {Files.Refusal(Text, Options).Advises("--sort")}").Values());
    }

    [Fact]
    public void A_saved_warm_up_is_noticed()
    {
        const string Text = "lp__,a\n-9.5,40\n-8.5,20\n# Adaptation terminated\n# Step size = 0.9\n-7.5,1.5\n-7.9,2.5\n";

        DataSet data = Files.Read(
            Text,
            $"--column a {Files.Read(Text, "--column a").Warned("warm-up-included").Advises("--rows 3:")}"
        );

        Assert.Equal([1.5, 2.5], data.Values());
        Assert.Empty(data.Warnings);
    }
}
