using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

public sealed class TimeTests
{
    private const string NewestFirst = "date,price\n2024-01-04,8\n2024-01-03,4\n2024-01-02,1\n";

    [Theory]
    [InlineData("yyyy-MM-dd")]
    [InlineData("yyyy/MM/dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("dd.MM.yyyy")]
    [InlineData("d MMM yyyy")]
    [InlineData("dd-MMM-yy")]
    [InlineData("MMMM d, yyyy")]
    [InlineData("yyyy-MM-dd'T'01:00:00+01:00")]
    [InlineData("M/d/yyyy 12:00 'AM'")]
    public void Dates_are_read_however_they_are_spelt(string format)
    {
        DateTime[] days = [.. Enumerable.Range(0, 45).Select(day => new DateTime(2024, 2, 1).AddDays(day))];
        DateTime[] months = [.. Enumerable.Range(0, 30).Select(month => new DateTime(2020, 1, 1).AddMonths(month))];
        foreach (DateTime[] dates in (DateTime[][])[days, days[..10], months])
        {
            DataSet data = Files.Read(
                "date;x\n" + string.Concat(dates.Select(date => $"{date.ToString(format, CultureInfo.InvariantCulture)};0.5\n"))
            );

            Assert.Empty(data.Warnings);
            Assert.True(data.Time!.IsDate);
            Assert.Equal(dates.Select(date => (date - DateTime.UnixEpoch).TotalDays), data.Time.Values.ToArray());
        }
    }

    [Theory]
    [InlineData(NewestFirst, "time-backwards", "2024-01-03 comes after 2024-01-04")]
    [InlineData("year,x\n2001,5\n2003,7\n2002,6\n", "time-unsorted", "2002 comes after 2003")]
    [InlineData("quarter,x\n2001Q1,5\n2001Q2,7\n2001Q2,6\n", "time-duplicates", "first at 2001-04-01")]
    [InlineData("year,x\n2001,5\n2002,7\n,12\n", "time-unreadable", "line 4")]
    public void Disorder_is_reported_and_the_files_order_kept(string text, string code, string detail)
    {
        DataSet data = Files.Read(text);

        Assert.Equal([code], data.Codes());
        Assert.Contains(detail, data.Warnings[0].Message, StringComparison.Ordinal);
        Assert.Equal(
            text.Split('\n')[1..^1].Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)),
            data.Values()
        );
    }

    [Theory]
    [InlineData("date", "Nov-49 Dec-49 Jan-50 Feb-50 Mar-50")]
    [InlineData("date", "30-Dec 31-Dec 1-Jan 2-Jan 3-Jan")]
    [InlineData("when", "2020-W52 2020-W53 2021-W01 2021-W02 2021-W03")]
    [InlineData("when", "Q3-2020 Q4-2020 Q1-2021 Q2-2021 Q3-2021")]
    [InlineData("", "202011 202012 202101 202102 202103")]
    [InlineData("", "20201230 20201231 20210104 20210105 20210106")]
    [InlineData("", "2001 2002 2003 2004 2005")]
    [InlineData("Step", "0 100 250 300 700")]
    [InlineData("n", "0.1 0.2 0.3 0.4 0.5")]
    public void Every_date_period_and_counter_is_checked(string heading, string times)
    {
        DataSet Read(IEnumerable<string> cells) =>
            Files.Read($"{heading},x\n" + string.Concat(cells.Select((cell, row) => $"{cell},{row % 2}.5\n")));
        string[] cells = times.Split(' ');

        Assert.Empty(Read(cells).Warnings);
        Read(cells.Reverse()).Warned("time-backwards");
        Read([.. cells, cells[^1]]).Warned("time-duplicates");
        Read([.. cells, .. cells]).Warned("time-unsorted");
    }

    [Fact]
    public void Row_numbers_are_checked_but_are_no_time_axis()
    {
        string rows = Files.Lines(30, row => $"{row},{row % 3}.5");

        Assert.Null(Files.Read($",x\n{rows}").Time);
        Files.Read($",x\n{rows}{rows}").Warned("time-unsorted").Advises("--rows 1:30");
        Files.Refusal($",x\n{rows}", "--sort").Advises("--time");
    }

    [Fact]
    public void Years_may_repeat_beside_months() =>
        Assert.Empty(Files.Read("year,month,x\n2001,11,5.5\n2001,12,7\n2002,1,6\n").Warnings);

    [Fact]
    public void Sorting_puts_the_oldest_row_first()
    {
        var sort = new ReadOptions { Sort = true };

        Assert.Equal([1, 4, 8], Files.Read(NewestFirst, sort).Values());
        DataSet shuffled = Files.Read("year,x\n2001,5\n2003,9\n2002,6\n", sort);
        Assert.Equal([5, 6, 9], shuffled.Values());
        Assert.Equal([2001, 2002, 2003], shuffled.Time!.Values.ToArray());
        Assert.Contains("--time", Files.Refusal("x\n3\n1\n", sort), StringComparison.Ordinal);
    }

    [Fact]
    public void Transforms_give_changes_dated_by_their_later_row()
    {
        DataSet Read(Transform transform) => Files.Read(NewestFirst, new ReadOptions { Sort = true, Transform = transform });

        Assert.Equal([3, 4], Read(Transform.Diff).Values());
        Assert.Equal([0, Math.Log(4), Math.Log(8)], Read(Transform.Log).Values());
        Assert.Equal([Math.Log(4), Math.Log(2)], Read(Transform.LogReturn).Values());
        Assert.Equal([19725, 19726], Read(Transform.Diff).Time!.Values.ToArray());
        Assert.Contains("3 values (first 1, last 8)", Read(Transform.Diff).Warnings[^1].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Transform.Diff, "x\n100.1\n100.2\n100.3\n100.4\n100.5\n100.6\n")]
    [InlineData(Transform.LogReturn, "x\n100\n110\n121\n133.1\n146.41\n161.051\n")]
    public void Changes_that_differ_only_by_rounding_are_equal(Transform transform, string text) =>
        Assert.Single(Files.Read(text, new ReadOptions { Transform = transform }).Values().Distinct());

    [Fact]
    public void Changes_of_a_large_counter_are_kept() =>
        Assert.Equal(
            [1, 2],
            Files
                .Read(
                    "x\n1700000000000000\n1700000000000001\n1700000000000003\n",
                    new ReadOptions { Transform = Transform.Diff, Time = "none" }
                )
                .Values()
        );

    [Fact]
    public void A_transform_that_would_mislead_is_refused()
    {
        Assert.Contains(
            "--sort",
            Files.Refusal(NewestFirst, new ReadOptions { Transform = Transform.LogReturn }),
            StringComparison.Ordinal
        );
        Assert.Equal([-4, -3], Files.Read(NewestFirst, new ReadOptions { Transform = Transform.Diff, Time = "none" }).Values());
        Assert.Contains(
            "line 3, column 'x': '0' has no logarithm",
            Files.Refusal("x\n2\n0\n", new ReadOptions { Transform = Transform.Log }),
            StringComparison.Ordinal
        );
    }
}
