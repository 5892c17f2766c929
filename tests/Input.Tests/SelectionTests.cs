using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>Choosing rows, and parting them into chains.</summary>
public sealed class SelectionTests
{
    private const string Runs = "draw,run,x\n1,a,1\n1,b,100\n2,a,2\n2,b,300\n3,a,4\n3,b,700\n4,a,8\n";

    [Theory]
    [InlineData("--rows 2:3", "--where run=a", 2, 4)]
    [InlineData("--rows 3:", "--where run=a", 4, 8)]
    [InlineData("--rows :2", "--where run=b", 100, 300)]
    [InlineData("--rows 2:1_000", "--where run=b", 300, 700)]
    [InlineData("--rows 2:2", "--chain run", 2, 300)]
    [InlineData("--rows 2:3 --transform diff", "--chain run", 2, 400)]
    [InlineData("--where draw=1.0 --where draw=3", "--where run=b", 100, 700)]
    public void Rows_are_counted_among_those_that_match_and_within_each_chain(
        string rows,
        string where,
        double first,
        double last
    ) => Assert.Equal([first, last], Files.Read(Runs, $"{rows} {where}").Values());

    [Fact]
    public void Rows_are_counted_after_gaps_are_dropped_and_rows_sorted()
    {
        const string Text = "year,x\n2005,16\n2004,NA\n2003,4\n2002,2\n2001,1\n";

        Assert.Equal([2, 1], Files.Read(Text, "--rows 3: --missing drop").Values());
        Assert.Equal([4, 2, 1], Files.Read(Text, "--rows 3:").Values());
        DataSet sorted = Files.Read(Text, "--rows 2: --missing drop --sort --transform diff");
        Assert.Equal([2, 12], sorted.Values());
        Assert.Equal([2003, 2005], sorted.Time!.Values.ToArray());
        Assert.Equal("Kept 3 of 5 rows, leaving out 1 with a missing value and 1 before row 2.", sorted.Selection);
    }

    [Fact]
    public void A_blank_line_is_a_row_and_matters_only_inside_the_range()
    {
        const string Text = "x\n1.5\n\n2.5\n3.5\n\n4.5\n5.5\n";

        Assert.Equal([2.5, 3.5], Files.Read(Text, "--rows 3:4").Values());
        Files.Refusal(Text, "--rows 3:5").Advises("line 6");
        Files.Refusal("x\n1.5\n2.5\n\n3.5\n", "--rows 2:").Advises("line 4");
    }

    [Fact]
    public void The_selection_says_what_was_left_out()
    {
        Assert.Null(Files.Read(Runs, "--chain run --rows 1:").Selection);
        Assert.Equal(
            "Kept 2 of 7 rows, leaving out 3 where 'run' is not 'a' and 2 outside rows 2 to 3.",
            Files.Read(Runs, "--where run=a --rows 2:3").Selection
        );
    }

    [Fact]
    public void A_label_spelt_almost_as_the_value_is_pointed_out()
    {
        const string Text = "site,x\nAAA,1.5\naaa.,2.5\nBBB,7\n";

        string advice = Files.Read(Text, "--where site=AAA").Warned("lines-ignored").Advises("--where site=aaa.");

        Assert.Equal([1.5, 2.5], Files.Read(Text, $"--where site=AAA {advice}").Values());
    }

    [Fact]
    public void No_change_or_sort_crosses_from_one_chain_to_the_next()
    {
        DataSet data = Files.Read(
            "year,run,x\n2002,1,3\n2001,2,50\n2001,1,1\n2003,2,90\n2002,2,60\n",
            "--chain run --sort --transform diff"
        );

        Assert.Equal([2, 10, 30], data.Values());
        Assert.Equal([2002, 2002, 2003], data.Time!.Values.ToArray());
        Assert.Equal([new("1", 1), new DataChain("2", 2)], data.Chains);
    }

    [Theory]
    [InlineData("--rows 3", "--rows must be FIRST:LAST")]
    [InlineData("--rows 0:3", "--rows must be FIRST:LAST")]
    [InlineData("--rows 5:3", "--rows must be FIRST:LAST")]
    [InlineData("--table 0", "--table must be a whole number from 1")]
    [InlineData("--where run", "--where must be COLUMN=VALUE")]
    [InlineData("--where rum=a", "no column 'rum'. Did you mean 'run'?")]
    [InlineData("--where run=a --where run=c", "no row where 'run' is 'c'.")]
    [InlineData("--where run=b --where draw=4", "no row that meets every --where")]
    [InlineData("--chain run --rows 4:", "chain 'b', has rows 1 to 3, so --rows 4: keeps none")]
    [InlineData("--chain run --rows 3: --transform diff", "chain 'b', has one row")]
    public void A_choice_that_cannot_be_met_is_refused(string options, string cause) =>
        Assert.Throws<JabInputException>(() => Files.Read(Runs, options)).Wording.In(Terms.Command).Advises(cause);

    [Theory]
    [InlineData("iter,rep,x", "rep", 1200)]
    [InlineData("k,rep,x", "rep", 10)]
    [InlineData("date,asset,x", "asset", 1200)]
    public void Stacked_and_interleaved_series_are_suspected(string header, string label, int length)
    {
        string Count(int step) => header[0] == 'd' ? $"{DateTime.UnixEpoch.AddDays(step):yyyy-MM-dd}" : $"{step + 1}";
        string stacked = Files.Lines(3 * length, row => $"{Count(row % length)},{row / length},{Math.Sin(row):F3}");
        string interleaved = Files.Lines(3 * length, row => $"{Count(row / 3)},{row % 3},{Math.Sin(row):F3}");

        foreach (string text in (string[])[$"{header}\n{stacked}", $"{header}\n{interleaved}"])
        {
            DataSet data = Files.Read(
                text,
                Files.Read(text, "--column x").Warned("chains-suspected").Advises($"--chain {label}")
            );

            Assert.Equal([length, length, length], data.Chains.Select(chain => chain.Rows));
            Assert.Empty(data.Warnings);
        }
    }

