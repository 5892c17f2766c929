using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

public sealed class LayoutTests
{
    private static readonly ReadOptions Drop = new() { Missing = MissingValues.Drop };

    [Theory]
    [InlineData("NaN")]
    [InlineData("NA")]
    [InlineData("Inf")]
    [InlineData("")]
    [InlineData("\"\"")]
    [InlineData("#N/A")]
    public void A_missing_value_is_an_error_unless_dropped_on_request(string gap)
    {
        foreach (string text in (string[])[$"x\n0\n1\n{gap}\n2\n", $"year,x\n2001,0\n2002,1\n2003,{gap}\n2004,2\n"])
        {
            Assert.Matches("^file, line 4, column 'x': .*dependence.*--missing drop", Files.Refusal(text));
            DataSet dropped = Files.Read(text, Drop);
            Assert.Equal([0, 1, 2], dropped.Values());
            Assert.Matches("line 4.*dependence", Assert.Single(dropped.Warnings).Message);
        }
    }

    [Fact]
    public void A_gap_drops_its_row_from_every_chosen_column_and_only_those_count()
    {
        const string Text = "a,b,c\n1.5,10,NA\nNA,20,1\n3.5,30,oops\n";

        DataSet data = Files.Read(Text, Drop with { Columns = ["b", "a"] });

        Assert.Equal(
            [
                [10, 30],
                [1.5, 3.5],
            ],
            data.Columns.Select(column => column.Values.ToArray())
        );
        Assert.Equal([10, 20, 30], Files.Read(Text, new ReadOptions { Columns = ["b"] }).Values());
    }

    [Theory]
    [InlineData("year,x\n2001,abc\n2002,1.5\n2003,2.5\n2004,3.5\n", "line 2, column 'x': 'abc' is not a number")]
    [InlineData("year,x\n2001,NA\n2002,1.5\n2003,2.5\n", "line 2, column 'x': 'NA' is a missing")]
    [InlineData("x\n1.5x\n2.5\n3.5\n4.5\n", "line 2, column 'x': '1.5x' is not a number")]
    [InlineData("x\n1.5\n2.5\n3.5\nabc\n", "line 5, column 'x': 'abc' is not a number")]
    [InlineData("x\nabout 1.5\n2.5\n3.5\n", "line 2, column 'x': 'about 1.5' is not a number")]
    [InlineData("year,x\n2001,\n2002,\n2003,\n", "line 2, column 'x': the value is missing")]
    [InlineData("year\n2001\n2002\n2003\n", "no numeric column besides dates")]
    [InlineData("1.5x\n2.5\n3.5\n4.5\n", "--header")]
    [InlineData("a,b\n1.5,2\n,\n3.5,4\n", "several series")]
    [InlineData("year,x\n2001,1,5\n2002,2,5\n2003,3,5\n", "line 2: 3 cells, but the table has 2")]
    [InlineData("year,x\n2001,963\n2002,1,120\n2003,950\n", "line 3: 3 cells, but the table has 2")]
    [InlineData("year,x\n2001,1.5\n2002,2.5\n\nyear,y\n2001,7\n2002,8\n", "holds 2 tables")]
    [InlineData("year,x\n2001,5 kg\n2002,6 kg\n2003,7 kg\n", "line 2, column 'x': '5 kg' is not a number")]
    [InlineData(
        "year,note,x\n2001,\"a\",1\n2002,3\" wide,2\n2003,4\" wide,3\n2004,b,4\n",
        "line 3: a quotation mark is not closed"
    )]
    [InlineData("year  x  note\n2001  1.5  a\n2002  2.5\n2003  3.5  b\n", "line 3: 2 of the table's 3 cells")]
    [InlineData("10,5\n12,25\n9,75\n", "--decimal comma")]
    [InlineData("", "file is empty")]
    [InlineData("year,x\n", "no rows of numbers")]
    [InlineData("\u0001\0\0\0\u0002\0\0\0", "is not text")]
    public void What_cannot_be_read_for_certain_is_refused_with_its_cause(string text, string expected) =>
        Assert.Contains(expected, Files.Refusal(text), StringComparison.Ordinal);

    [Fact]
    public void Options_settle_what_the_file_leaves_open()
    {
        Assert.Equal([2.5, 3.5], Files.Read("10Y\n2.5\n3.5\n", new ReadOptions { Header = true }).Values());
        Assert.Equal([2.5, 3.5], Files.Read("7203\n2.5\n3.5\n", new ReadOptions { Header = true }).Values());
        Assert.Equal([2.5, 3.5], Files.Read("2024\n\"\nx\n2.5\n3.5\n", new ReadOptions { Skip = 2 }).Values());
        Assert.Equal([10.5, 12.25], Files.Read("10,5\n12,25\n", new ReadOptions { DecimalMark = DecimalMark.Comma }).Values());
        Assert.Equal(
            [5, 25],
            Files.Read("10,5\n12,25\n", new ReadOptions { Delimiter = Delimiter.Comma, Columns = ["2"] }).Values()
        );
    }

