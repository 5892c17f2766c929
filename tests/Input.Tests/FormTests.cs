using System.Globalization;
using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>The sunspot series saved in many ways, each of which must give the clean file's numbers.</summary>
public sealed class FormTests
{
    private static readonly double[] Sunspots = Repository.Column("sunspots.csv", "sunspots");
    private static readonly string Clean = File.ReadAllText(Repository.DataFile("sunspots.csv"));

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["tabs"] = Clean.Replace(',', '\t'),
        ["pipes"] = Clean.Replace(',', '|'),
        ["semicolons"] = Clean.Replace(',', ';'),
        ["semicolons and decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = Clean.Replace(',', '\t').Replace('.', ','),
        ["quoted decimal commas"] = Table("year,sunspots", (year, value) => $"{year},\"{Comma(value)}\""),
        ["one column of decimal commas"] = Table("sunspots", (_, value) => Comma(value)),
        ["bare decimal commas"] = Table(null, (_, value) => Comma(value)),
        ["aligned"] = Table("  year   sunspots", (year, value) => $"  {year} {value, 10}"),
        ["aligned with spaces in a name"] = Table("Year    Sunspot number\n----    --------------", (year, value) =>
            $"{year}  {value, 14}"
        ),
        ["aligned with spaces in cells"] = Table("place     year  sunspots", (year, value) => $"New York  {year}  {value}"),
        ["Markdown"] = Table("| year | sunspots |\n|---|---:|", (year, value) => $"| {year} | {value} |"),
        ["bare list"] = Table(null, (_, value) => $"{value}"),
        ["list on one line"] = string.Join(", ", Sunspots),
        ["Python's list"] = $"[{string.Join(", ", Sunspots)}]\n",
        ["years and values without a header"] = Table(null, (year, value) => $"{year},{value}"),
        ["NumPy's commented header"] = Table("# year sunspots", (year, value) => $"{year} {value:e18}"),
        ["Windows line ends"] = Clean.Replace("\n", "\r\n", StringComparison.Ordinal),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["doubled line ends"] = Table("sunspots\r\r", (_, value) => $"{value}\r\r"),
        ["no final line end"] = Clean.TrimEnd(),
        ["titles"] = "Wolfer's numbers, 1770 to 1889\nSource,R\nRows,120\n\n" + Clean,
        ["title with an inch mark"] = "Seen through a 3\" refractor\n" + Clean,
        ["comments"] = "# yearly means\n# 1,2,3\n" + Clean.Replace("1800,", "# a new century\n1800,", StringComparison.Ordinal),
        ["Excel's separator line"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["blank lines"] = "\n \n" + Clean.Replace("1800,", "\n1800,", StringComparison.Ordinal) + "\n,\n\n",
        ["trailing separators"] = Clean.Replace("\n", ",\n", StringComparison.Ordinal),
        ["all quoted"] = Table("\"year\",\"sunspots\"", (year, value) => $"\"{year}\", \"{value}\""),
        ["notes over two lines"] = Table("year,note,sunspots", (year, value) => $"{year},\"a, \"\"b\"\"\nc\",{value}"),
        ["inch marks in notes"] = Table("year,lens,sunspots", (year, value) => $"{year},3\" wide,{value}"),
        ["Fortran exponents"] = Table("year,sunspots", (year, value) =>
            $"{year},{value.ToString("0.0000E+00", CultureInfo.InvariantCulture).Replace('E', 'D')}"
        ),
        ["R's write.csv"] = Table("\"\",\"sunspots\"", (year, value) => $"\"{year - 1769}\",{value}"),
        ["R's write.table"] = Table("\"year\" \"sunspots\"", (year, value) => $"\"{year - 1769}\" {year} {value}"),
        ["pandas"] = Table(",year,sunspots", (year, value) => $"{year - 1770},{year},{value}"),
        ["pandas without names"] = Table(",0", (year, value) => $"{year - 1770},{value}"),
        ["a numeric name beside dates"] = Table("date,7203", (year, value) => $"{year}-07-01,{value}"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Gives_the_clean_numbers_without_a_warning(string form)
    {
        DataSet data = Files.Read(Forms[form]);

        Assert.Equal(Sunspots, data.Values());
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_is_recognised_with_or_without_its_mark(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Table("黑子,year", (year, value) => $"{value},{year}")),
        ];

        DataSet data = Files.Read(bytes, new ReadOptions { Columns = ["黑子"] });

        Assert.Equal(Sunspots, data.Values());
        Assert.StartsWith("黑子,", TextDecoder.ReadAllText(new MemoryStream(bytes), "file"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_legacy_code_page_is_assumed_aloud_or_named()
    {
        static byte[] Saved(int page, string name) =>
            CodePagesEncodingProvider
                .Instance.GetEncoding(page)!
                .GetBytes(Clean.Replace("sunspots", name, StringComparison.Ordinal));

        DataSet western = Files.Read(Saved(1252, "activité"));
        DataSet cyrillic = Files.Read(Saved(1251, "пятна"), new ReadOptions { Encoding = "cp1251", Columns = ["ПЯТНА"] });

        Assert.Equal(("activité", "encoding-assumed"), (western.Columns[0].Name, Assert.Single(western.Codes())));
        Assert.Equal(Sunspots, western.Values());
        Assert.Equal(Sunspots, cyrillic.Values());
        Assert.Contains(
            "--encoding",
            Files.Refusal(Saved(1251, "пятна"), new ReadOptions { Columns = ["пятна"] }),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Total,5591\n")]
    [InlineData("\nSource: R, datasets\nAll rights reserved\n")]
    [InlineData("#1890,7.1\n")]
    public void What_follows_the_table_is_left_out_aloud(string footer)
    {
        DataSet data = Files.Read(Clean + footer);

        Assert.Equal(Sunspots, data.Values());
        Assert.Equal(["lines-ignored"], data.Codes());
    }

    [Fact]
    public void A_row_of_units_is_left_out_aloud()
    {
        DataSet data = Files.Read(Clean.Replace("sunspots\n", "sunspots\n,(count)\n", StringComparison.Ordinal));

        Assert.Equal(Sunspots, data.Values());
        Assert.Equal(("sunspots", "lines-ignored"), (data.Columns[0].Name, Assert.Single(data.Codes())));
    }

    [Fact]
    public void The_callers_culture_does_not_matter()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        culture.NumberFormat.NegativeSign = "−";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.Equal([-1.5, 2.125, 0.03], Files.Read("x\n-1.5\n2.125\n3.0D-2\n").Values());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string Comma(double value) => $"{value}".Replace('.', ',');

    private static string Table(string? header, Func<int, double, string> row) =>
        (header is null ? "" : header + "\n") + string.Concat(Sunspots.Select((value, index) => row(1770 + index, value) + "\n"));
}