    [Fact]
    public void A_column_called_chain_needs_no_counter()
    {
        Files.Read("chain,x\n1,0.5\n1,0.7\n2,0.1\n2,0.4\n", "--column x").Warned("chains-suspected");
        Assert.Empty(Files.Read("chain,x\n1,0.5\n1,0.7\n", "--column x").Warnings);
    }

    [Fact]
    public void Ordinary_files_are_not_suspected()
    {
        var random = new Random(1);
        (string Header, Func<int, string> Labels)[] files =
        [
            ("year,month,", row => $"{1990 + (row / 12)},{1 + (row % 12)}"),
            ("", row => $"{1990 + (row / 12)},{1 + (row % 12)}"),
            ("date,time,", row => $"2024-01-{1 + (row / 24):00},{row % 24:00}:00"),
            ("step,state,", row => $"{row},{random.Next(3)}"),
            ("sample,weekday,", row => $"{random.Next(50)},{(DayOfWeek)(row % 7)}"),
            ("iteration,time,", row => $"{row},{random.Next(50)}"),
            ("events,regime,", row => $"{(int)Math.Sqrt(row)},{row / 60}"),
        ];

        Assert.All(files, file =>
        {
            string text =
                (file.Header.Length > 0 ? $"{file.Header}x\n" : "")
                + Files.Lines(120, row => $"{file.Labels(row)},{Math.Sin(row):F3}");
            Assert.Empty(Files.Read(text, "--column 3").Warnings);
        });
    }

    [Fact]
    public void A_copied_row_is_no_second_chain() =>
        Files
            .Read("step,flag,x\n" + Files.Lines(60, row => $"{row - (row / 30)},{row % 2},0.5"), "--column x")
            .Warned("time-duplicates");

    [Fact]
    public void Several_files_are_chains()
    {
        DataSet data = ReadFiles(
            "--transform diff --rows 2:",
            ("a.csv", "t,x\n0,0\n1,1\n2,3\n"),
            ("b.csv", "t,X\n0,0\n1,10\n2,40\n3,90\n")
        );

        Assert.Equal([2, 30, 50], data.Values());
        Assert.Equal([new("a.csv", 1), new DataChain("b.csv", 2)], data.Chains);
        Assert.Equal("Kept 5 of 7 rows, leaving out 2 before row 2 of each chain.", data.Selection);
        Assert.StartsWith("a.csv (and likewise 1 more): ", data.Warned("transform-diff"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.csv", "x", "is named twice")]
    [InlineData("b.csv", "y", "gives 'y'")]
    [InlineData("b.csv", "x", "holds the same values as")]
    public void Files_that_are_not_runs_of_one_process_are_refused(string second, string heading, string cause)
    {
        string values = Files.Lines(10, row => $"{Math.Sin(row)}");

        Assert
            .Throws<JabInputException>(() => ReadFiles("", ("a.csv", $"x\n{values}"), (second, $"{heading}\n{values}")))
            .Message.Advises(cause);
    }

    private static DataSet ReadFiles(string options, params (string Name, string Text)[] files)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string[] paths = [.. files.Select(file => Path.Combine(folder.FullName, file.Name))];
            foreach ((string path, (_, string text)) in paths.Zip(files))
            {
                File.WriteAllText(path, text);
            }

            return DataFile.ReadFiles(paths, Files.Typed(options), TestContext.Current.CancellationToken).Data;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Theory]
    [InlineData("x\n5\nNA\n7\n8\n", "row")]
    [InlineData("step,x\n1,5\n2,NA\n3,7\n4,8\n", "step")]
    public void Rows_keep_their_places_when_others_are_dropped(string text, string name)
    {
        TimeAxis time = Files.Read(text, "--missing drop --column x").Time!;

        Assert.Equal(name, time.Name);
        Assert.Equal([1, 3, 4], time.Values.ToArray());
        Assert.Null(Files.Read(text.Replace("NA", "6", StringComparison.Ordinal), "--missing drop --column x").Time);
    }

    [Fact]
    public void Labels_that_are_one_number_are_kept_together_only_on_request()
    {
        const string Text = "ver,x\n3.1,5\n3.1,6\n3.10,7\n3.10,9\n";
        string message = Files.Refusal(Text, "--column x --where ver=3.10");

        Assert.Equal([7, 9], Files.Read(Text, $"--column x {message.Advises("--where 'ver=\"3.10\"'")}").Values());
        Assert.Equal(
            [5, 6, 7, 9],
            Files.Read(Text, $"--column x {message.Advises("--where ver=3.1 --where ver=3.10")}").Values()
        );
    }

    [Fact]
    public void A_chain_whose_rows_are_all_dropped_is_left_out()
    {
        DataSet data = Files.Read("chain,x\na,1\nb,NA\nc,4\na,2\nb,NA\nc,6\n", "--chain chain --missing drop");

        Assert.Equal([new("a", 2), new DataChain("c", 2)], data.Chains);
        Assert.Equal([1, 2, 4, 6], data.Values());
        data.Warned("missing-dropped");
    }
}