    [Fact]
    public void Names_match_whatever_their_case_and_spaces_and_a_miss_gets_a_suggestion()
    {
        const string Text = "Date, Close Price ,Volume\n2024-01-01,1.5,10\n2024-01-02,2.5,20\n";

        Assert.Equal([1.5, 2.5], Files.Read(Text, new ReadOptions { Columns = ["close price "] }).Values());
        Assert.Contains(
            "Did you mean 'Volume'?",
            Files.Refusal(Text, new ReadOptions { Columns = ["volmue"] }),
            StringComparison.Ordinal
        );
        Assert.EndsWith("--column: 'Close Price', 'Volume'.", Files.Refusal(Text), StringComparison.Ordinal);
        Assert.Contains(
            "--column 1 or --column 2",
            Files.Refusal("x,x\n1.5,2\n3,4\n", new ReadOptions { Columns = ["x"] }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_column_named_twice_is_read_once()
    {
        FileData file = DataFile.Read(
            new MemoryStream("x\n1\n5\n"u8.ToArray()),
            "file",
            new ReadOptions { Statistic = "ratio", Columns = ["x", "X"] },
            TestContext.Current.CancellationToken
        );

        Assert.Equal(["x", "x"], file.Columns);
        Assert.Equal([1, 5], file.Data.Values());
    }

    [Theory]
    [InlineData("x\n1.5\n2\n3\n4\n5\n6\n7\n28.5\n", "total-suspected")]
    [InlineData("x\n\n1.5\n3\n", "lines-ignored")]
    [InlineData("River flow\nabout 5\n1.5\n3\n", "lines-ignored")]
    [InlineData("name,x\n#1,5\nb,6\nc,8\n", "lines-ignored")]
    [InlineData("x\n1.5\n-999\n3\n", "missing-code-suspected")]
    [InlineData("year\tx\n2001\t1.120\n2002\t1.160\n", "decimal-assumed")]
    public void A_doubtful_reading_comes_with_a_warning(string text, string code) =>
        Assert.Equal([code], Files.Read(text).Codes());

    [Fact]
    public void Limits_are_stated_and_stop_the_reading_early()
    {
        Assert.Contains(
            "limit of 1,000 rows",
            EndlessRefusal("1.5\n", new ReadOptions { MaxRows = 1000 }),
            StringComparison.Ordinal
        );
        Assert.Contains("limit of 1,000,000 characters", EndlessRefusal("1", new ReadOptions()), StringComparison.Ordinal);
        Assert.Contains(
            "limit of 16,384",
            Files.Refusal(string.Concat(Enumerable.Repeat("1,", 20_000)) + "\n"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_pipe_longer_than_the_sampled_start_is_read_to_its_end()
    {
        const int Rows = 700_000;
        using var pipe = new RepeatingStream("1.25\n-3.5\n7\n"u8.ToArray(), times: Rows);

        double[] values = DataFile.Read(pipe, "pipe", new ReadOptions(), TestContext.Current.CancellationToken).Data.Values();

        Assert.Equal((3 * Rows, 4.75 * Rows), (values.Length, values.Sum()));
    }

    [Fact]
    public void A_preview_lists_the_columns_and_marks_the_series()
    {
        IReadOnlyList<ColumnPreview> columns = DataFile.Preview(
            new MemoryStream("year,place,flow\n1871,Aswan,1120\n1872,Aswan,1160\n"u8.ToArray()),
            "file",
            new ReadOptions()
        );

        Assert.Equal(
            [("year", true, false), ("place", false, false), ("flow", true, true)],
            columns.Select(column => (column.Name, column.IsNumeric, column.IsSeries))
        );
        Assert.Equal(["1120", "1160"], columns[2].FirstCells);
    }

    private static string EndlessRefusal(string repeated, ReadOptions options)
    {
        using var endless = new RepeatingStream(System.Text.Encoding.UTF8.GetBytes(repeated), times: 100_000_000);
        string message = Assert.Throws<JabInputException>(() => DataFile.Read(endless, "file", options)).Message;
        Assert.InRange(endless.Position, 0, 40_000_000);
        return message;
    }

    private sealed class RepeatingStream(byte[] pattern, long times) : MemoryStream
    {
        public override bool CanSeek => false;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            count = (int)Math.Min(Math.Min(count, 5000), (times * pattern.Length) - Position);
            for (int at = 0; at < count; at++)
            {
                buffer[offset + at] = pattern[Position++ % pattern.Length];
            }

            return count;
        }
    }
}
