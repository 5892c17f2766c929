using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>Any file under any options gives a data set or a refusal of one line.</summary>
public sealed class FuzzTests
{
    private const string Cells = "year,run,x\n2001,1,1.5\n2001,2,2.5\n2002,1,3\n2002,2,4\n2003,1,2\n2003,2,7";

    private static readonly string[] Options =
    [
        "--rows 2:",
        "--rows :5",
        "--rows 3:9",
        "--table 1",
        "--table 2",
        "--where 2=1",
        "--where ticker=AAA",
        "--chain 2",
        "--chain 1",
        "--missing drop",
        "--missing-code -1",
        "--missing-code M",
        "--sort",
        "--time 1",
        "--time none",
        "--transform diff",
        "--transform log-return",
        "--header yes",
        "--header no",
        "--skip 1",
        "--skip 3",
        "--delimiter space",
        "--delimiter comma",
        "--decimal comma",
        "--encoding utf-16",
    ];

    private static readonly string[] Columns = ["", "--column 1", "--column 2", "--column 3", "--column 3 --column 2"];

    private static readonly Fuzzer Fuzzer = new()
    {
        Cases = 100,
        IsRefusal = problem => problem is JabInputException && !problem.Message.Contains('\n'),
        Tokens =
        [
            "\n",
            "\n\n",
            "\r",
            ",",
            ";",
            "\t",
            "  ",
            "\"",
            "#",
            "NA",
            "***",
            "M",
            "1e308",
            "-1e308",
            "0",
            "Jan-00",
            "29-Feb",
            "01/02/2024",
            "9999-12-31T23:59:59.9999999",
            "0001-01-01",
            "2024-W53",
            "202413",
            "chain",
            "Step x\n",
            "#! FIELDS a b\n",
            "@ s9 legend \"x\"\n",
            "# Adaptation terminated\n",
            "<row>",
            "<c t=\"s\"><v>9</v></c>",
            " r=\"XFD1\"",
            " r=\"1048576\"",
            " t=\"d\"",
        ],
    };

    private static readonly byte[][] Undamaged = [.. Texts, .. Texts.Select(Files.Gzip), PlainWorkbook.Of(Sheet)];

    private static IEnumerable<byte[]> Texts =>
        Directory
            .GetFiles(Path.Combine(Repository.Root, "tests", "inputs"))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes)
            .Append(
                Encoding.UTF8.GetBytes("date;run;x\n" + Files.Lines(12, row => $"0{1 + (row / 2)}/02/2024;{row % 2};{row},5"))
            )
            .Append(Encoding.UTF8.GetBytes("x\n" + Files.Lines(12, row => $"{row}.5")));

    private static string Sheet => PlainWorkbook.Rows(Cells.Split('\n'));

    [Fact]
    public void Text() => Fuzzer.OnEncodedText(Texts, Read);

    [Fact]
    public void Gzip() => Fuzzer.OnBytes(Texts.Select(Files.Gzip), Read);

    [Fact]
    public void A_workbooks_archive() => Fuzzer.OnBytes([PlainWorkbook.Of(Sheet)], Read);

    [Fact]
    public void A_workbooks_sheet() => Fuzzer.OnText([Sheet], sheet => Read(PlainWorkbook.Of(sheet)));

    [Fact]
    public void A_workbooks_cells() =>
        Fuzzer.OnText([Cells], cells => Read(PlainWorkbook.Of(PlainWorkbook.Rows(cells.Split('\n')))));

    // The options follow from the bytes, so that a seed repeats a case. The undamaged samples may be refused under them too.
    private static void Read(byte[] file)
    {
        var random = new Random(file.Aggregate(0, (hash, next) => unchecked((31 * hash) + next)));
        IEnumerable<string> chosen = random.GetItems(Options, random.Next(4)).DistinctBy(option => option.Split(' ')[0]);
        string options = string.Join(' ', chosen.Append(Columns[random.Next(Columns.Length)]));
        try
        {
            DataSet data = Files.Read(file, Files.Typed(options));
            Assert.All(data.Warnings, warning => Assert.DoesNotContain('\n', warning.Message));
        }
        catch (JabInputException) when (Array.Exists(Undamaged, sample => sample.SequenceEqual(file)))
        {
            // The fuzzer wants its samples accepted.
        }
    }
}
