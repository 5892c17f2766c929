using System.IO.Compression;
using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>Files with several tables, or with other text around one.</summary>
public sealed class TableTests
{
    private const string Log = """
        A simulation (1 Jan 2020)
        units lj
        dimension 2
        timestep 0.01
        Step Temp
        0 3.5
        50 2.5
        100 1.5
        Loop time of 0.2 on 1 procs for 100 steps

        Section | min | max
        Pair | 0.1 | 0.2
        Step Temp Press
        100 1.5 7
        150 1.25 8
        WARNING: a bond is long (bond.cpp:90)
        200 1.75 6
        Loop time of 0.3 on 1 procs for 100 steps

        """;

    [Fact]
    public void A_logs_tables_are_numbered_without_its_settings_and_timings()
    {
        Files.Refusal(Log, "--column Temp").Advises("holds 2 tables");
        Files.Refusal(Log, "--table 3").Advises("no table 3. --table can be 1 (3 rows of 'Step Temp', lines 5 to 8), 2 (");
        Assert.Equal([3.5, 2.5, 1.5], Files.Read(Log, "--table 1").Values());

        DataSet second = Files.Read(Log, "--table 2 --column Temp");

        Assert.Equal([1.5, 1.25, 1.75], second.Values());
        second.Warned("lines-ignored").Advises("after line 15");
    }

    [Fact]
    public void A_column_that_only_one_table_has_chooses_it() =>
        Assert.Equal([7, 8, 6], Files.Read(Log, "--column Press").Values());

    [Fact]
    public void A_table_may_start_after_the_sampled_lines_of_a_packed_pipe()
    {
        byte[] packed = Files.Gzip(Encoding.UTF8.GetBytes(Files.Lines(1500, row => $"variable a{row} equal {row}") + Log));
        using var pipe = new BufferedStream(new GZipStream(new MemoryStream(Files.Gzip(packed)), CompressionMode.Decompress));

        FileData file = DataFile.Read(pipe, "pipe", Files.Typed("--table 1"), TestContext.Current.CancellationToken);

        Assert.Equal([3.5, 2.5, 1.5], file.Data.Values());
    }

    [Fact]
    public void A_file_longer_than_its_sampled_start_is_searched_to_its_end()
    {
        string padding = new('x', 900_000);
        byte[] text = Encoding.UTF8.GetBytes(Files.Lines(5, _ => $"{padding}") + Log);

        Assert.Equal([7, 8, 6], Files.Read(text, Files.Typed("--column Press")).Values());
        Assert.Equal([7, 8, 6], Files.Read(Files.Gzip(text), Files.Typed("--column Press")).Values());
    }

    [Fact]
    public void Comments_may_be_longer_than_the_sample() =>
        Assert.Equal(
            [1.5, 2.5],
            Files.Read(Files.Lines(1500, row => $"# <taxon {row}/>") + "state\tx\n0\t1.5\n10\t2.5\n").Values()
        );

    [Fact]
    public void A_heading_repeated_on_each_page_makes_no_new_table() =>
        Assert.Equal([5, 7, 6, 9], Files.Read("Year  x\n2001  5\n2002  7\n\nYear  x\n2003  6\n2004  9\n").Values());

    [Theory]
    [InlineData("t,x\n1,1.5\n2,2.5\nt,x\n1,3.5\n2,4.5\n")]
    [InlineData("x\n1.5\n2.5\n\nx\n3.5\n4.5\n")]
    [InlineData("#! FIELDS time x y\n0 1.5 7\n1 2.5 8\n#! FIELDS time y x\n2 7 3.5\n3 9 4.5\n")]
    [InlineData("site,date,x\nA,2024-01-01,1.5\nA,2024-01-02,2.5\nsite,date,x\nB,2024-01-01,3.5\nB,2024-01-02,4.5\n")]
    public void Files_joined_end_to_end_are_two_tables(string text)
    {
        Files.Refusal(text, "--column x").Advises("holds 2 tables");
        Assert.Equal([3.5, 4.5], Files.Read(text, "--column x --table 2").Values());
    }

    [Theory]
    [InlineData("t,x\n1,1.5\n2,2.5\nlost,error\n4,3.5\n", "line 4, column 'x': 'error' is not a number")]
    [InlineData("x\n1.5\n2.5\nerror\n3.5\n", "line 4, column 'x': 'error' is not a number")]
    [InlineData("t x\n1 1.5\n2 2.5\n3 NaN\n4 3.5\n", "line 4, column 'x': 'NaN' is a missing")]
    public void A_bad_row_stays_in_its_table(string text, string fault)
    {
        Files.Refusal(text, "--column x").Advises(fault);
        Files.Refusal(text, "--column x --table 1").Advises(fault);
    }

    [Fact]
    public void A_last_line_that_is_cut_short_can_be_left_out()
    {
        const string Text = "Step x y\n0 1.5 7\n10 2.5 8\n20 3.5 9\n30 4";

        Assert.Equal(
            [1.5, 2.5, 3.5],
            Files.Read(Text, $"--column x {Files.Refusal(Text, "--column x").Advises("--rows 1:3")}").Values()
        );
    }

    [Fact]
    public void A_narrower_table_above_is_not_passed_over_in_silence() =>
        Files
            .Read("t x\n1 5\n2 7\n3 6\nt x y\n" + Files.Lines(9, row => $"{row} 1.5 2"), "--column x")
            .Warned("lines-ignored")
            .Advises("--table");
}
