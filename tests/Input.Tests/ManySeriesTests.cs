using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

public class ManySeriesTests
{
    private const string Ragged = """
        date,whole,late,gap,bad
        2020-01-01,1,,1,1
        2020-01-02,2,,2,2
        2020-01-03,4,5,,oops
        2020-01-04,8,7,4,4
        2020-01-05,16,11,6,5
        """;

    private const string Long = """
        day,shop,sales,cost
        1,north,10,1.5
        1,south,20,2.5
        2,north,13,1.25
        2,south,NA,2.75
        3,north,19,1.75
        3,south,26,2.25
        1,west,7,3.5
        """;

    [Fact]
    public void A_gap_or_a_bad_cell_is_a_fault_of_its_own_series_only()
    {
        DataSet data = Read(Ragged, new EachRequest()).Data;

        Assert.Equal([("whole", 5), ("late", 3), ("gap", 0), ("bad", 0)], data.Series.Select(one => (one.Name, one.Rows)));
        Assert.Equal([1, 2, 4, 8, 16, 5, 7, 11], data.Values());
        Assert.Equal(data.Time!.Values.Span[2], data.Time.Values.Span[5]);
        Assert.Equal("ends-trimmed", Assert.Single(data.Series[1].Warnings).Code);
        Assert.Matches("line 4.*--missing drop", data.Series[2].Error);
        Assert.Contains("'oops' is not a number", data.Series[3].Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Gaps_are_closed_and_changes_taken_within_each_series()
    {
        DataSet data = Read(Ragged, new EachRequest(), "--missing drop --transform diff --rows 2:").Data;

        Assert.Equal([2, 4, 8, 2, 4, 2, 2], data.Values());
        Assert.Equal("missing-dropped", Assert.Single(data.Series[2].Warnings).Code);
    }

    [Fact]
    public void A_long_table_is_parted_by_its_labels()
    {
        DataSet data = Read(Long, new EachRequest { Columns = ["sales"] }, "--by shop --missing drop --transform diff").Data;

        Assert.Equal([("north", 2), ("south", 1), ("west", 0)], data.Series.Select(one => (one.Name, one.Rows)));
        Assert.Equal([3, 6, 6], data.Values());
    }

    [Theory]
    [InlineData("ratio", 2, "north")]
    [InlineData("mean", 1, "north: sales")]
    public void Several_columns_of_a_long_table_go_together_only_if_the_statistic_takes_them(
        string statistic,
        int columns,
        string first
    )
    {
        DataSet data = Read(Long, new EachRequest { Columns = ["sales", "cost"], Statistic = statistic }, "--by shop").Data;

        Assert.Equal((columns, 6 / columns, first), (data.Columns.Count, data.Series.Count, data.Series[0].Name));
    }

    [Fact]
    public void A_star_chooses_columns_and_a_comparison_gets_the_names_of_those_given_by_position()
    {
        var request = new CompareRequest
        {
            Columns = ["M*"],
            Benchmark = "5",
            Actual = "2",
        };

        var fitted = (CompareRequest)Read("t,y,m1,m2,naive\n1,4,5,2,7\n2,9,1,8,3\n3,2,6,4,1", request).Fit(request);

        Assert.Equal(["m1", "m2", "naive", "y"], fitted.Columns!);
        Assert.Equal(("naive", "y"), (fitted.Benchmark, fitted.Actual));
    }

    [Fact]
    public void A_column_that_is_left_out_is_named_and_a_note_of_every_column_is_given_once()
    {
        string header = string.Join(',', Enumerable.Range(1, 100).Select(i => $"r{i}"));
        string Row(int row) => string.Join(',', Enumerable.Range(1, 100).Select(i => $"{i * row * row % 17}.5%"));
        string text = $"day,remark,{header}\n" + Files.Lines(6, row => $"{row + 1},calm,{Row(row + 1)}");

        DataSet data = Read(text, new CompareRequest()).Data;

        Assert.Equal(100, data.Columns.Count);
        Assert.Equal(["columns-left-out", "percent"], data.Codes());
        Assert.Contains("'remark'", data.Warnings[0].Message, StringComparison.Ordinal);
        Assert.Contains("99 more", data.Warnings[1].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"kind":"run"}""", "--by shop", "no other kind of job")]
    [InlineData("""{"kind":"each"}""", "--by shop --chain day", "no Chain")]
    [InlineData("""{"kind":"each","statistic":"ratio"}""", "", "takes 2 columns")]
    [InlineData("""{"kind":"each","column":["z*"]}""", "", "no series whose name fits")]
    public void What_cannot_be_parted_is_refused(string request, string options, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<JabInputException>(() => Read(Long, (AnalysisRequest)JabJson.ReadRequest(request), options)).Message,
            StringComparison.Ordinal
        );

    private static FileData Read(string text, AnalysisRequest request, string options = "") =>
        DataFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "file", Files.Typed(options).For(request));
}
